/** A DNG's raw picture: every stored sample, with the Bayer order, levels and white balance of its tags. */
import { bytesOf, counted, sum, times } from '../../../common/numbers';
import { pictureNote } from '../../../diagnosis/reports/pictures';
import { BAYER_ORDERS, type BayerOrder } from '../../../formats/format';
import type { Finding } from '../../../model/finding';
import { withoutUndefined, type Reading } from '../../../model/reading';
import { firstChannels, withExtras } from '../extras';
import { mosaicFormat, stillOf, type Samples } from '../samples';
import { amended, type Still, type Unpackers } from '../still';
import { wordsIn } from '../words';
import type { Directory } from './directory';
import { Photometric, unreadFeature, type Page } from './page';
import { samplesOf } from './picture';

const LONGEST_TABLE = 2 ** 16;
const MOST_PATTERN_CELLS = 256;

const meanOf = (values: readonly number[]): number => sum(values) / (values.length || 1);

/** The tags' patterns and crop count from this area's corner. */
function activeAreaOf({ directory, width, height }: Page): {
  top: number;
  left: number;
  bottom: number;
  right: number;
} {
  const [top = 0, left = 0, bottom = height, right = width] = directory.wholeNumbers('ActiveArea', 4);
  return { top, left, bottom, right };
}

/** The order at the first stored pixel. Undefined for any other filter, such as Quad Bayer or X-Trans. */
function bayerOrderOf(page: Page): BayerOrder | undefined {
  const { directory } = page;
  const [rows = 2, columns = 2] = directory.wholeNumbers('CFARepeatPatternDim', 2);
  const planeColors = directory.wholeNumbers('CFAPlaneColor', 4);
  const pattern = directory
    .wholeNumbers('CFAPattern', MOST_PATTERN_CELLS)
    .map((plane) => planeColors.at(plane) ?? plane);
  const colorAt = (x: number, y: number): number => pattern[(y % 2) * columns + (x % 2)];
  const repeats = pattern.every((color, at) => color === colorAt(at % columns, Math.floor(at / columns)));
  if (!repeats || rows % 2 || columns % 2 || (directory.whole('CFALayout') ?? 1) !== 1) return undefined;
  const { top, left } = activeAreaOf(page);
  const order = times(4, (cell) => 'RGB'[colorAt(left + (cell & 1), top + (cell >> 1))]).join('');
  return BAYER_ORDERS.find((known) => known === order);
}

/** The levels are those of the samples after this table. */
function linearised(samples: Samples, table: readonly number[]): Samples {
  const stored = wordsIn(samples.data, samples.wordBytes);
  const linear = new Uint16Array(stored.length);
  for (let at = 0; at < stored.length; at++) linear[at] = table[Math.min(stored[at], table.length - 1)];
  return { ...samples, wordBytes: 2, data: bytesOf(linear), white: table.at(-1) };
}

function blackOf(directory: Directory, white: number): { blackLevel?: number; notes: Finding[] } {
  const levels = directory.numbers('BlackLevel', MOST_PATTERN_CELLS);
  const deltas = [...directory.numbers('BlackLevelDeltaH'), ...directory.numbers('BlackLevelDeltaV')];
  const shift = meanOf(directory.numbers('BlackLevelDeltaH')) + meanOf(directory.numbers('BlackLevelDeltaV'));
  const blackLevel = Math.round(meanOf(levels) + shift);
  if (!(blackLevel >= 0 && blackLevel < white))
    return { notes: [pictureNote(`The DNG's black level of ${blackLevel} cannot be right, and is not used.`)] };
  const listed = levels.slice(0, 4).map((level) => Number(level.toFixed(2)));
  const varying = deltas.some(Boolean) ? ', with more for each row or column' : '';
  const isExact = !varying && levels.every((level) => level === blackLevel);
  const note = pictureNote(`The DNG's black levels are ${listed.join(', ')}${varying}. ${blackLevel} is used for all.`);
  return { blackLevel: blackLevel || undefined, notes: isExact ? [] : [note] };
}

