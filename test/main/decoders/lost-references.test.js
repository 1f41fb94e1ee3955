/** Expected values: a picture is wrong if it is none of those that the whole stream decodes to. */
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { FRAMINGS } from '../../../core/codecs/framing';
import { LiveDecoder } from '../../../core/codecs/live-decoder';
import { codecFor, codecNameOf } from '../../../core/codecs/registry';
import { SeekingDecoder } from '../../../core/codecs/seeking-decoder';
import { bareFrame, BUFFER_FLAG_ERROR } from '../../../core/model/frame';
import { openExternal } from '../../../main/decoders/external';
import { checksum } from '../../../main/recording/checksum';
import { testVideo } from '../../support/programs';
import { newestFfmpegFolder } from '../../support/videos';

const FRAMES = 60;
const x264 = (options) => ['H264', `-c:v libx264 -x264-params scenecut=0:keyint=20:${options} -f h264`];
const x265 = (options) => ['HEVC', `-c:v libx265 -x265-params log-level=none:scenecut=0:keyint=20:${options} -f hevc`];

const STREAMS = {
  'H.264 as webcams send it': x264('bframes=0:cabac=0:ref=1'),
  'H.264 with weights and slices': x264('bframes=0:ref=4:weightp=2:slices=3:cqm=jvt'),
  'H.264 with B-frames': x264('bframes=3:b-adapt=0:b-pyramid=normal'),
  'H.264 with open GOPs': x264('bframes=2:b-adapt=0:open-gop=1'),
  'interlaced H.264': x264('bframes=2:b-adapt=0:tff=1'),
  'H.264 with intra refresh': x264('bframes=0:ref=1:intra-refresh=1'),
  HEVC: x265('bframes=0:open-gop=0'),
  'HEVC with open GOPs': x265('bframes=3:b-adapt=0'),
  'MPEG-2': ['MPG2', '-c:v mpeg2video -g 20 -bf 2 -f mpeg2video'],
  'MPEG-4': ['MPG4', '-c:v mpeg4 -g 20 -f m4v'],
  VP8: ['VP80', '-c:v libvpx -g 20 -keyint_min 20 -f ivf'],
};
const KINDS = Object.keys(STREAMS);
const WEBCAM = KINDS[0];
const REFRESHED = 'H.264 with intra refresh';

function split(stream, reading) {
  const framing = FRAMINGS[codecNameOf(reading)];
  const units = [];
  for (let at = framing ? 0 : 32; at < stream.length; at += units.at(-1).length) {
    if (!framing) at += 12;
    units.push(stream.subarray(at, at + (framing?.(stream.subarray(at), reading) ?? stream.readUInt32LE(at - 12))));
  }
  return units;
}

const numbered = (units) => units.map((data, index) => bareFrame(data, index));
const renumbered = (frames) => numbered(frames.map(({ data }) => data));
const summary = (picture) => ({
  sum: picture.missing ? -1 : checksum(picture.data),
  isMarked: picture.lacksReference === true,
});

async function decodeLive(frames, reading) {
  const decoder = new LiveDecoder(codecFor(reading, openExternal));
  const pictures = [];
  for (const frame of frames) pictures.push(...(await decoder.feed(frame, reading)).map(summary));
  return [...pictures, ...(await decoder.finish()).map(summary)];
}

const made = new Map();

async function streamOf(kind) {
  if (made.has(kind)) return made.get(kind);
  const [format, options] = STREAMS[kind];
  const reading = { format, width: 176, height: 144 };
  const frames = numbered(split(testVideo('176x144', FRAMES, `-pix_fmt yuv420p ${options} -`), reading));
  const right = new Set((await decodeLive(frames, reading)).map(({ sum }) => sum));
  made.set(kind, { reading, frames, right });
  return made.get(kind);
}

/** A letter for each picture: `.` right, `x` wrong and marked, `?` marked though right, `!` wrong and not marked. */
async function outcome(kind, spoil) {
  const { reading, frames, right } = await streamOf(kind);
  const pictures = await decodeLive(spoil(frames), reading);
  return pictures.map(({ sum, isMarked }) => (right.has(sum) ? '.?' : '!x')[Number(isMarked)]).join('');
}

const without = (first, count) => (frames) => frames.toSpliced(first, count);
const changing = (index, change) => (frames) => frames.with(index, { ...frames[index], ...change(frames[index]) });
const ONE_SPELL = /^\.{3,}[x?]+\.{15,}$/;

