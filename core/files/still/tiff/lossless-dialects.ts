/** Writers disagree on lossless JPEG's largest differences. The tags suggest whose way it is, and the data settles it. */
import { endsJpeg } from '../../../codecs/jpeg/segments';
import { Failure } from '../../../model/failure';
import type { Directory } from './directory';
import { decodeLosslessJpeg, type Dialect } from './lossless-jpeg';
import { firstDirectoryOf } from './page';

const STANDARD: Dialect = { spellsLargest: false, modulus: 2 ** 16 };
const DNG_1_0: Dialect = { spellsLargest: true, modulus: 2 ** 16 };
const PIDNG: Dialect = { spellsLargest: true, modulus: 2 ** 16 - 1 };

/** The likelier first. */
function dialectsOf(first: Directory): [Dialect, Dialect] {
  if (/^p[iy]dng/i.test(first.text('Software'))) return [PIDNG, STANDARD];
  const [major, minor] = first.wholeNumbers('DNGVersion', 2);
  return major === 1 && minor === 0 ? [DNG_1_0, STANDARD] : [STANDARD, DNG_1_0];
}

/** In the wrong dialect, the samples end before the data does, or after it. */
export function losslessSamples(directory: Directory, data: Uint8Array, mostSamples: number): Uint16Array {
  const [likelier, other] = dialectsOf(firstDirectoryOf(directory));
  const picture = decodeLosslessJpeg(data, mostSamples, likelier);
  if (picture.isExact) return picture.samples;
  const second = picture.hasLargest ? decodeLosslessJpeg(data, mostSamples, other) : undefined;
  if (second?.isExact) return second.samples;
  // In clipped highlights, PiDNG may need a code that it left out of its table, and writes another in its place.
  if (likelier === PIDNG && directory.whole('BitsPerSample') === 16 && endsJpeg(data))
    throw new Failure(
      'unsupported',
      `${directory.tiff.name} does not decode. PiDNG's compression can spoil 16-bit samples near white`,
      'save it uncompressed',
    );
  return picture.samples;
}
