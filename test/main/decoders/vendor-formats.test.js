/** Vendors' formats, through the built command. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parsePpm, psnr } from '../../support/pixels';
import { commandLine, fileWriter, flagsFor } from '../../support/programs';
import { scratchFolder, vendorSamples } from '../../support/samples';

const folder = scratchFolder();
const planescope = commandLine(folder);
const file = fileWriter(folder);

test.for(vendorSamples())('$file reaches its PSNR from a file', (entry) => {
  const stride = entry.planes[0].bytesperline ? ['--stride', String(entry.planes[0].bytesperline)] : [];
  expect(
    psnr(planescope.picture([entry.path], flagsFor(entry), stride), parsePpm(readFileSync(entry.expected))),
  ).toBeGreaterThanOrEqual(entry.min_psnr);
});

test('a frame that libv4lconvert rejects costs only that frame', () => {
  const entry = vendorSamples().find(({ fourcc }) => fourcc === 'PJPG');
  const good = readFileSync(entry.path);
  const { status, stdout, stderr } = planescope.run(
    'convert',
    file('three.pjpg', Buffer.concat([good, good.subarray(0, 900), good])),
    flagsFor(entry),
    '--frames all --as rgba -o -',
  );
  expect([status, stdout.length, stderr]).toEqual([
    0,
    2 * 320 * 240 * 4,
    expect.stringMatching(/Frame 1.*libv4lconvert/),
  ]);
});
