/** Each live measurement in the whole window at 1080p30, and its memory against the number of frames. */
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { noise } from '../support/pixels.js';
import { printedChart } from '../support/printed-chart.js';
import { launch } from '../support/window.js';
import { heading, median, row, share } from './report.js';
import { memoryOf, watch } from './watching.js';

const SECONDS = Number(process.env.SECONDS_EACH ?? 30);
const WARM_SECONDS = 4;
const HD = { width: 1920, height: 1080 };
const BLACK = 64;
/** More than these measurements take together, so that none is met twice. */
const DISTINCT_FRAMES = 67;
const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));

const chartAt = printedChart(660, 340, 100);

/** Each gives the linear level, from 0 to 1, of a channel at a pixel. */
const SCENES = {
  chart: (x, y, channel) => 0.8 * (chartAt(x, y)[channel] / 255) ** 2.2,
  field: (x, y) => 0.5 / (1 + ((x - 960) ** 2 + (y - 540) ** 2) / 3000 ** 2) ** 2,
  square(x, y) {
    const across = Math.abs(0.996 * (x - 960) + 0.087 * (y - 540));
    const down = Math.abs(0.996 * (y - 540) - 0.087 * (x - 960));
    return 0.35 + 0.25 * Math.tanh((Math.max(across, down) - 300) / 1.5);
  },
};

/** The virtual camera has none of these scenes, so they are noisy 10-bit Bayer files, played at 30 a second. */
function filmed(name) {
  const { width, height } = HD;
  const place = mkdtempSync(join(folder, 'scene-'));
  const clean = new Float32Array(width * height).map((_, at) => {
    const x = at % width;
    const y = Math.floor(at / width);
    return BLACK + (1023 - BLACK) * SCENES[name](x, y, (x & 1) + (y & 1));
  });
  mkdirSync(join(place, 'played'));
  for (let frame = 0; frame < DISTINCT_FRAMES; frame++) {
    const grain = noise(clean.length, 2 * frame + 12_345);
    const samples = new Uint16Array(clean.length);
    for (let at = 0; at < samples.length; at++) samples[at] = clean[at] + (grain[at] & 7) + (grain[at] >> 5) - 7;
    writeFileSync(join(place, String(frame)), samples);
  }
  for (let frame = 0; frame < 30 * (SECONDS + 3 * WARM_SECONDS); frame++)
    symlinkSync(join(place, String(frame % DISTINCT_FRAMES)), join(place, 'played', `${frame}.raw`));
  return { paths: [join(place, 'played', '%d.raw')], changes: { ...HD, format: 'RG10', blackLevel: BLACK } };
}

const films = {};
const film = (name) => () => (films[name] ??= filmed(name));
const camera = (path) => () => ({ paths: [path], changes: HD });

const SOURCES = {
  bars: camera('virtual'),
  chart: film('chart'),
  noise: film('field'),
  defects: film('field'),
  shading: film('field'),
  sharpness: film('square'),
  focus: camera('virtual'),
  flicker: camera('virtual:flicker'),
};

/** For each update, the number of frames that it was from, or null if it was a refusal. */
const updatesIn = (page, seconds) =>
  page.evaluate(async (milliseconds) => {
    const updates = [];
    addEventListener('measured', ({ detail }) => updates.push(detail));
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    return updates;
  }, 1000 * seconds);

/** Medians of the first and the last third, since memory rises and falls with each garbage collection. */
async function memoryOver(app, seconds) {
  const samples = [];
  while (samples.length < seconds) samples.push(await sleep(1000).then(() => memoryOf(app)));
  const third = Math.ceil(seconds / 3);
  return [median(samples.slice(0, third)), median(samples.slice(-third))];
}

const atLeast = (value, least) => (value < least ? `**${value.toFixed(1)}**` : value.toFixed(1));

async function follow(name, request) {
  const { app, page, menu, status, close } = await launch({ request, home: mkdtempSync(join(folder, 'home-')) });
  try {
    await status.filter({ hasText: 'sequence' }).waitFor();
    if (request.changes.format) await menu('pause');
    await menu('showMeasure');
    await page.locator(`[data-testid=measure] button[value=${name}]`).click();
    await sleep(1000 * WARM_SECONDS);
    const [{ fps }, updates, [early, late]] = await Promise.all([
      watch(page, SECONDS),
      updatesIn(page, SECONDS),
      memoryOver(app, SECONDS),
    ]);
    const results = updates.filter(Boolean);
    row(
      name,
      request.changes.format ? 'RG10 files' : 'YUYV camera',
      atLeast(results.length / SECONDS, 2),
      updates.length - results.length,
      median(results) ?? '',
      atLeast(fps, 29),
      `${share(late, early, 1.1)}, ${late.toFixed(0)} MB`,
    );
  } finally {
    await close();
  }
}

try {
  heading(
    `The Measure view at 1080p30, for ${SECONDS} seconds each`,
    'measurement',
    'source',
    'results a second',
    'refusals',
    'frames in a result',
    'frames painted a second',
    'memory in the last third, as a share of that in the first',
  );
  for (const name of process.env.ONLY?.split(',') ?? Object.keys(SOURCES)) await follow(name, SOURCES[name]());
} finally {
  rmSync(folder, { recursive: true, force: true });
}
