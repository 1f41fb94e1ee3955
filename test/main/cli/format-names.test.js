/** Other projects' names, typed as their users would. */
import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { parsePpm, pixelAt } from '../../support/pixels';
import { commandLine, fileWriter } from '../../support/programs';
import { scratchFolder } from '../../support/samples';
import { filled } from '../../support/scenes';

const folder = scratchFolder();
const planescope = commandLine(folder);
const file = fileWriter(folder);

test("libcamera's BGR888 is red first, and the note is printed", () => {
  const name = file('red.raw', Buffer.from('ff0000'.repeat(64 * 48), 'hex'));
  const { stdout, stderr } = planescope.run('convert', name, '--format BGR888 --size 64x48 --as ppm -o -');
  expect(pixelAt(parsePpm(stdout), 63, 47)).toEqual([255, 0, 0]);
  expect(stderr).toMatch(/BGR888 is read as RGB3 \(V4L2's RGB24\): R G B/);
});

test("Android's two buffers open as YUV_420_888, with every sample that they hold", () => {
  const luma = file('y.bin', Buffer.alloc(430_048, 81));
  const chroma = file(
    'v.bin',
    filled(215_007, (at) => (at & 1 ? 90 : 240)),
  );
  const source = [luma, '--plane-file', chroma, '--format YUV_420_888 --size 864x480 --stride 896'];
  const image = parsePpm(planescope.ok('convert', ...source, '--as ppm -o -'));
  const isRed = ([red, green, blue]) => red >= 252 && green <= 2 && blue <= 2;
  const others = times(864 * 480, (at) => at).filter((at) => !isRed(pixelAt(image, at % 864, Math.floor(at / 864))));
  expect(others).toEqual([478, 479].flatMap((y) => [864 * y + 862, 864 * y + 863]));
  const { status, stdout } = planescope.run('check', ...source);
  expect(String(stdout)).toMatch(/One byte is missing, as is usual for Android/);
  expect(status).toBe(0);
});
