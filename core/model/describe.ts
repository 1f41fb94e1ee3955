/** A reading in words and numbers, for `info` and for reports. */
import { resolveColor, Quantization, type ResolvedColor } from '../color/colorimetry';
import { storageOf, type ColorModel } from '../formats/format';
import { layoutOf, planeName } from '../formats/layout';
import { formatOf } from '../formats/table';
import type { Reading } from './reading';
import { COLORSPACES, HSV_ENCODINGS, labelOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from './v4l2-names';

export interface PlaneFacts {
  readonly name: string;
  readonly offset: number;
  readonly stride: number;
  readonly rowBytes: number;
  readonly lines: number;
  readonly bytes: number;
}

export function planeFacts(reading: Reading, buffers?: readonly number[]): PlaneFacts[] {
  const format = storageOf(formatOf(reading.format));
  return (format ? layoutOf(format, reading, buffers).planes : []).map(
    ({ plane, start, stride, rowBytes, lines, size }) => ({
      name: planeName(plane),
      offset: start,
      stride,
      rowBytes,
      lines,
      bytes: size,
    }),
  );
}

/** For a compressed format, the model that it most likely decodes to. */
export function modelOf({ format: id }: Reading): ColorModel {
  const format = formatOf(id);
  if (format.kind === 'raw') return format.model;
  return format.bayerOrder
    ? 'bayer'
    : (format.storage?.model ?? (['se401', 'hextile'].includes(format.codec) ? 'rgb' : 'ycbcr'));
}

export function colorOf(reading: Reading): ResolvedColor {
  const format = formatOf(reading.format);
  const isJpeg = format.kind === 'coded' && ['jpeg', 'aspeed', 'ov511', 'ov518', 'pixart'].includes(format.codec);
  return resolveColor(
    { ...reading, quantization: reading.quantization || (isJpeg ? Quantization.full : 0) },
    modelOf(reading),
  );
}

/** What decides the colours before any conversion: `BT.601, limited range`. */
export function encodingText(reading: Reading): string {
  const model = modelOf(reading);
  const color = colorOf(reading);
  const range = labelOf(QUANTIZATIONS, color.quantization).toLowerCase();
  if (model === 'bayer') return `${reading.bayerOrder ?? formatOf(reading.format).bayerOrder} mosaic`;
  if (model === 'hsv') return `HSV, ${labelOf(HSV_ENCODINGS, color.hsvEnc)}`;
  return `${model === 'ycbcr' ? labelOf(YCBCR_ENCODINGS, color.ycbcrEnc) : { rgb: 'RGB', grey: 'Grey', indexed: 'Palette' }[model]}, ${range}`;
}

export function colorspaceText(reading: Reading): string {
  const { colorspace, xferFunc } = colorOf(reading);
  return `${labelOf(COLORSPACES, colorspace)} colourspace, ${labelOf(XFER_FUNCS, xferFunc)} transfer`;
}
