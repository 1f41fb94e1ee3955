/** Files to guess, and how often each level of confidence is right about them. */
import { CONFIDENCES } from '../../core/guess/confidence';
import { guessReadings } from '../../core/guess/guess';
import { familyOf, scene, soundFiles } from './diagnosis-trials';
import { noise } from './pixels';
import { ffmpeg, testVideo } from './programs';
import { sampleNames, realSample } from './samples';

export function* seededFiles(pictures, context, seed) {
  for (const [index, name] of pictures.entries()) yield* soundFiles(scene(name, context), seed + index);
}

/** The uncompressed samples of a set, as they are. */
export function* sampleFiles(set, context) {
  for (const name of sampleNames(set, context).filter((each) => !each.endsWith('.mjpg')))
    yield realSample(name, context, set);
}

const PATTERN_FORMATS = [
  ['YUYV', 'yuyv422', 2],
  ['NV12', 'nv12', 1],
  ['YU12', 'yuv420p', 1],
  ['RGB3', 'rgb24', 3],
  ['GREY', 'gray', 1],
];

export function* testPatterns() {
  for (const [index, pattern] of ['testsrc', 'testsrc2', 'smptebars', 'mandelbrot'].entries()) {
    const width = 400 + 80 * index;
    const height = 0.75 * width;
    for (const [format, name, bytes] of PATTERN_FORMATS) {
      const data = ffmpeg(`-f lavfi -i ${pattern}=size=${width}x${height} -frames:v 2 -pix_fmt ${name} -f rawvideo -`);
      yield { data, reading: { format, width, height, strides: [bytes * width] } };
    }
  }
}

/** No reading of these is right. */
export function* nonPictures() {
  yield { data: noise(640 * 480) };
  yield { data: new Uint8Array(640 * 480) };
  yield { data: Buffer.from(Buffer.from(noise(90_000)).toString('base64')) };
  yield { data: testVideo('320x240', 25, '-q 2 -f m4v -').subarray(1000) };
}

const geometryOf = (reading) => [reading.width, reading.height, reading.strides[0], familyOf(reading)].join();

/** For each level, how many distinct guesses had it and how many of those were right. */
export function scoreConfidence(files) {
  const levels = Object.fromEntries(CONFIDENCES.map((level) => [level, { given: 0, right: 0 }]));
  const scores = { ...levels, files: 0, plausible: 0 };
  for (const { data, reading } of files) {
    scores.files++;
    for (const guess of guessReadings(data, data.length).filter(({ twinOf }) => !twinOf)) {
      const isRight = !!reading && geometryOf(guess.reading) === geometryOf(reading);
      scores[guess.confidence].given++;
      scores[guess.confidence].right += Number(isRight);
      scores.plausible += Number(isRight && guess.confidence !== 'unlikely');
    }
  }
  return scores;
}
