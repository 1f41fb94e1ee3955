import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { guessReadings } from '../../../core/guess/guess';
import { randomBytes } from '../../support/guess/made-dumps';
import { seeded } from '../../support/guess/scenes';
import { ffmpeg, testVideo } from '../../support/programs';

/** The length of a familiar frame, to tempt the guess. */
const QVGA = 320 * 240 * 2;

const manual = () => readFileSync(new URL('../../../docs/formats.md', import.meta.url));
const tune = (format) =>
  ffmpeg(`-f lavfi -i aevalsrc=0.4*sin(2*PI*t*(300+90*t))*sin(5*t)+0.02*(random(0)-0.5) -t 4 -f ${format} -`).subarray(
    0,
    QVGA,
  );

test.for(
  Object.entries({
    text: manual,
    base64: () => Buffer.from(Buffer.from(randomBytes(seeded(1), 90_000)).toString('base64')),
    'random bytes': () => randomBytes(seeded(2), QVGA),
    'a buffer of zeros': () => new Uint8Array(QVGA),
    'deflated text': () => deflateRawSync(manual()),
    'part of a video stream': () => testVideo('320x240', 25, '-q 2 -f m4v -').subarray(1000),
    'part of a program': () => readFileSync('/bin/bash').subarray(2 * QVGA, 3 * QVGA),
    '8-bit sound': () => tune('u8'),
    '16-bit sound': () => tune('s16le'),
    'sound as floats': () => tune('f32le'),
  }),
)('%s gets no picture', ([, make]) => {
  const data = make();
  expect(guessReadings(data, data.length)).toEqual([]);
});
