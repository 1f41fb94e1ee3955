/** Which of a TIFF's directories are its pictures. A thumbnail never stands in for one. */
import { counted, grouped } from '../../../common/numbers';
import { pictureNote } from '../../../diagnosis/reports/pictures';
import { chainedAlbum } from '../chain';
import { MAKERS_RAW, UNPACK_RAW, unreadPicture } from '../kinds';
import { albumOf, amended, broken, endsEarly, type Album, type Still, type StillFile, type Unpackers } from '../still';
import { UNCOMPRESSED } from './blocks';
import { Directory, tiffOf, type Tiff } from './directory';
import { rawStill } from './dng';
import { pageOf, Photometric, type Page } from './page';
import { ordinaryStill } from './picture';

/** The bits of NewSubfileType for a smaller copy and for a mask. */
const NOT_A_PICTURE = 0b101;
const MOST_SUBDIRECTORIES = 64;
/** 1 is upright. TIFF/EP adds 9 for unknown, which Android writes. */
const TURNED = [2, 3, 4, 5, 6, 7, 8];

const isPicture = (directory: Directory): boolean => ((directory.whole('NewSubfileType') ?? 0) & NOT_A_PICTURE) === 0;

function isRaw(directory: Directory): boolean {
  const photometric = directory.whole('Photometric');
  return photometric === Photometric.mosaic || photometric === Photometric.linearRaw;
}

const childrenOf = (directory: Directory): Directory[] =>
  directory.wholeNumbers('SubIFDs', MOST_SUBDIRECTORIES).map((offset) => new Directory(directory.tiff, offset));

function* chainOf(tiff: Tiff): Generator<Directory> {
  const seen = new Set<number>();
  let offset = tiff.firstDirectory;
  do {
    if (seen.has(offset)) throw broken(tiff, 'its pages run in a circle');
    seen.add(offset);
    const directory = new Directory(tiff, offset);
    yield directory;
    offset = directory.next;
  } while (offset !== 0);
}

function* pictureOffsets(tiff: Tiff): Generator<number> {
  for (const directory of chainOf(tiff)) {
    const picture = isPicture(directory) ? directory : childrenOf(directory).find(isPicture);
    if (picture) yield picture.offset;
  }
}

function findDirectory(tiff: Tiff, isWanted: (directory: Directory) => boolean): Directory | undefined {
  for (const directory of chainOf(tiff)) {
    const found = isWanted(directory) ? directory : childrenOf(directory).find(isWanted);
    if (found) return found;
  }
  return undefined;
}

/** Depth and gain maps have types of their own. An unmarked picture with others under it is their preview. */
const isMain = (directory: Directory): boolean =>
  directory.has('NewSubfileType') ? directory.whole('NewSubfileType') === 0 : !directory.has('SubIFDs');

function mainDirectoryOf(tiff: Tiff): Directory {
  const raw = findDirectory(tiff, (directory) => isRaw(directory) && isPicture(directory));
  const main = raw ?? findDirectory(tiff, isMain);
  if (main) return main;
  throw broken(tiff, 'it is a DNG with a preview, but no raw picture');
}

function pageStill(page: Page, first: Directory, unpackers: Unpackers): Still {
  if (isRaw(page.directory)) return rawStill(page, first, unpackers);
  if (!first.has('DNGVersion')) return ordinaryStill(page, unpackers);
  const isGrey = page.photometric === Photometric.minIsBlack && page.channels === 1;
  const still = isGrey ? rawStill(page, first, unpackers) : ordinaryStill(page, unpackers);
  const kind = isGrey ? 'plain grey' : 'an ordinary picture';
  const note = pictureNote(`The DNG's main picture is labelled as ${kind}, not as raw data, and is read as that.`);
  return amended(still, {}, [note]);
}

function readPage(page: Page, first: Directory, unpackers: Unpackers): Still {
  const still = pageStill(page, first, unpackers);
  const orientation = page.directory.whole('Orientation') ?? first.whole('Orientation');
  if (!orientation || !TURNED.includes(orientation)) return still;
  const note = pictureNote(`Rows are shown as stored. Viewers turn or mirror them, by orientation ${orientation}.`);
  return amended(still, {}, [note]);
}

/** Past 4 GB, ImageJ writes one directory and then frame after frame. */
function imageJStack(first: Directory, unpackers: Unpackers): Album | undefined {
  const claimed = Number(/^ImageJ=.*?\nimages=(\d+)/s.exec(first.text('ImageDescription'))?.[1]);
  if (first.next !== 0 || !(claimed > 1)) return undefined;
  const page = pageOf(first);
  if (page.compression !== UNCOMPRESSED || page.offsets.length === 0) return undefined;
  const step = page.width * page.height * page.channels * page.wordBytes;
  const frames = Math.min(claimed, Math.ceil((first.tiff.size - page.offsets[0]) / step));
  const cut = endsEarly(first.tiff, `with ${grouped(frames)} of its ${counted(claimed, 'frame')}`);
  const read = (index: number): Still =>
    readPage({ ...page, offsets: page.offsets.map((offset) => offset + index * step) }, first, unpackers);
  return albumOf(frames, read, frames < claimed ? cut : undefined);
}

/** Nikon's, Sony's and others' files are TIFFs whose first picture is a preview, with the mosaic in a code of their own. */
function isMakersRaw(first: Directory): boolean {
  if (!first.has('Make')) return false;
  return childrenOf(first).some(isRaw) || !first.has('ImageWidth') || (!isPicture(first) && !first.has('SubIFDs'));
}

export function readTiff(file: StillFile, unpackers: Unpackers): Album {
  const tiff = tiffOf(file);
  const first = new Directory(tiff, tiff.firstDirectory);
  const readAt = (offset: number): Still => readPage(pageOf(new Directory(tiff, offset)), first, unpackers);
  if (first.has('DNGVersion')) return albumOf(1, () => readAt(mainDirectoryOf(tiff).offset));
  if (isMakersRaw(first)) throw unreadPicture(file.name, MAKERS_RAW, UNPACK_RAW);
  return imageJStack(first, unpackers) ?? chainedAlbum(pictureOffsets(tiff), file.size, readAt);
}
