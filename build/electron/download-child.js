/** `node download-child.js FOLDER` prints why the download failed. A proxy applies to a whole process, hence this one. */
import { downloadArchive } from './download.js';

let shown = '';

/** @param {import('./download.js').Progress} progress */
function showProgress({ transferred, total }) {
  const text = `${Math.round(transferred / 1e6)}${total ? ` of ${Math.round(total / 1e6)}` : ''} MB`;
  if (!process.stderr.isTTY || text === shown) return;
  shown = text;
  process.stderr.write(`\r${text}`);
}

const reason = await downloadArchive(process.argv[2], showProgress);
if (shown) process.stderr.write('\r\x1b[K');
if (reason) console.log(reason);
// A connection that was given up on may still be open.
process.exit(reason ? 1 : 0);
