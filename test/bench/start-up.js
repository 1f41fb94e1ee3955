/** From the start of the process until the screen shows the first picture, beside an empty window's first paint. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchUnwatched } from '../support/window.js';
import { heading, median, row, share } from './report.js';
import { cpuTime, openScreen } from './screen.js';

const ROUNDS = Number(process.env.ROUNDS ?? 9);
/** In the virtual camera's yellow bar. */
const POINT = { x: 220, y: 250 };
const LOOK_MILLISECONDS = 4;
const PATIENCE_MILLISECONDS = 30_000;
/** Chromium keeps a script's compiled code the second time that it runs, and ours is saved after 2.5 s. */
const WARMING = { runs: 2, milliseconds: 3000 };

// Node reads these certificates as it starts, which would hide our own start-up.
delete process.env.NODE_EXTRA_CA_CERTS;
delete process.env.XDG_CACHE_HOME;

const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
const newHome = () => mkdtempSync(join(folder, 'home-'));
const screen = await openScreen(folder);
process.env.DISPLAY = screen.display;

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const EMPTY = saved(
  'empty.mjs',
  `import { app, BrowserWindow } from 'electron';
  app.whenReady().then(() => new BrowserWindow({ width: 1360, height: 860 }).loadURL('data:text/html,<body bgcolor=yellow>empty'));`,
);

/** What shared memory and the ring ask of Electron, with none of Planescope's code. */
const ISOLATED = saved(
  'isolated.mjs',
  `import { app, BrowserWindow, protocol } from 'electron';
  const path = ${JSON.stringify(saved('empty.html', '<body bgcolor=yellow>empty'))};
  const webPreferences = { sandbox: false, preload: ${JSON.stringify(saved('preload.js', ''))} };
  const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
  protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges: { standard: true, secure: true } }]);
  app.whenReady().then(() => {
    protocol.registerFileProtocol('app', (_, answer) => answer({ path, headers }));
    new BrowserWindow({ width: 1360, height: 860, webPreferences }).loadURL('app://empty/');
  });`,
);

function isYellow() {
  const [blue, green, red] = screen.look(POINT);
  return blue < 50 && green > 200 && red > 200;
}

async function until(isSo) {
  const end = performance.now() + PATIENCE_MILLISECONDS;
  while (!isSo()) {
    if (performance.now() > end) throw new Error('the screen did not change');
    await sleep(LOOK_MILLISECONDS);
  }
}

/** The debugger is attached only afterwards, since it slows the start. */
async function panelsTime(window) {
  await sleep(800);
  const { page } = await window.attach();
  const mark = await page.waitForFunction(() => performance.getEntriesByName('panels')[0]?.startTime);
  return (await page.evaluate(() => performance.timeOrigin)) + (await mark.jsonValue()) - window.startedAt;
}

async function startUp({ script, home = newHome() }, restMilliseconds = 0) {
  await until(() => !isYellow());
  const window = await launchUnwatched({ home, script });
  try {
    await until(isYellow);
    const shown = Date.now() - window.startedAt;
    const cpu = cpuTime(window.pid);
    await sleep(restMilliseconds);
    return { shown, cpu, panels: script ? undefined : await panelsTime(window) };
  } finally {
    await window.close();
  }
}

try {
  const usedHome = newHome();
  const kinds = [
    { name: 'an empty window', script: EMPTY, home: newHome() },
    { name: 'the same, isolated and with Node in its preload', script: ISOLATED, home: newHome() },
    { name: 'the first picture', home: usedHome, most: 1.5 },
    { name: 'the same on the very first run, with no compiled code kept', most: 1.5 },
  ];
  for (let run = 0; run < WARMING.runs; run++) await startUp({ home: usedHome }, WARMING.milliseconds);
  const runs = kinds.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, kind] of kinds.entries()) runs[index].push(await startUp(kind));

  const typical = (index, figure) => median(runs[index].map((run) => run[figure]));
  heading('Starting the window', 'on the screen', 'ms', 'share', 'ms of CPU', 'ms until the panels are in the page');
  for (const [index, { name, most }] of kinds.entries()) {
    const shown = typical(index, 'shown');
    const panels = typical(index, 'panels')?.toFixed(0) ?? '';
    row(name, shown, share(shown, typical(0, 'shown'), most), typical(index, 'cpu'), panels);
  }
} finally {
  screen.close();
  rmSync(folder, { recursive: true, force: true });
}
