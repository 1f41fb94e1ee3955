/** Raw dumps that ffmpeg made of a photograph, checked as something else than they are. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { doubtOf } from '../../../core/guess/confidence';
import { Failure } from '../../../core/model/failure';
import { guessFile } from '../../../main/checking/guess-file';
import { withBetterRemedy } from '../../../main/cli/source-advice';
import { openSource } from '../../../main/sources/open';
import { checked, faultsIn } from '../../support/diagnosis-files';
import { noise } from '../../support/pixels';
import { ffmpeg } from '../../support/programs';
import { realSample, scratchFolder } from '../../support/samples';

const DUMP = join(scratchFolder(), 'dump');

function photograph(context, size, output) {
  const { data } = realSample('balls-1000x750.uyvy', context);
  return ffmpeg(`-f rawvideo -pix_fmt uyvy422 -s 1000x750 -i - -s ${size} ${output} -`, data);
}

const rawFrame = (context, size, format) => photograph(context, size, `-pix_fmt ${format} -f rawvideo`);

function padded(plane, rowBytes, stride, rows = plane.length / rowBytes) {
  const bytes = Buffer.alloc(stride * rows);
  for (let row = 0; row * rowBytes < plane.length; row++)
    bytes.set(plane.subarray(row * rowBytes, (row + 1) * rowBytes), row * stride);
  return bytes;
}

/** There is one fault, and no other follows from it. */
async function expectFix(data, believed, fix) {
  writeFileSync(DUMP, data);
  const faults = await faultsIn(DUMP, believed.split(' '));
  expect(faults.map((found) => found.fix.join(' '))).toEqual([fix]);
}

test.for([
  ['a size whose frames divide the file', 'yuyv422', '--format YUYV --size 160x120', '--size 320x240'],
  ['the height that goes with a width', 'uyvy422', '--format UYVY --size 176x100', '--size 320x240'],
  ['planes that are read as packed', 'yuv422p', '--format YUYV --size 320x240', '--format 422P'],
  ['a wrong format and size at once', 'nv12', '--format RGB3 --size 160x120', '--format NV12 --size 320x240'],
])('the guesser finds %s', async ([, format, believed, fix], context) => {
  await expectFix(rawFrame(context, '320x240', format), believed, fix);
});

test.for([
  ['black frames that are taller than wide', 'color=black:s=256x384', 'nv12', 'NV12 --size 256x384'],
  ['bars, which make as good a picture of twice the width', 'pal100bars=s=320x240', 'yuyv422', 'YUYV --size 320x240'],
  ['dither, which is like a mosaic', 'smptebars=s=352x288,format=yuv444p', 'rgb565le', 'RGBP --size 352x288'],
])('the true flags stand for %s', async ([, pattern, format, flags]) => {
  writeFileSync(DUMP, ffmpeg(`-f lavfi -i ${pattern} -frames:v 3 -pix_fmt ${format} -f rawvideo -`));
  const faults = await faultsIn(DUMP, `--format ${flags}`.split(' '));
  expect(faults.filter(({ code }) => code.startsWith('wrong-'))).toEqual([]);
});

test('a JPEG that is read as YUYV is named', async (context) => {
  const jpeg = photograph(context, '320x240', '-f mjpeg');
  await expectFix(jpeg, '--format YUYV --size 640x480', '--format MJPG --size 320x240');
});

test('a stride and spare rows are found together, and the frames that they misplace are no further fault', async (context) => {
  const frame = rawFrame(context, '320x180', 'nv12');
  const planes = [padded(frame.subarray(0, 57600), 320, 384, 192), padded(frame.subarray(57600), 320, 384, 96)];
  await expectFix(Buffer.concat(planes), '--format NV12 --size 320x180', '--stride 384 --padded-height 192');
});

test("each plane's rows may be rounded up by themselves, as GStreamer's are", async (context) => {
  const frame = rawFrame(context, '322x180', 'yuv420p');
  const planes = [padded(frame.subarray(0, 57960), 322, 324), padded(frame.subarray(57960), 161, 164)];
  await expectFix(Buffer.concat(planes), '--format YU12 --size 322x180', '--stride 324,164,164');
});