function floatLevelNotes(directory: Directory): Finding[] {
  const black = meanOf(directory.numbers('BlackLevel', MOST_PATTERN_CELLS));
  const [white = 1] = directory.numbers('WhiteLevel', 1);
  if (black === 0 && white === 1) return [];
  const levels = `black level of ${Number(black.toPrecision(5))} and white level of ${white}`;
  return [pictureNote(`The DNG's ${levels} are not applied to floats, which show from 0 to 1 unless stretched.`)];
}

function whiteBalanceOf(directory: Directory): Reading['whiteBalance'] {
  const neutral = directory.numbers('AsShotNeutral', 4);
  if (neutral.length !== 3 || neutral.some((level) => level <= 0)) return undefined;
  const [red, blue] = [neutral[0], neutral[2]].map((level) => Number((neutral[1] / level).toPrecision(5)));
  return [red, blue];
}

function cropNotes(page: Page): Finding[] {
  const { top, left, bottom, right } = activeAreaOf(page);
  const [x = 0, y = 0] = page.directory.numbers('DefaultCropOrigin', 2).map(Math.round);
  const [width = right - left, height = bottom - top] = page.directory.numbers('DefaultCropSize', 2).map(Math.round);
  if (width === page.width && height === page.height) return [];
  const crop = `${width}x${height}+${left + x}+${top + y}`;
  return [
    pictureNote(`All ${page.width}x${page.height} stored samples are shown. Raw converters crop them to ${crop}.`),
  ];
}

function withMosaic(page: Page, grey: Still, first: Directory): Still {
  const order = bayerOrderOf(page);
  const format = order && mosaicFormat(grey.claim.format, order);
  if (format) return amended(grey, withoutUndefined({ format, whiteBalance: whiteBalanceOf(first) }));
  const why = order ? `No Bayer format has such samples` : "The DNG's colour filter is not a 2x2 Bayer pattern";
  return amended(grey, {}, [pictureNote(`${why}, so the mosaic shows as grey.`)]);
}

/** `first` is the file's first directory, which has the tags of the whole shot. */
export function rawStill(page: Page, first: Directory, unpackers: Unpackers): Still {
  const { directory } = page;
  const factors = [directory.whole('RowInterleaveFactor'), directory.whole('ColumnInterleaveFactor')];
  if (factors.some((factor = 1) => factor > 1)) throw unreadFeature(directory, 'interleaved rows or columns');
  if (directory.wholeNumbers('SubTileBlockSize', 2).some((side) => side > 1))
    throw unreadFeature(directory, 'tiles that are stored in blocks');
  const all = samplesOf(page, unpackers);
  const stored = firstChannels(all, page.channels >= 3 ? 3 : 1);
  const isWhole = page.type === 'unsigned';
  const table = isWhole ? directory.wholeNumbers('LinearizationTable', LONGEST_TABLE) : [];
  const samples = table.length > 0 ? linearised(stored, table) : stored;
  const highest = 2 ** (8 * samples.wordBytes) - 1;
  const white = Math.min(highest, Math.round(directory.numbers('WhiteLevel', 1)[0]) || (samples.white ?? highest));
  const shown = stillOf(directory.tiff, { ...samples, white: Math.max(1, white) });
  const still = withExtras(directory.tiff, shown, all, stored.channels);
  const notes = cropNotes(page);
  if (page.type === 'float') notes.push(...floatLevelNotes(directory));
  if (table.length > 0)
    notes.push(
      pictureNote(`The samples are those after the DNG's linearisation table of ${counted(table.length, 'value')}.`),
    );
  if (samples.channels === 3) {
    const note = pictureNote('The DNG is already demosaiced. Its samples show with no black level or white balance.');
    return amended(still, {}, [...notes, note]);
  }
  const { blackLevel, notes: blackNotes = [] } = isWhole ? blackOf(directory, white) : {};
  const grey = amended(still, withoutUndefined({ blackLevel }), [...notes, ...blackNotes]);
  return page.photometric === Photometric.mosaic ? withMosaic(page, grey, first) : grey;
}
