/** What the samples of an ordinary TIFF page mean. */
import { times } from '../../../common/numbers';
import { pictureNote } from '../../../diagnosis/reports/pictures';
import type { Finding } from '../../../model/finding';
import type { AlphaMode } from '../../../model/reading';
import { argb } from '../../palette';
import { fadingPalette, indexedStill, stillOf, type Samples } from '../samples';
import { amended, broken, type Still, type Unpackers } from '../still';
import { copyRun } from '../words';
import { pageSamples } from './blocks';
import { Photometric, unreadFeature, type Page } from './page';
import { ycbcrStill } from './ycbcr';

const OTHER_COLORS: Readonly<Partial<Record<number, string>>> = { 5: 'CMYK', 8: 'Lab', 9: 'Lab', 10: 'Lab' };
/** By the value of ExtraSamples. */
const ALPHAS: Readonly<Partial<Record<number, AlphaMode>>> = { 1: 'premultiplied', 2: 'straight' };

/** The page's first `channels`, and a note if it has more. */
export function samplesOf(page: Page, channels: number, unpackers: Unpackers): { samples: Samples; notes: Finding[] } {
  const { width, height, type, wordBytes, bits } = page;
  const all = pageSamples(page, unpackers);
  const samples = { width, height, channels, type, wordBytes, data: all, white: 2 ** bits - 1 };
  if (channels === page.channels) return { samples, notes: [] };
  const pixels = all.length / wordBytes / page.channels;
  const data = new Uint8Array(pixels * channels * wordBytes);
  for (let first = 0; first < channels; first++)
    copyRun({ data: all, first, step: page.channels }, { data, first, step: channels }, pixels, wordBytes);
  const note = pictureNote(`Each pixel has ${page.channels} samples. Those after the first ${channels} are left out.`);
  return { samples: { ...samples, data }, notes: [note] };
}

function paletteOf({ directory, bits }: Page): number[] {
  const count = 2 ** bits;
  const levels = directory.wholeNumbers('ColorMap', 3 * count);
  if (levels.length < 3 * count) throw broken(directory.tiff, 'it has no whole palette');
  // Levels have 16 bits, though some writers give 8.
  const shift = levels.some((level) => level > 255) ? 8 : 0;
  return times(count, (index) => argb(times(3, (color) => (levels[color * count + index] >> shift) & 255)));
}

function coloredStill(page: Page, samples: Samples): Still {
  const { directory, photometric, bits } = page;
  const { tiff } = directory;
  const isIndexable = samples.channels === 1 && bits <= 8 && page.type === 'unsigned';
  if (photometric === Photometric.palette && isIndexable) return indexedStill(tiff, samples, paletteOf(page));
  if (photometric === Photometric.minIsWhite && isIndexable)
    return indexedStill(tiff, samples, fadingPalette(2 ** bits - 1));
  const still = stillOf(tiff, samples);
  if (photometric === Photometric.ycbcr) return ycbcrStill(page, still);
  if (photometric === Photometric.palette)
    return amended(still, {}, [pictureNote('The palette is too large to apply, so its indices show as grey.')]);
  if (photometric === Photometric.minIsWhite)
    return amended(still, {}, [pictureNote('In this file 0 is white, so its stored samples show as a negative.')]);
  const alpha = samples.channels % 2 === 0 ? ALPHAS[directory.whole('ExtraSamples') ?? 0] : undefined;
  return amended(still, alpha ? { alpha } : {});
}

function channelsShown({ directory, photometric, channels, bits, type }: Page): number {
  if (photometric === Photometric.palette) return 1;
  if (photometric === Photometric.minIsBlack || photometric === Photometric.minIsWhite)
    return channels > 4 ? 1 : channels;
  if (photometric === Photometric.rgb) return Math.min(channels, 4);
  if (photometric !== Photometric.ycbcr)
    throw unreadFeature(directory, `${OTHER_COLORS[photometric] ?? `kind ${photometric}`} colours`);
  if (channels === 3 && bits === 8 && type === 'unsigned') return channels;
  throw unreadFeature(directory, "Y'CbCr that is not three samples of 8 bits");
}

export function ordinaryStill(page: Page, unpackers: Unpackers): Still {
  const { samples, notes } = samplesOf(page, channelsShown(page), unpackers);
  return amended(coloredStill(page, samples), {}, notes);
}
