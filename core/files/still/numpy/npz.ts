/** NumPy's zip archive of arrays. Those that are pictures follow one another as frames. */
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { byteSize, startsOf, sum } from '../../../common/numbers';
import { shapeNote } from '../../../diagnosis/reports/pictures';
import { Failure } from '../../../model/failure';
import { MAX_FRAME_BYTES } from '../../../model/limits';
import { peekInto } from '../../containers';
import { albumOf, amended, broken, type Album, type StillFile } from '../still';
import { arrayHeaderOf } from './header';
import { readNpy } from './npy';

/** An archive is unpacked in memory. */
const MOST_BYTES = MAX_FRAME_BYTES;
export const MOST_ARRAYS = 2 ** 16;
/** Deflate cannot pack more tightly. */
const BEST_RATIO = 1032;
const MOST_NAMES_SAID = 6;
/** A colour matrix or a list of points is saved beside many a picture. */
const LEAST_SIDE = 5;

function membersOf(file: StillFile): StillFile[] {
  const tooLarge = new Failure(
    'too-large',
    `${file.name} holds more than ${byteSize(MOST_BYTES)}, the limit for a NumPy archive`,
    'unzip it, and open the .npy file',
  );
  if (file.size > MOST_BYTES) throw tooLarge;
  let total = 0;
  let count = 0;
  function isArray({ name, originalSize }: UnzipFileInfo): boolean {
    total += originalSize;
    if (total > BEST_RATIO * file.size || ++count > MOST_ARRAYS)
      throw broken(file, 'its list of arrays cannot be right');
    if (total > MOST_BYTES) throw tooLarge;
    return name.endsWith('.npy');
  }
  try {
    return Object.entries(unzipSync(file.peek(0, file.size), { filter: isArray })).map(([name, bytes]) => ({
      name: `${name.replace(/\.npy$/, '')} in ${file.name}`,
      size: bytes.length,
      peek: peekInto(bytes),
    }));
  } catch (error) {
    throw error instanceof Failure ? error : broken(file, 'it is cut short, or its compressed data is corrupt');
  }
}

function isPicture(member: StillFile): boolean {
  try {
    return arrayHeaderOf(member).shape.filter((side) => side >= LEAST_SIDE).length >= 2;
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}

export function readNpz(file: StillFile, format: string | undefined): Album {
  const members = membersOf(file);
  if (members.length === 0) throw broken(file, 'it lists no array');
  const pictures = members.filter(isPicture);
  // With no picture, the first array is read for the reason why not.
  const taken = pictures.length > 0 ? pictures : members.slice(0, 1);
  const albums = taken.map((member) => readNpy(member, format));
  const counts = albums.map((album) => album.count(true).frames);
  const starts = startsOf(counts);
  const names = taken.slice(0, MOST_NAMES_SAID).map(({ name }) => name.slice(0, -` in ${file.name}`.length));
  const more = taken.length > names.length ? ' and so on' : '';
  const note = shapeNote(
    `Of the archive's ${members.length} arrays, the frames are those of ${names.join(', ')}${more}.`,
  );
  return albumOf(sum(counts), (index) => {
    const at = starts.findLastIndex((start) => start <= index);
    return amended(albums[at].read(index - starts[at])!, {}, members.length > 1 ? [note] : []);
  });
}