describe.for(["the system's", 'the newest'])('with %s ffmpeg', { tags: ['slow'], timeout: 400_000 }, (which) => {
  function choose(context) {
    if (which === 'the newest') vi.stubEnv('PATH', `${newestFfmpegFolder(context)}:${process.env.PATH}`);
    onTestFinished(() => vi.unstubAllEnvs());
  }

  const kinds =
    which === 'the newest' ? [WEBCAM, REFRESHED, 'H.264 with open GOPs', 'HEVC', 'HEVC with open GOPs'] : KINDS;

  test.for(kinds)('sound %s is never marked: whole, twice over, or joined late', async (kind, context) => {
    choose(context);
    expect(await outcome(kind, (frames) => renumbered([...frames, ...frames]))).toBe('.'.repeat(2 * FRAMES));
    expect(await outcome(kind, without(0, 5))).toMatch(kind.includes('refresh') ? /^\.{20,}$/ : /^\.{35,}$/);
  });

  test.for(kinds)('%s is marked from a gap until it has mended', async (kind, context) => {
    choose(context);
    expect(await outcome(kind, without(8, 5))).toMatch(ONE_SPELL);
  });

  test.for(kinds.filter((kind) => /264|HEVC/.test(kind)))('%s shows a loss by itself', async (kind, context) => {
    choose(context);
    expect(await outcome(kind, (frames) => renumbered(without(8, 5)(frames)))).toMatch(ONE_SPELL);
  });

  test.for([WEBCAM, 'H.264 with weights and slices', 'MPEG-4'])('%s with a packet lost', async (kind, context) => {
    choose(context);
    const holed = ({ data }) => ({ data: Buffer.concat([data.subarray(0, 60), data.subarray(-60)]) });
    expect(await outcome(kind, changing(21, holed))).toMatch(/^\.{21}x{19}\.{20}$/);
    expect(
      await outcome(
        kind,
        changing(20, ({ data }) => ({ data: data.subarray(0, 1500) })),
      ),
    ).toMatch(/^\.{20}x{20}\.{20}$/);
  });
});

test.for([
  ['a lost key frame', (frames) => renumbered(without(20, 1)(frames)), /^\.{20}x{19}\.{20}$/],
  ['a loss that leaves ffmpeg nothing to show', (frames) => renumbered(without(15, 23)(frames)), /^\.{15}x{2}\.{20}$/],
  ['a gap as long as the count', without(2, 16), /^\.{2}x{2}\.{40}$/],
  ['a gap that ends at a key frame', without(15, 5), /^\.{55}$/],
  ['a flagged frame', changing(10, () => ({ flags: BUFFER_FLAG_ERROR })), /^\.{10}\?{10}\.{40}$/],
  ['an empty frame', changing(10, () => ({ data: new Uint8Array(0) })), /^\.{10}x{9}\.{40}$/],
  ['a frame with no start', changing(10, ({ data }) => ({ data: data.subarray(99) })), /^\.{9,10}[x?]{9,10}\.{40}$/],
  [
    'frames dropped before the encoder',
    (frames) => frames.map((frame, at) => ({ ...frame, sequence: at + (at > 9) })),
    /^\.{60}$/,
  ],
])('H.264 after %s', async ([, spoil, expected]) => {
  expect(await outcome(WEBCAM, spoil)).toMatch(expected);
});

test('a lost H.264 frame that nothing relies on spoils nothing', async () => {
  const isSpare = ({ data }) => data[data.indexOf(1) + 1] === 1;
  const dropOne = (frames) =>
    frames.toSpliced(
      frames.findIndex((frame, at) => at > 8 && isSpare(frame)),
      1,
    );
  expect(await outcome('H.264 with B-frames', dropOne)).toBe('.'.repeat(FRAMES - 1));
});

test.for([WEBCAM, 'HEVC with open GOPs', 'MPEG-2'])(
  'seeking in %s finds the same marks',
  { tags: ['slow'] },
  async (kind) => {
    const { reading, frames } = await streamOf(kind);
    const left = without(8, 5)(frames);
    const decoder = new SeekingDecoder(codecFor(reading, openExternal), (index) => left[index], reading);
    onTestFinished(() => decoder.close());
    const codesAt = async (index) =>
      frameFindings(left[index], reading, await decoder.at(index)).map(({ code }) => code);
    expect(await codesAt(45)).toEqual([]);
    expect(await codesAt(11)).toEqual(['lost-reference']);
    expect(await codesAt(2)).toEqual([]);
    expect(await codesAt(25)).toEqual([]);
  },
);

test('a file cut from an intra refresh has no I frame, and starts where the picture is whole', async () => {
  const { reading, frames } = await streamOf(REFRESHED);
  const whole = await decodeLive(frames, reading);
  const left = frames.slice(5);
  const decoder = new SeekingDecoder(codecFor(reading, openExternal), (index) => left[index], reading);
  onTestFinished(() => decoder.close());
  const first = await decoder.firstPicture();
  expect(first).toBeLessThan(35);
  for (const index of [50, first]) expect(summary(await decoder.at(index))).toEqual(whole[5 + index]);
  for (const index of [0, first - 1]) await expect(decoder.at(index)).rejects.toThrow(/by intra refresh/);
});

const doubled = (frames) => frames.map(({ data }, index) => bareFrame(data, 2 * index));
const everyOther = (frames) => frames.filter((_, index) => index % 2 === 0);

test.for([WEBCAM, 'HEVC'])(
  '%s whose frames the driver counts twice is marked only where one is really lost',
  { tags: ['slow'] },
  async (kind) => {
    expect(await outcome(kind, doubled)).toBe('.'.repeat(FRAMES));
    expect(await outcome(kind, (frames) => without(10, 1)(doubled(frames)))).toMatch(ONE_SPELL);
  },
);

test.for([WEBCAM, 'HEVC', 'VP8'])(
  '%s that does lose every second frame is marked',
  { tags: ['slow'] },
  async (kind) => {
    expect(await outcome(kind, everyOther)).toMatch(/^([.?]x{9}){3}$/);
  },
);
