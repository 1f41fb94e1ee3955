/** Containers that are cut, unfinished, damaged or lying. Expected values: the frames of the sound file. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { peekInto } from '../../../../core/files/containers';
import { kindOf } from '../../../../core/files/kinds';
import { readTrickle, readVideo, savedVideo, writeVideos } from '../../../support/containers';
import { bigEndianWords, survives } from '../../../support/damage';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const bytesOf = (name) => readFileSync(join(folder, name));
const read = (data, request) => readVideo(savedVideo(data), request);

const SOUND = '-c:a pcm_u8 -ar 1000';
const MJPEG = '-c:v mjpeg -pix_fmt yuvj420p';
const H264 = '-c:v libx264 -preset ultrafast -g 4 -bf 1 -pix_fmt yuv420p -bsf:v filter_units=remove_types=6';

/** Each can be entered again after damage. */
const RESUMABLE = {
  'unindexed.avi': `${MJPEG} ${SOUND} -seekable 0 -f avi`,
  'a.mkv': `${MJPEG} ${SOUND} -cluster_time_limit 1`,
  'fragments.mov': `-an ${MJPEG} -movflags empty_moov+frag_keyframe`,
  'a.nut': `-c:v rawvideo -pix_fmt rgba64le -s 64x64 ${SOUND}`,
  'a.ts': `-an ${MJPEG}`,
};

const OTHERS = {
  'indexed.avi': `-an -c:v rawvideo -pix_fmt gray`,
  'palette.avi': '-an -c:v rawvideo -pix_fmt pal8',
  'raw.mkv': '-an -c:v rawvideo -pix_fmt yuv420p',
  'raw.mov': `-c:v rawvideo -pix_fmt uyvy422 ${SOUND} -movflags faststart`,
  'h264.mp4': `-an ${H264} -movflags faststart`,
  'h264.ts': `-an ${H264}`,
  'stream.mjpg': `-an ${MJPEG} -f mpjpeg`,
  'small.nut': `${MJPEG} ${SOUND}`,
};

beforeAll(() =>
  writeVideos(folder, '16x16', 0.48, {
    ...RESUMABLE,
    ...OTHERS,
    'mpeg4.mov': '-an -c:v mpeg4 -g 1',
    'late.mov': `-an ${MJPEG}`,
    'sound-first.mov': `-map 1:a -map 0:v ${MJPEG} ${SOUND}`,
    'late.mp4': `-an ${H264}`,
  }),
);

/** Where a frame's bytes start. A transport stream breaks them up, so only the first few are looked for. */
function placeOf(data, frames, index) {
  let at = -1;
  for (const frame of frames.slice(0, index + 1))
    at = data.indexOf(data[0] === 0x47 ? frame.data.subarray(0, 16) : frame.data, at + 1);
  return at;
}

test.for([...Object.keys(RESUMABLE), 'indexed.avi', 'raw.mkv', 'raw.mov'])(
  '%s, cut inside a frame, gives the frames before it',
  async (name) => {
    const data = bytesOf(name);
    const { frames, hashes } = await read(data);
    const cut = data.subarray(0, placeOf(data, frames, 7) + 40);
    const expected = { hashes: hashes.slice(0, 7), codes: ['partial-frame'] };
    expect(await read(cut)).toMatchObject({ ...expected, count: 7 });
    expect(await readTrickle(cut)).toMatchObject(expected);
  },
);

test.for(Object.keys(RESUMABLE))('%s is read on after a stretch of zeros', async (name) => {
  const data = bytesOf(name);
  const { frames, hashes } = await read(data);
  const start = placeOf(data, frames, 4);
  data.fill(0, start - 150, start + 4);
  for (const found of [await read(data), await readTrickle(data)]) {
    expect(found.hashes.slice(0, 3)).toEqual(hashes.slice(0, 3));
    expect(found.hashes.slice(-6)).toEqual(hashes.slice(-6));
    expect(found.codes).toEqual(['file-damaged']);
  }
});

