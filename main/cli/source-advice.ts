/** Better remedies for a source that will not open, from what was typed and what the file holds. */
import { existsSync, statSync } from 'node:fs';
import { Failure } from '../../core/model/failure';
import { flagsOf } from '../../core/model/reading-flags';
import type { OpenRequest } from '../sources/open';

/** For the ways in which other tools name a camera. */
function remedyForMissing(path: string): string | undefined {
  if (path.startsWith('ssh://')) return undefined;
  const node = /^(?:dev\/)?(?:video)?(\d{1,2})$/.exec(path)?.[1];
  if (node) return `for a camera, write /dev/video${node}`;
  const [, host, device] = /^([^/:]+):(\/dev\/.+)$/.exec(path) ?? [];
  if (host) return `for a board's camera, write ssh://${host}${device}`;
  if (/^[a-z]+:\/\//.test(path))
    return 'only ssh:// addresses open, so pipe a stream in: ffmpeg -i URL -c copy -f nut - | planescope -';
  return undefined;
}

async function remedyFromBytes(
  { paths: [path], changes }: OpenRequest,
  stop?: AbortSignal,
): Promise<string | undefined> {
  if (!existsSync(path) || !statSync(path).isFile()) return undefined;
  const { guessFile } = await import('../checking/guess-file');
  const best = (await guessFile(path, changes, stop).catch(() => [])).at(0);
  if (best?.confidence !== 'likely') return undefined;
  return `try ${flagsOf(best.reading).join(' ')}, which its bytes suggest, or "planescope guess" for other readings`;
}

export async function withBetterRemedy(error: unknown, request: OpenRequest, stop?: AbortSignal): Promise<unknown> {
  if (!(error instanceof Failure) || request.paths.length !== 1) return error;
  const { code, cause } = error.problem;
  let remedy: string | undefined;
  if (code === 'not-found') remedy = remedyForMissing(request.paths[0]);
  if (code === 'needs-reading') remedy = await remedyFromBytes(request, stop);
  return remedy ? new Failure(code, cause, remedy) : error;
}
