/** `planescope compare`. The expected PSNRs are those of ffmpeg's psnr filter. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { parsePpm } from '../../support/pixels';
import { commandLine, ffmpeg, testVideo } from '../../support/programs';
import { scratchFolder } from '../../support/samples';

let folder;
let planescope;
const at = (name) => join(folder, name);
const save = (name, bytes) => writeFileSync(at(name), bytes);

/** Flat 16x8 grey frames. */
const greys = (...levels) => Buffer.concat(levels.map((level) => Buffer.alloc(16 * 8, level)));
const GREY = '--format GREY --size 16x8';

function ffmpegPsnr(input, first, second) {
  const stats = ffmpeg(`${input} -i ${at(first)} ${input} -i ${at(second)} -lavfi psnr=stats_file=- -f null -`);
  const fieldsOf = (line) => Object.fromEntries([...line.matchAll(/psnr_(\w+):(\S+)/g)].map(([, k, v]) => [k, +v]));
  return String(stats).trim().split('\n').map(fieldsOf);
}

beforeAll(() => {
  folder = scratchFolder();
  planescope = commandLine(folder);
  testVideo('98x62', 3, `-pix_fmt yuv420p ${at('clean.y4m')}`);
  save('steps', greys(10, 20, 30, 40));
});

test.each(['yuv420p', 'yuv422p10le'])('the planes of %s and their RGB have the PSNR that ffmpeg gives', (format) => {
  const reading = `--format ${format} --size 98x62`;
  save('a', testVideo('98x62', 2, `-pix_fmt ${format} -f rawvideo -`));
  save('b', testVideo('98x62', 2, `-vf noise=alls=20:allf=t -pix_fmt ${format} -f rawvideo -`));
  for (const name of ['a', 'b']) planescope.ok(`convert ${name} ${reading} --frames all --force -o ${name}.ppm`);
  const planes = ffmpegPsnr(`-f rawvideo -pix_fmt ${format} -s 98x62`, 'a', 'b');
  const rgb = ffmpegPsnr('-f ppm_pipe', 'a.ppm', 'b.ppm');
  const { frames } = planescope.json('compare a b', reading);
  expect(frames).toHaveLength(2);
  frames.forEach((frame, index) => {
    expect(Math.abs(frame.psnr - rgb[index].avg)).toBeLessThan(0.006);
    expect(frame.planes.map(({ name }) => name)).toEqual(['Y', 'U', 'V']);
    for (const { name, psnr } of frame.planes)
      expect(Math.abs(psnr - planes[index][name.toLowerCase()])).toBeLessThan(0.006);
  });
});

test('a file with no header takes what it lacks from the other source, on either side or through a pipe', () => {
  const planar = ffmpeg(`-i ${at('clean.y4m')} -f rawvideo -`);
  save('bare', planar);
  save('woven_nv12.raw', ffmpeg(`-i ${at('clean.y4m')} -pix_fmt nv12 -f rawvideo -`));
  const bare = planescope.run('compare bare clean.y4m --fail-on-difference');
  expect(bare.stderr).toContain('A, note: Taken from clean.y4m: the format YU12 and the size 98x62.');
  expect(bare.status).toBe(0);
  expect(String(planescope.pipe(planar, 'compare - clean.y4m').stdout)).toContain('no difference in 3 frames');
  const { frames, identical } = planescope.json('compare clean.y4m woven_nv12.raw');
  expect(identical).toBe(true);
  expect(frames[2]).toMatchObject({ psnr: null, maxError: 0, planes: [{ name: 'Y' }, { name: 'U' }, { name: 'V' }] });
  expect(planescope.run('compare bare steps').status).toBe(2);
});

test("a decoder's output takes its size from the stream that it came from", () => {
  ffmpeg(`-i ${at('clean.y4m')} ${at('clip.h264')}`);
  ffmpeg(`-i ${at('clip.h264')} -f rawvideo ${at('decoded.yuv')}`);
  expect(planescope.json('compare decoded.yuv clip.h264')).toMatchObject({ identical: true, summary: { frames: 3 } });
});

test('a frame that is cut short differs, and the planes that it lacks are not called equal', () => {
  save('cut', ffmpeg(`-i ${at('clean.y4m')} -f rawvideo -`).subarray(0, -5000));
  const { frames, notes } = planescope.json('compare clean.y4m cut');
  expect(frames[2]).toMatchObject({ identical: false, planes: [{ name: 'Y', maxError: 0 }] });
  expect(notes).toEqual([]);
});

