import { expect } from '@playwright/test';
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { barColors, largestDifference } from '../support/pixels.js';
import { runWindowInGuest, VIVID } from '../support/vm.js';
import { test } from './fixtures.js';

const MACHINE = { ...VIVID, UVC_VM_OPTIONS: 'vivid.n_devs=2 vivid.node_types=0x1,0x1' };

test(
  'the window shows the real driver, survives an unplugging, and holds two of its cameras and a file',
  { tag: '@guest' },
  async ({ folder, planescope }, { outputDir }) => {
    test.setTimeout(700_000);
    const seen = await runWindowInGuest(join(import.meta.dirname, 'vivid-guest.js'), folder, MACHINE);
    mkdirSync(outputDir, { recursive: true });
    for (const name of ['vivid.png', 'sources.png']) copyFileSync(join(folder, name), join(outputDir, name));
    expect(largestDifference(seen.bars.flat(), barColors().flat())).toBeLessThanOrEqual(5);
    // The controls have changed the picture a little by then.
    expect(largestDifference(seen.barsWhenUnplugged.flat(), barColors().flat())).toBeLessThanOrEqual(30);
    expect(seen).toMatchObject({ fitsScreen: true, sizes: '3840x2160', brightness: 'brightness: 140', errors: [] });
    expect(planescope.json('info', [seen.recording])).toMatchObject({
      fourcc: 'NV12',
      findings: [],
      device: { driver: 'vivid' },
    });

    expect(seen.skew).toMatch(/\d+\.\d ms (before|after) 1/);
    expect(planescope.json('info', [seen.besideRecording])).toMatchObject({ fourcc: 'NV12', findings: [], lost: 0 });
    expect(seen.heldWhenOpen).toMatchObject({ cameras: 2, files: 2, rings: 12 });
    // What is left is the pair of rings that belongs to the empty workspace.
    expect([seen.heldWhenClosed, seen.sharedBuffers]).toEqual([{ cameras: 0, mappings: 0, files: 0, rings: 2 }, 0]);
  },
);
