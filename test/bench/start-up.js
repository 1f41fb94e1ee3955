/** The window's first picture, beside an empty window's first paint. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchUnwatched } from '../support/window.js';
import { heading, median, row, share } from './report.js';

const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));

/** From the start of the process to the first picture, or to an empty window's first paint, each by the page's own clock. */
async function startUp(ours) {
  const empty = join(folder, 'empty.mjs');
  writeFileSync(
    empty,
    "import { app, BrowserWindow } from 'electron'; app.whenReady().then(() => new BrowserWindow({ width: 1360, height: 860 }).loadURL('data:text/html,<p>empty'));",
  );
  const window = await launchUnwatched({ home: folder, ...(!ours && { script: empty }) });
  await sleep(3500);
  const { page } = await window.attach();
  const time = await page.evaluate(
    (name) => performance.timeOrigin + performance.getEntriesByName(name)[0].startTime,
    ours ? 'first picture' : 'first-contentful-paint',
  );
  await window.close();
  return time - window.startedAt;
}

try {
  heading('Starting the window', 'measure', 'result');
  const times = [[], []];
  for (let round = 0; round < 6; round++) times[round % 2].push(await startUp(round % 2));
  row(
    'first picture, as a share of the start-up of an empty window',
    `${share(median(times[1]), median(times[0]), 1.5)}, ${median(times[1]).toFixed(0)} ms`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