test('one wrong pixel is found behind another stride, drawn, and fails a script only when asked', () => {
  const padded = Buffer.concat([10, 20, 30, 40].map((level) => Buffer.alloc(24 * 8, level)));
  for (let row = 0; row < 32; row++) padded.fill(255, 24 * row + 16, 24 * row + 24);
  padded[2 * 24 * 8 + 5 * 24 + 15] += 50;
  save('padded', padded);
  const both = `compare steps padded ${GREY} --b-stride 24`;
  const { status, stdout, stderr } = planescope.run(both, '-o one.ppm');
  expect(status).toBe(0);
  expect(String(stdout)).toContain('1 of 4 frames differs; the first is frame 2.');
  expect(String(stdout)).toContain('The largest error is 50, at 15,5 in frame 2.');
  expect(stderr).toContain('with a gain of 5');
  const lit = [
    ...readFileSync(at('one.ppm'))
      .subarray(-3 * 16 * 8)
      .entries(),
  ].filter(([, value]) => value > 0);
  expect(lit).toEqual([0, 1, 2].map((color) => [3 * (5 * 16 + 15) + color, 250]));
  // 10 log10(255² × 128 / 50²) is 35.22 dB.
  expect(planescope.run(both, '--min-psnr 35.2').status).toBe(0);
  expect(planescope.run(both, '--min-psnr 35.3').status).toBe(1);
  expect(planescope.run(both, '--fail-on-difference -o each%02d.png').status).toBe(1);
  expect(readdirSync(folder).filter((name) => name.startsWith('each'))).toHaveLength(4);
});

test('different sizes and lengths are stated, and their common part is compared', () => {
  save('small_8x4_grey.raw', Buffer.concat([Buffer.alloc(32, 10), Buffer.alloc(32, 20)]));
  const both = 'compare steps small_8x4_grey.raw --a-format GREY --a-size 16x8';
  const { notes, frames, identical } = planescope.json(both, '--frames 9 -o black.ppm');
  expect(notes).toEqual([
    'The sizes differ: A is 16x8 and B is 8x4. The 8x4 at the top left was compared.',
    'The lengths differ: A has 4 frames and B has 2 frames. They have 2 frames in common.',
  ]);
  expect(frames.map(({ maxError }) => maxError)).toEqual([0, 0]);
  expect(identical).toBe(false);
  expect(parsePpm(readFileSync(at('black.ppm')))).toMatchObject({ width: 8, height: 4 });
});

test('an offset lines up a source that starts late', () => {
  save('late', greys(30, 40));
  const pairs = (args) => planescope.json(args, GREY).frames.map((each) => [each.frame, each.frameB, each.maxError]);
  expect(pairs('compare steps late --frame-offset -2')).toEqual([
    [2, 0, 0],
    [3, 1, 0],
  ]);
  expect(pairs('compare late steps --frame-offset 1 --frame 1')).toEqual([[1, 2, 10]]);
});

test('two JPEG streams keep their own pictures, and a frame that cannot be decoded does not end it', () => {
  const jpeg = (quality) => testVideo('64x48', 1, `-q ${quality} -f mjpeg -`);
  const [fine, coarse] = [2, 25].map(jpeg);
  const noPicture = Buffer.from([0xff, 0xd8, 0xff, 0xfe, 0, 4, 1, 2, 0xff, 0xd9]);
  save('a.mjpg', Buffer.concat([fine, fine, fine]));
  save('b.mjpg', Buffer.concat([coarse, noPicture, fine]));
  const { status, stdout, stderr } = planescope.run('compare a.mjpg b.mjpg --json');
  const { frames } = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(stderr).toContain('Frame 1 of B cannot be decoded');
  expect(frames[0].maxError).toBeGreaterThan(10);
  expect(frames.slice(1)).toMatchObject([{ maxError: null, identical: false }, { maxError: 0 }]);
});

test('the table of a thousand frames fits a screen', () => {
  const levels = Array.from({ length: 1000 }, () => 50);
  save('long', greys(...levels));
  save('longer', greys(...levels.with(777, 53)));
  const text = String(planescope.ok('compare long longer', GREY));
  expect(text.split('\n').length).toBeLessThan(48);
  expect(text).toMatch(/^768-799 +1 +38\.59 dB +3 /m);
});

test('two cameras run together until Ctrl-C, which gives the result so far and their skew', async () => {
  const { child, ended } = planescope.start('compare virtual virtual --size 320x180 --frames all --json');
  let text = '';
  child.stdout.on('data', (chunk) => (text += chunk));
  await vi.waitFor(() => expect(text).toContain('"frame":30'), 60_000);
  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
  const { frames, summary, skew, interrupted } = JSON.parse(text);
  expect(interrupted).toBe(true);
  expect(summary.frames).toBe(frames.length);
  expect(skew).toEqual({ usual: expect.any(Number), worst: expect.any(Number) });
});
