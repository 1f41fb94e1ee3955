/** TIFF's Y'CbCr, whose samples come in units: the luma of a few pixels, then their Cb and Cr. */
import { Encoding, Quantization } from '../../../color/colorimetry';
import { amended, type Still } from '../still';
import { copyRun } from '../words';
import type { Page } from './page';

const PLANAR_FORMATS: Readonly<Partial<Record<string, string>>> = {
  '2x2': 'YU12',
  '2x1': '422P',
  '1x2': 'yuv440p',
  '4x1': '411P',
  '4x4': 'YUV9',
};
const BT709_RED = 0.2126;

/** The bytes of one row of units. */
export const unitRowBytes = ({ blockWidth, subsampling: [across, down] }: Page): number =>
  Math.ceil(blockWidth / across) * (across * down + 2);

/** Three bytes for each pixel of the whole rows, with chroma repeated. */
export function spreadUnits(page: Page, units: Uint8Array, mostRows: number): Uint8Array {
  const [across, down] = page.subsampling;
  const lumaBytes = across * down;
  const rowBytes = unitRowBytes(page);
  const rows = Math.min(mostRows, down * Math.floor(units.length / rowBytes));
  const pixels = new Uint8Array(3 * page.blockWidth * rows);
  for (let y = 0, at = 0; y < rows; y++) {
    for (let x = 0; x < page.blockWidth; x++) {
      const unit = Math.floor(y / down) * rowBytes + Math.floor(x / across) * (lumaBytes + 2);
      pixels[at++] = units[unit + (y % down) * across + (x % across)];
      pixels[at++] = units[unit + lumaBytes];
      pixels[at++] = units[unit + lumaBytes + 1];
    }
  }
  return pixels;
}

function planesOf({ width, height, subsampling: [across, down] }: Page, pixels: Uint8Array): Uint8Array {
  const columns = Math.ceil(width / across);
  const rows = Math.ceil(height / down);
  const data = new Uint8Array(width * height + 2 * columns * rows);
  copyRun({ data: pixels, first: 0, step: 3 }, { data, first: 0, step: 1 }, width * height, 1);
  for (const chroma of [0, 1]) {
    for (let row = 0; row < rows; row++) {
      const from = { data: pixels, first: 3 * row * down * width + 1 + chroma, step: 3 * across };
      copyRun(from, { data, first: width * height + (chroma * rows + row) * columns, step: 1 }, columns, 1);
    }
  }
  return data;
}

/** `spread` has three bytes for each pixel. */
export function ycbcrStill(page: Page, spread: Still): Still {
  const { directory, width, height, subsampling } = page;
  const [black = 0] = directory.numbers('ReferenceBlackWhite', 1);
  const [red = 0] = directory.numbers('YCbCrCoefficients', 1);
  const color = {
    quantization: black > 0 ? Quantization.limited : Quantization.full,
    ycbcrEnc: Math.abs(red - BT709_RED) < 0.01 ? Encoding.bt709 : Encoding.bt601,
  };
  const format = PLANAR_FORMATS[subsampling.join('x')];
  // Planes cannot stop at a row, as a cut picture must.
  if (!format || spread.data.length < 3 * width * height) return amended(spread, { ...color, format: 'YUV3' });
  return amended({ ...spread, data: planesOf(page, spread.data) }, { ...color, format });
}
