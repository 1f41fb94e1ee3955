/** What the samples of an ordinary TIFF page mean. */
import { times } from '../../../common/numbers';
import { pictureNote } from '../../../diagnosis/reports/pictures';
import type { AlphaMode } from '../../../model/reading';
import { argb } from '../../palette';
import { firstChannels, withExtras } from '../extras';
import { fadingPalette, indexedStill, stillOf, type Samples } from '../samples';
import { amended, broken, type Still, type Unpackers } from '../still';
import { pageSamples } from './blocks';
import { jpegSubsampling } from './jpeg-block';
import { Photometric, unreadFeature, type Page } from './page';
import { ycbcrStill } from './ycbcr';

const OTHER_COLORS: Readonly<Partial<Record<number, string>>> = {
  5: 'CMYK',
  8: 'Lab',
  9: 'Lab',
  10: 'Lab',
  32844: 'LogL',
};
/** By the value of ExtraSamples. */
const ALPHAS: Readonly<Partial<Record<number, AlphaMode>>> = { 1: 'premultiplied', 2: 'straight' };

const alphaIn = ({ directory }: Page): AlphaMode | undefined => ALPHAS[directory.whole('ExtraSamples') ?? 0];

export function samplesOf(page: Page, unpackers: Unpackers): Samples {
  const { width, height, channels, type, wordBytes, bits } = page;
  return { width, height, channels, type, wordBytes, data: pageSamples(page, unpackers), white: 2 ** bits - 1 };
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
  if (photometric === Photometric.ycbcr)
    return ycbcrStill({ ...page, subsampling: jpegSubsampling(page) ?? page.subsampling }, still);
  if (photometric === Photometric.logLuv)
    return amended(still, {}, [
      pictureNote('The file is in LogLuv, which loses precision. The samples are converted to RGB.'),
    ]);
  if (photometric === Photometric.palette)
    return amended(still, {}, [pictureNote('The palette is too large to apply, so its indices show as grey.')]);
  if (photometric === Photometric.minIsWhite)
    return amended(still, {}, [pictureNote('In this file 0 is white, so its stored samples show as a negative.')]);
  const alpha = samples.channels % 2 === 0 ? alphaIn(page) : undefined;
  return amended(still, alpha ? { alpha } : {});
}

function channelsShown(page: Page): number {
  const { directory, photometric, channels, bits, type } = page;
  if (photometric === Photometric.palette) return 1;
  if (photometric === Photometric.minIsBlack || photometric === Photometric.minIsWhite) {
    const hasSecond = channels === 2 || (channels > 2 && alphaIn(page) !== undefined);
    // No format pairs samples of 64 bits.
    return hasSecond && bits < 64 ? 2 : 1;
  }
  if (photometric === Photometric.rgb || photometric === Photometric.logLuv) return Math.min(channels, 4);
  if (photometric !== Photometric.ycbcr)
    throw unreadFeature(directory, `${OTHER_COLORS[photometric] ?? `kind ${photometric}`} colours`);
  if (channels === 3 && bits === 8 && type === 'unsigned') return channels;
  throw unreadFeature(directory, "Y'CbCr that is not three samples of 8 bits");
}

export function ordinaryStill(page: Page, unpackers: Unpackers): Still {
  const channels = channelsShown(page);
  const all = samplesOf(page, unpackers);
  return withExtras(page.directory.tiff, coloredStill(page, firstChannels(all, channels)), all, channels);
}
