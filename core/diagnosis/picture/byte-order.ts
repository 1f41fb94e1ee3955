/** Packed formats whose bytes are the other way round. */
import { rawFormatOf, type Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import { typedName } from '../../formats/names';
import type { Check } from '../check';
import { firstPlaneBytes, planeCost } from './first-plane';
import { isColourless, repeatsSamples } from './looks';
import type { PictureSubject } from './subject';

const BYTE_SWAPPED: Partial<Record<string, string>> = {
  YUYV: 'UYVY',
  UYVY: 'YUYV',
  YVYU: 'VYUY',
  VYUY: 'YVYU',
  RGBP: 'RGBR',
  RGBR: 'RGBP',
};

function byteOrderFindings(raster: Raster): Finding[] {
  const format = BYTE_SWAPPED[raster.format.id];
  if (!format || isColourless(raster)) return [];
  const [{ plane, stride, rowBytes }] = raster.layout.planes;
  const [own, swapped] = [plane, rawFormatOf({ ...raster.reading, format }).planes[0]].map((model) =>
    planeCost(firstPlaneBytes(raster), model, stride, rowBytes),
  );
  if (swapped > 0.95 * own) return [];
  const what = raster.format.model === 'rgb' ? "Each pixel's two bytes are" : 'Luma and chroma bytes are';
  const message = `${what} swapped: read as ${typedName(format)}, the picture is ${Math.round(100 * (1 - swapped / own))}% smoother.`;
  // A few flat colours are as smooth in either order of RGB565.
  const isSure = swapped < 0.9 * own && !(raster.format.model === 'rgb' && repeatsSamples(raster));
  return [
    finding(isSure ? 'error' : 'warning', 'swapped-bytes', message, {
      mend: { format },
      confidence: 'likely',
    }),
  ];
}

export const byteOrderCheck: Check<PictureSubject> = {
  codes: {
    'swapped-bytes':
      'Each pair of bytes is the other way round: UYVY read as YUYV, which looks green and magenta, or RGB565 of the other endianness.',
  },
  run: ({ raster }) => byteOrderFindings(raster),
};
