/** Electron's own downloader. Its install script would show no progress, and say only "fetch failed". */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** @typedef {{ transferred: number, total: number | null }} Progress */

/** A slow link may take as long as it likes, if it keeps sending. */
const SILENT_SECONDS = 60;

/** The innermost cause says most. Passwords in addresses are left out. @param {unknown} error @returns {string} */
function reasonOf(error) {
  const inner = error instanceof AggregateError ? error.errors[0] : error instanceof Error && error.cause;
  if (inner instanceof Error) return reasonOf(inner);
  const [line] = (error instanceof Error ? error.message : String(error)).split('\n');
  return line.replace(/\/\/[^/\s]*@/g, '//');
}

/**
 * Puts the archive of the `electron` package in `folder` into that package's cache. Gives the reason if it cannot.
 * @param {string} folder @param {(progress: Progress) => void} onProgress
 */
export async function downloadArchive(folder, onProgress) {
  const require = createRequire(join(folder, 'package.json'));
  const stopper = new AbortController();
  const giveUp = () => stopper.abort(new Error(`nothing came for ${SILENT_SECONDS} seconds`));
  const silence = setTimeout(giveUp, 1000 * SILENT_SECONDS);
  const getProgressCallback = (/** @type {Progress} */ progress) => {
    silence.refresh();
    onProgress(progress);
  };
  try {
    const { downloadArtifact } = await import(pathToFileURL(require.resolve('@electron/get')).href);
    await downloadArtifact({
      version: require('./package.json').version,
      artifactName: 'electron',
      checksums: require('./checksums.json'),
      cacheRoot: process.env.electron_config_cache,
      platform: process.platform,
      arch: process.arch,
      downloadOptions: { quiet: true, signal: stopper.signal, getProgressCallback },
    });
    return undefined;
  } catch (error) {
    return reasonOf(error);
  } finally {
    clearTimeout(silence);
  }
}
