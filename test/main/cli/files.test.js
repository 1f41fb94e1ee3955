/** Files from anywhere, opened as a user would. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { barColors, barsIn, largestDifference, noise, parsePpm, pixelAt } from '../../support/pixels';
import { commandLine, ffmpeg, fileWriter, flagsFor, testVideo } from '../../support/programs';
import { corpus, scratchFolder } from '../../support/samples';
import { bytes, drawn } from '../../support/scenes';

const folder = scratchFolder();
const planescope = commandLine(folder);
const file = fileWriter(folder);

test('what comes from the name is said, and can be changed', () => {
  const name = file('IMG_1500000000000_0_4000X1824_org_[1]1000000_ROI(0,0,4000,1834).NV21', Buffer.alloc(10_944_000));
  expect(planescope.json('info', name)).toMatchObject({
    fourcc: 'NV21',
    width: 4000,
    height: 1824,
    frames: 1,
    findings: [{ message: expect.stringMatching(/file's name/) }],
  });
  expect(planescope.json('info', name, '--format GREY --size 4000x912')).toMatchObject({ fourcc: 'GREY', frames: 3 });
});

test('a file with no header asks for what it lacks, and marks a partial frame', () => {
  const data = Buffer.concat([1, 2, 3].map((value) => Buffer.alloc(4_669_440, value)));
  const flags = '--format SBGGR12P --size 2028x1520 --stride 3072';
  expect(planescope.run('info', file('video.raw', data))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('give --format and --size'),
  });
  expect(planescope.ok('convert video.raw', flags, '--frame 2 --as raw -o -').equals(data.subarray(9_338_880))).toBe(
    true,
  );
  expect(planescope.json('info', file('cut.raw', data.subarray(0, -1e6)), flags)).toMatchObject({
    frames: 3,
    partial: true,
    findings: [{ message: expect.stringMatching(/2 whole frames and a partial one/) }],
  });
});

test.for(corpus().filter(({ container }) => container === 'hdr'))(
  '$file, from --stream-to-hdr, opens as a file and through a pipe',
  (entry) => {
    expect(planescope.json('info', [entry.path], flagsFor(entry)).frames).toBe(4);
    const piped = parsePpm(
      planescope.pipe(readFileSync(entry.path), 'convert - --frame 3 --as ppm -o -', flagsFor(entry)).stdout,
    );
    expect(largestDifference(barsIn(piped).flat(), barColors().flat())).toBeLessThanOrEqual(entry.tolerance);
  },
);

const DESCRIPTION = `Driver Info:\n\tDriver name      : uvcvideo\nFormat Video Capture:\n\tWidth/Height      : 64/48\n\tPixel Format      : 'UYVY' (UYVY 4:2:2)\n\tField             : None
\tBytes per Line    : 192\n\tSize Image        : 9216\n\tColorspace        : Rec. 709\n\tTransfer Function : Default (maps to Rec. 709)\n\tYCbCr/HSV Encoding: ITU-R 601
\tQuantization      : Full Range\n\tFlags             : \nCrop Capability Video Capture:\n\tBounds      : Left 0, Top 0, Width 640, Height 480\n`;

test.for(
  Object.entries({
    plain: Buffer.from(DESCRIPTION),
    'UTF-16 with CRLF': Buffer.from(`\ufeff${DESCRIPTION.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'big-endian UTF-16': Buffer.from(DESCRIPTION, 'utf16le').swap16(),
    'quoted in a mail, with CR': Buffer.from(
      DESCRIPTION.replace(/^/gm, '> ').replaceAll('\t', '\u00a0 ').replaceAll('\n', '\r'),
    ),
  }),
)('--like reads v4l2-ctl output: %s', ([, text]) => {
  const info = planescope.json('info', file('dump', Buffer.alloc(2 * 9216)), '--like', file('format.txt', text));
  expect(info).toMatchObject({
    fourcc: 'UYVY',
    width: 64,
    height: 48,
    stride: [192],
    frames: 2,
    colorspace: 3,
    ycbcrEnc: 1,
    quantization: 1,
  });
});

test.for(['yuv420p', 'yuv422p10le', 'yuv444p', 'gray16le'])(
  "ffmpeg's %s Y4M opens, and goes back unchanged",
  (format) => {
    const y4m = testVideo('64x48', 3, `-pix_fmt ${format} -strict -1 -f yuv4mpegpipe -`);
    const planes = ffmpeg('-i - -f rawvideo -', y4m);
    expect(planescope.raw(file('a.y4m', y4m)).equals(planes)).toBe(true);
    expect(ffmpeg('-i - -f rawvideo -', planescope.ok('convert a.y4m --frames all --as y4m -o -')).equals(planes)).toBe(
      true,
    );
  },
);

test('concatenated MJPEG, a numbered sequence and one file for each plane open', () => {
  expect(planescope.json('info', file('a.mjpeg', testVideo('64x48', 5, '-f mjpeg -')))).toMatchObject({
    fourcc: 'MJPG',
    width: 64,
    height: 48,
    frames: 5,
  });
  for (const number of [9, 10, 11]) file(`f_2x1_grey_${number}.raw`, Uint8Array.of(number, 0));
  expect([...planescope.raw('f_2x1_grey_%d.raw')]).toEqual([9, 0, 10, 0, 11, 0]);
  Object.entries({ y: '01 02 03 04', u: '05', v: '06' }).forEach(([plane, text]) =>
    file(`p_2x2.${plane}`, bytes(text)),
  );
  expect(planescope.json('pixel p_2x2.y 1,1 --format YV12').samples.map(({ value }) => value)).toEqual([4, 5, 6]);
});

test('a palette file colours PAL8, and `pixel` gives bytes and colour', () => {
  file('colours.gpl', 'GIMP Palette\r\n# two\r\n  0 0 0 black\r\n10 200 30 green\r\n');
  expect(
    pixelAt(planescope.picture(file('i', Uint8Array.of(1)), '--format PAL8 --size 1x1 --palette colours.gpl'), 0, 0),
  ).toEqual([10, 200, 30]);
  expect(planescope.json('pixel', file('n', bytes('00 00 00 51 5A F0')), '1,1 --format NV12 --size 2x2')).toMatchObject(
    {
      rgb: [254, 0, 0],
      samples: [
        { component: 'Y', value: 81, plane: 0, offset: 3 },
        { component: 'U', value: 90, plane: 1, offset: 4 },
        { component: 'V', value: 240, plane: 1, offset: 5 },
      ],
    },
  );
});

test('alternating fields are woven on request', () => {
  const image = planescope.picture(
    file('fields', bytes('01 03 02 04')),
    '--format GREY --size 1x2 --field alternate --field-view weave --frame 1',
  );
  expect([0, 1, 2, 3].map((y) => pixelAt(image, 0, y)[0])).toEqual([1, 2, 3, 4]);
});

test('`check` finds a wrong stride, its fix mends it, and `guess` needs no flags at all', () => {
  const name = file(
    'skewed',
    drawn({ format: 'YUYV', width: 400, height: 300, strides: [832] }, (x, y) => [
      0.5 + 0.4 * Math.sin(x / 9),
      0.5 + 0.4 * Math.cos(x / 13 + Math.sin(y / 40)),
      y / 300,
    ]),
  );
  const flags = '--format YUYV --size 400x300';
  const [{ fix }] = planescope.json('check', name, flags).findings;
  expect([planescope.run('check', name, flags).status, fix, planescope.run('check', name, flags, fix).status]).toEqual([
    1,
    ['--stride', '832'],
    0,
  ]);
  expect(planescope.json('guess', name)[0]).toMatchObject({
    fourcc: 'YUYV',
    width: 400,
    height: 300,
    stride: [832],
    frames: 1,
  });
  expect(
    planescope
      .json('check', file('still', Buffer.concat([noise(64), noise(64)])), '--format GREY --size 8x8')
      .findings.map(({ code }) => code),
  ).toContain('frozen-frames');
});

test.for([
  [
    'convert short --format YUYV --size 64x48 -o x.png',
    1,
    /short is too short: it has 100 bytes, and one 64x48 YUYV frame takes 6,144; check the size/,
  ],
  [
    'convert short --format NOPE --size 2x2 -o x.png',
    2,
    /"NOPE" is not a known pixel format; run "planescope formats"/,
  ],
  [
    'convert short --format NV12 --size 8x8 --offset 0,90 -o x.png',
    1,
    /Plane 1 would run from byte 90 to 122, but a frame has 100/,
  ],
  ['convert short --format GREY --size 5x5 --frame 9 -o x.png', 1, /has 4 frames, so there is no frame 9/],
  ['convert short --format GREY --size 99999x9 -o x.png', 1, /past the limit/],
  ['convert short --format E625 -o x.png', 1, /E625 cannot be decoded. No description/],
  ['convert short --format GREY --size 5x5 -o x.dng', 1, /DNG holds Bayer data/],
  ['convert short --format GREY --size 5x5 -o nowhere/x.png', 1, /folder for nowhere\/x.png does not exist/],
  ['convert short --format GREY --size 5x5 --as raw -o short --force', 1, /is the file being read/],
  ['convert short --format GREY --size 5x5 -o x.gif', 2, /add --as/],
  ['info missing', 1, /There is no file missing/],
  ['info .', 1, /is a folder/],
  ['info /dev/video99', 1, /There is no device \/dev\/video99; plug the camera in/],
  ['info /dev/null', 1, /\/dev\/null is not a V4L2 camera/],
  ['recrod', 2, /neither a command nor a file/],
])('`%s` is refused in a sentence', ([command, status, message]) => {
  file('short', Buffer.alloc(100));
  const result = planescope.run(command);
  expect(result).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
  expect(readdirSync(folder).filter((name) => /^\.?x\./.test(name))).toEqual([]);
});

test.for([['gif', 'a GIF picture']])(
  "ffmpeg's %s is named, and not read as the frames that its name suggests",
  ([extension, kind]) => {
    const name = `other_7x7_grey.${extension}`;
    ffmpeg(`-f lavfi -i testsrc2=size=64x48 -frames:v 1 ${join(folder, name)}`);
    for (const command of ['info', 'guess'])
      expect(planescope.run(command, name)).toMatchObject({ status: 1, stderr: expect.stringContaining(kind) });
    expect(planescope.json('info', name, '--skip 0').fourcc).toBe('GREY');
  },
);

test('a compressed dump opens, and so do frames that only start like one', () => {
  const name = file('dump_2x2_grey.gz', gzipSync(noise(64)));
  expect(planescope.json('info', name).frames).toBe(16);
  expect(planescope.json('info', file('like', bytes('1F 8B 08 00')), '--format GREY --size 2x2').frames).toBe(1);
});

test('odd names work, terminal codes in them stay text, and a closed pipe is no error', async () => {
  expect(
    planescope.run('convert --format GREY --size 2x2 -o', ['é ü.png', '--'], file('-a b', bytes('01 02 03 04'))).status,
  ).toBe(0);
  expect(existsSync(join(folder, 'é ü.png'))).toBe(true);
  expect(String(planescope.ok('info --format GREY --size 1x1', file('\x1b[31mred', 'x')))).not.toContain('\x1b');
  const { child, ended } = planescope.start('convert virtual --frames all --as rgba -o -');
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await ended).toEqual({ status: 0, stderr: '' });
});