describe('a recorder that was killed', () => {
  test('leaves an AVI file with no lengths and no index, which opens', async () => {
    const data = bytesOf('indexed.avi');
    const { hashes } = await read(data);
    data.writeUInt32LE(0, 4);
    data.writeUInt32LE(0, data.indexOf('movi') - 4);
    expect(await read(data.subarray(0, data.indexOf('idx1')))).toMatchObject({ hashes, count: 12 });
  });

  const withoutHeader = (data) => data.subarray(0, data.indexOf('moov') - 4);

  test('leaves a movie with no header, whose JPEG frames open', async () => {
    const { hashes } = await read(bytesOf('late.mov'));
    expect(await read(withoutHeader(bytesOf('late.mov')))).toMatchObject({ hashes, codes: ['file-damaged'] });
  });

  test('even behind its sound', async () => {
    const data = bytesOf('sound-first.mov');
    expect(data[data.indexOf('mdat') + 4]).not.toBe(0xff);
    const { hashes } = await readVideo(savedVideo(data), { decodes: true });
    const orphans = await read(withoutHeader(data), { decodes: true });
    expect(orphans).toMatchObject({ hashes, codes: ['file-damaged'] });
  });

  test('or is named as the cause', async () => {
    await expect(read(withoutHeader(bytesOf('late.mp4')))).rejects.toThrow('has no header (moov)');
  });
});

describe('a header that lies', () => {
  test("about an AVI file's index is passed over for the chunks", async () => {
    const data = bytesOf('indexed.avi');
    const { hashes } = await read(data);
    data.writeUInt32LE(2 ** 31, data.indexOf('idx1') + 8 + 5 * 16 + 8);
    expect((await read(data)).hashes).toEqual(hashes);
  });

  test('about the size is refused, unless the true one is given', async () => {
    const data = bytesOf('indexed.avi');
    data.writeUInt32LE(4000, data.indexOf('strf') + 12);
    await expect(read(data)).rejects.toThrow('says 4000x16 GREY, which takes 64,000 bytes, but the frames have 256');
    expect((await read(data, { changes: { width: 16, height: 16 } })).count).toBe(12);
    data.writeUInt32LE(2 ** 31 - 1, data.indexOf('strf') + 12);
    await expect(read(data)).rejects.toThrow('limit');
  });

  test("about a movie's count of frames gives those that are there", async () => {
    const data = bytesOf('raw.mov');
    const { hashes } = await read(data);
    data.writeUInt32BE(2 ** 32 - 1, data.indexOf('stsz') + 12);
    expect(await read(data)).toMatchObject({ hashes, codes: ['file-damaged'] });
  });
});

test('a frame that ends in a bare start code is read', async () => {
  const data = bytesOf('mpeg4.mov');
  data.set([0, 0, 1], data.indexOf(Uint8Array.of(0, 0, 1, 0xb3), data.indexOf(Uint8Array.of(0, 0, 1, 0xb6))) - 3);
  expect((await read(data)).count).toBe(12);
});

test("a phone's HEIF picture is not taken for an unfinished movie", async () => {
  const box = (type) => Buffer.concat([bigEndianWords(16), Buffer.from(type), Buffer.alloc(8)]);
  await expect(read(Buffer.concat(['ftyp', 'meta', 'mdat'].map(box)))).rejects.toThrow('HEIF');
});

test.for(Object.keys({ ...RESUMABLE, ...OTHERS }).filter((name) => name !== 'a.nut'))(
  'seeded damage to %s gives frames or a failure',
  (name) => {
    const original = bytesOf(name);
    const kind = kindOf(peekInto(original));
    const path = savedVideo('');
    return survives(original, 40, async (data) => {
      writeFileSync(path, data);
      const outcomes = await Promise.allSettled([readVideo(path), readTrickle(data, kind)]);
      const errors = outcomes.flatMap(({ reason }) => reason ?? []);
      if (errors.length > 0) throw errors.find(({ problem }) => !problem) ?? errors[0];
    });
  },
);
