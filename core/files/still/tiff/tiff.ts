/** Which of a TIFF's directories are its pictures. A thumbnail never stands in for one. */
import { counted, grouped } from '../../../common/numbers';
import { pictureNote } from '../../../diagnosis/reports/pictures';
import { chainedAlbum } from '../chain';
import { MAKERS_RAW, UNPACK_RAW, unreadPicture } from '../kinds';
import { albumOf, amended, broken, endsEarly, type Album, type Still, type StillFile, type Unpackers } from '../still';
import { Directory, tiffOf, type Tiff } from './directory';
import { rawStill } from './dng';
import { Compression, isSparse, NO_PREDICTOR, pageOf, Photometric, unreadFeature, type Page } from './page';
import { ordinaryStill } from './picture';

/** The bits of NewSubfileType for a smaller copy and for a mask. */
const NOT_A_PICTURE = 0b101;
const MOST_SUBDIRECTORIES = 64;
/** 1 is upright. TIFF/EP adds 9 for unknown, which Android writes. */
const TURNED = [2, 3, 4, 5, 6, 7, 8];

const isPicture = (directory: Directory): boolean => ((directory.whole('NewSubfileType') ?? 0) & NOT_A_PICTURE) === 0;

const slicesIn = (directory: Directory): number => directory.whole('ImageDepth') ?? 1;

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

/** Of what is left out, and of the tags that are not acted on. */
function notesOf(page: Page, first: Directory): string[] {
  const { directory, compression, predictor, offsets } = page;
  const notes: string[] = [];
  const sparse = offsets.filter((_, index) => isSparse(page, index)).length;
  if (sparse > 0) {
    const all = counted(offsets.length, directory.has('TileWidth') ? 'tile' : 'strip');
    notes.push(
      `The file is sparse or unfinished: it leaves out ${grouped(sparse)} of its ${all}. Those samples are 0.`,
    );
  }
  const orientation = directory.whole('Orientation') ?? first.whole('Orientation');
  if (orientation && TURNED.includes(orientation))
    notes.push(`Rows are shown as stored. Viewers turn or mirror them, by orientation ${orientation}.`);
  if (compression === Compression.packBits && predictor < (directory.whole('Predictor') ?? NO_PREDICTOR))
    notes.push(
      'The file names a predictor, which PackBits does not take. It is not undone, nor would libtiff undo it.',
    );
  if (slicesIn(directory) > 1)
    notes.push(`Only the first of the page's ${grouped(slicesIn(directory))} slices is read.`);
  return notes;
}

function readPage(page: Page, first: Directory, unpackers: Unpackers): Still {
  if (slicesIn(page.directory) > 1 && page.blockChannels < page.channels)
    throw unreadFeature(page.directory, 'a volume whose channels are in planes');
  return amended(pageStill(page, first, unpackers), {}, notesOf(page, first).map(pictureNote));
}

/** As ImageJ's description gives them, or the shape in tifffile's. */
function framesDescribed(first: Directory): number {
  const description = first.text('ImageDescription');
  const shape = /^\{"shape": \[([\d, ]+)\].*"truncated": true/s.exec(description)?.[1];
  if (!shape) return Number(/^ImageJ=.*?\nimages=(\d+)/s.exec(description)?.[1]);
  const { width, height, channels } = pageOf(first);
  const samples = shape.split(',').reduce((product, side) => product * Number(side), 1);
  return Math.floor(samples / (width * height * channels));
}

/** ImageJ past 4 GB, and tifffile when told to truncate, write one directory and then frame after frame. */
function describedStack(first: Directory, unpackers: Unpackers): Album | undefined {
  if (first.next !== 0) return undefined;
  const claimed = framesDescribed(first);
  if (!(claimed > 1)) return undefined;
  const page = pageOf(first);
  if (page.compression !== Compression.none || page.offsets.length === 0) return undefined;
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
  return describedStack(first, unpackers) ?? chainedAlbum(pictureOffsets(tiff), file.size, readAt);
}
