/** The files that the guess learns from. */
import { readFileSync } from 'node:fs';
import { rawFormatOf } from '../../../core/decode/raster';
import { rasterFrom, rgbaOf } from '../samples';
import { nonPicture } from './non-pictures';
import { pattern } from './patterns';
import { listedDumps, sharedDumps } from './real-dumps';
import { trial } from './trials';

/** A real file counts for as much as this many made-up ones. */
const REAL_WEIGHT = 3;

function imageOf({ data, reading, repo }) {
  return { ...rgbaOf(rasterFrom(data.subarray(reading.skip ?? 0), { ...reading, develop: true })), repo };
}

/** The shared samples, and the tuning half of the listed dumps. */
export function realLessons(context) {
  const dumps = listedDumps().filter(({ half, file }) => half === 'tuning' && file);
  const files = [...sharedDumps(context), ...dumps.map((dump) => ({ ...dump, data: readFileSync(dump.file) }))];
  return files.map((file) => ({ ...file, name: undefined, weight: REAL_WEIGHT }));
}

/** Gives the file of each seed. Most are parts of `real` files, or their scenes stored in other ways. */
export function madeLessons(real) {
  const linear = real.filter(({ reading }) => !rawFormatOf(reading).planes[0].arrangement);
  const images = real
    .filter(({ reading }) => reading.width >= 320 && rawFormatOf(reading).model !== 'grey')
    .map(imageOf);
  const program = readFileSync(process.execPath);
  return (seed) => {
    if (seed % 20 === 9) return pattern(seed);
    return seed % 20 === 19 ? nonPicture(seed, program) : trial(seed, images, linear);
  };
}