test('a frame that is short by a common height may have that height', async (context) => {
  writeFileSync(DUMP, rawFrame(context, '320x180', 'yuyv422'));
  const faults = await faultsIn(DUMP, ['--format', 'YUYV', '--size', '320x240']);
  expect(faults).toContainEqual(expect.objectContaining({ confidence: 'possible', fix: ['--size', '320x180'] }));
  expect(faults.map(({ code }) => code)).toContain('file-too-short');
});

test('a truncated frame is not taken for a grey one', async (context) => {
  writeFileSync(DUMP, rawFrame(context, '320x240', 'nv12').subarray(0, 320 * 240));
  const faults = await faultsIn(DUMP, ['--format', 'NV12', '--size', '320x240']);
  expect(faults.map(({ code }) => code)).toContain('file-too-short');
});

test.for([0.45, 0.8])(
  'a planar frame that is cut to %f of its bytes is not likely to be grey',
  async (share, context) => {
    const frame = rawFrame(context, '320x240', 'nv12');
    writeFileSync(DUMP, frame.subarray(0, share * frame.length + 100));
    const guesses = await guessFile(DUMP);
    expect(guesses[0].confidence).toBe('possible');
    expect(doubtOf(guesses)).toContain('truncated frame of planar YUV');
  },
);

const TRAILERS = {
  zeros: Buffer.alloc(4096),
  text: Buffer.alloc(4096, '{"ExposureTime": 33251, "AnalogueGain": 2.5}\n'),
  noise: noise(4096),
};
const NV12 = ['--format', 'NV12', '--size', '320x240'];

test('a grey frame with metadata after it is still likely', async (context) => {
  writeFileSync(DUMP, Buffer.concat([rawFrame(context, '320x240', 'gray'), TRAILERS.text]));
  expect((await guessFile(DUMP))[0]).toMatchObject({ reading: { format: 'GREY', height: 240 }, confidence: 'likely' });
});

test.for([
  ['zeros', 1],
  ['text', 1],
  ['noise', 2],
])('a trailer of %s after %i frames is no frame', async ([kind, frames], context) => {
  const frame = rawFrame(context, '320x240', 'nv12');
  writeFileSync(DUMP, Buffer.concat([...times(frames, (index) => frame.map((byte) => byte + index)), TRAILERS[kind]]));
  expect((await checked(DUMP, NV12)).map(({ code }) => code)).toEqual(['trailing-data']);
  const { source } = await openSource({ paths: [DUMP], changes: { format: 'NV12', width: 320, height: 240 } });
  expect([source.count().frames, source.read(frames)]).toEqual([frames, undefined]);
  source.close();
});

test.for([
  ['the same scene', (frame) => frame],
  ['another scene', (frame) => frame.map((byte) => 255 - byte)],
])('the start of a frame of %s is no trailer', async ([, nextOf], context) => {
  const frame = rawFrame(context, '320x240', 'nv12');
  writeFileSync(DUMP, Buffer.concat([frame, nextOf(frame).subarray(0, 4096)]));
  expect((await faultsIn(DUMP, NV12)).map(({ code }) => code)).toContain('partial-frame');
});

test('a guess keeps to the format or the size that is known', async (context) => {
  writeFileSync(DUMP, rawFrame(context, '320x240', 'gray'));
  const halves = await guessFile(DUMP, { width: 320, height: 120 });
  expect(halves[0]).toMatchObject({ reading: { format: 'GREY', width: 320, height: 120 }, frames: 2 });
  expect(halves[0].why).toContain('what you gave agrees');
  await expect(guessFile(DUMP, { format: 'MJPG' })).rejects.toThrow('No reading with --format MJPG');
});

test('a dump that is opened with no flags is refused with those that its bytes suggest', async (context) => {
  writeFileSync(DUMP, rawFrame(context, '320x240', 'uyvy422'));
  const request = { paths: [DUMP], changes: {} };
  const { problem } = await openSource(request).catch((error) => withBetterRemedy(error, request));
  expect(problem.code).toBe('needs-reading');
  expect(problem.remedy).toMatch(/^try --format UYVY --size 320x240 /);
});

test("a board's missing camera keeps its own remedy", async () => {
  const missing = new Failure('not-found', 'There is no device ssh://board/dev/video9', 'plug the camera in');
  expect(await withBetterRemedy(missing, { paths: ['ssh://board/dev/video9'], changes: {} })).toBe(missing);
});
