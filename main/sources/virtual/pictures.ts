/** Makes the bytes of the virtual camera's frames. */
import { JpegEncoder } from '../../../core/codecs/jpeg/encode';
import { Encoding, Quantization } from '../../../core/color/colorimetry';
import { rawFormatOf } from '../../../core/decode/raster';
import { layoutOf } from '../../../core/formats/layout';
import { PatternCanvas } from '../../../core/patterns/canvas';
import type { Lighting } from '../../../core/patterns/lighting';
import type { Band } from '../../../core/patterns/patterns';
import type { Reading } from '../../../core/model/reading';
import { MJPEG } from './modes';

export interface Shot {
  /** How far the pattern has moved. */
  readonly number: number;
  readonly lighting: Lighting;
}

/** The bytes last until the next call. */
export type Develop = (shot: Shot) => Uint8Array;

function jpegDeveloper({ width, height }: Reading, bands: readonly Band[]): Develop {
  const reading = { format: '422P', width, height, quantization: Quantization.full, ycbcrEnc: Encoding.bt601 };
  const canvas = new PatternCanvas(reading, bands);
  const planes = layoutOf(rawFormatOf(reading), reading).planes.map(({ start, stride }, plane) => ({
    data: canvas.data.subarray(start),
    stride,
    width: plane ? Math.ceil(width / 2) : width,
    height,
  }));
  const encoder = new JpegEncoder(planes);
  return ({ number, lighting }) => {
    const { top, bottom } = canvas.draw(number, lighting);
    return encoder.encode(top, bottom);
  };
}

export function developerFor(reading: Reading, bands: readonly Band[]): Develop {
  if (reading.format === MJPEG) return jpegDeveloper(reading, bands);
  const canvas = new PatternCanvas(reading, bands);
  return ({ number, lighting }) => {
    canvas.draw(number, lighting);
    return canvas.data;
  };
}
