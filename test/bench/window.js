/** The whole window, with the histogram and the hex view open. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commandLine, ffmpeg } from '../support/programs.js';
import { launch } from '../support/window.js';
import { writeCapture } from './long-capture.js';
import { heading, median, row, share } from './report.js';
import { memoryOf, watch } from './watching.js';

const SECONDS = 6;
/** Long enough to take in the bursts that come every ten seconds or so. */
const PAUSED_SECONDS = 25;
const ENDURANCE_MINUTES = Number(process.env.MINUTES ?? 10);
const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
const HD = { width: 1920, height: 1080 };

async function within(request, work) {
  const window = await launch({ request, home: mkdtempSync(join(folder, 'home-')) });
  await window.status.filter({ hasText: 'sequence' }).waitFor();
  return work(window).finally(() => window.close());
}

const streaming = (name, request, prepare) =>
  within(request, async (window) => {
    await prepare?.(window);
    await window.page.waitForTimeout(3000);
    const { fps, delay, task } = await watch(window.page, SECONDS);
    await window.close();
    const [recording] = readdirSync(window.home, { recursive: true }).filter((file) => file.endsWith('.mcap'));
    const totals = recording && commandLine(window.home).json('info', [recording]);
    rmSync(window.home, { recursive: true });
    row(
      name,
      fps.toFixed(1),
      request.paths ? '' : delay.toFixed(0),
      task ? task.toFixed(0) : 'under 50',
      totals ? `${totals.dropped + totals.lost} of ${totals.frames}` : '',
    );
  });

/** From File > Open to the first picture, in a window that is already up. */
const openingTime = (path) =>
  within({ paths: [join(folder, 'a.mjpeg')] }, async ({ answerDialogs, menu, status }) => {
    await answerDialogs(path);
    const start = performance.now();
    await menu('openFile');
    await status.filter({ hasText: 'sequence 0, 614,400 bytes' }).waitFor();
    return performance.now() - start;
  });

/** Hundredths of a second that a process has run for. */
const ticksOf = (pid) =>
  readFileSync(`/proc/${pid}/stat`, 'utf8')
    .split(') ')[1]
    .split(' ')
    .slice(11, 13)
    .reduce((total, ticks) => total + Number(ticks), 0);

try {
  heading(
    'The window at 1280x800',
    'source',
    'frames painted a second',
    'dequeue to paint, 95th percentile, ms',
    'longest task, ms',
    'frames missing from the recording',
  );
  const record = ({ menu }) => menu('record');
  await streaming('1080p30 YUYV', { changes: HD });
  await streaming('1080p30 YUYV in four panes', { changes: HD }, ({ menu }) => menu('compareOrders'));
  await streaming('two of 1080p30 YUYV, the slower', { changes: HD, beside: ['virtual'] });
  await streaming('1080p60 YUYV', { changes: HD, mode: { fps: 60 } });
  await streaming('1080p60 YUYV, recording', { changes: HD, mode: { fps: 60 } }, record);
  await streaming('4K30 NV12', { changes: { format: 'NV12', width: 3840, height: 2160 } });
  await streaming('4K30 NV12, recording', { changes: { format: 'NV12', width: 3840, height: 2160 } }, record);
  ffmpeg(
    `-f lavfi -i testsrc2=size=1920x1080,noise=alls=8 -frames:v 30 -q 4 -pix_fmt yuvj422p -f mjpeg ${join(folder, 'a.mjpeg')}`,
  );
  await streaming('1080p30 MJPEG, from a file', { paths: [join(folder, 'a.mjpeg')] }, ({ menu }) => menu('pause'));

  heading('Around it', 'measure', 'result');
  const capture = join(folder, 'large.pcap');
  writeCapture(capture, 1e9);
  const opening = await openingTime(capture);
  rmSync(capture);
  row('opening a 1 GB bus capture, as a share of one second', `${share(opening, 1000, 1)}, ${opening.toFixed(0)} ms`);
  await within({ changes: HD }, async ({ app, page, menu }) => {
    await menu('compareOrders');
    await menu('pause');
    await page.waitForTimeout(1500);
    const changes = [];
    for (const index of [1, 2, 3, 4, 5]) {
      const time = await page.evaluate(async (selectedIndex) => {
        const start = performance.now();
        Object.assign(document.querySelector('[aria-label=Matrix]'), { selectedIndex }).dispatchEvent(
          new Event('change', { bubbles: true }),
        );
        await new Promise((resolve) => addEventListener('painted', resolve, { once: true }));
        return performance.now() - start;
      }, index);
      changes.push(time);
      await page.waitForTimeout(400);
    }
    row("a reading's change to its paint, four panes of 1080p", `${median(changes).toFixed(0)} ms`);
    const cpuTicks = () =>
      app
        .evaluate(({ app: own }) => own.getAppMetrics().map(({ pid }) => pid))
        .then((pids) => pids.reduce((total, pid) => total + ticksOf(pid), 0));
    await page.waitForTimeout(2000);
    const before = await cpuTicks();
    await page.waitForTimeout(1000 * PAUSED_SECONDS);
    row('a paused 1080p30 camera', `${(((await cpuTicks()) - before) / PAUSED_SECONDS).toFixed(1)}% of a core`);

    await menu('endComparison');
    await menu('pause');
    const changeModes = async (count) => {
      for (let change = 0; change < count; change++) {
        await page.evaluate(
          (format) => window.planescope.call('setMode', [{ format }], 1),
          ['NV12', 'RGB3', 'YUYV', 'RGGB'][change % 4],
        );
        await page.waitForTimeout(120);
      }
      await page.waitForTimeout(3000);
      return memoryOf(app);
    };
    const [early, late] = [await changeModes(20), await changeModes(200)];
    row(
      'memory after 200 more mode changes, as a share of that after 20',
      `${share(late, early, 1.1)}, ${late.toFixed(0)} MB`,
    );
  });
  if (ENDURANCE_MINUTES > 1) {
    await within({ changes: HD }, async ({ app }) => {
      // Medians, since memory rises and falls with each garbage collection.
      const minutes = [];
      while (minutes.length <= ENDURANCE_MINUTES) {
        const samples = [];
        while (samples.length < 12) samples.push(await sleep(5000).then(() => memoryOf(app)));
        minutes.push(median(samples));
      }
      row(
        `memory after ${ENDURANCE_MINUTES} minutes of 1080p30, as a share of that after one`,
        `${share(minutes.at(-1), minutes[1], 1.1)}, ${minutes.at(-1).toFixed(0)} MB`,
      );
    });
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
