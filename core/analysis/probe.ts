/** One pixel, from its bytes to its colour. */
import { mapVector, type Vector } from '../color/matrix';
import { levelsFor, plainDecoder, type Steps } from '../decode/plain';
import { heldEnd, type Raster } from '../decode/raster';
import { sampleText } from '../decode/sample-types';
import { sampleReader } from '../decode/samples';
import { developmentOf } from '../decode/sensor';
import { stretchOf, withStretchFitted } from '../decode/stretch';
import { Failure } from '../model/failure';
import { bitsOf, samplesInByte, type Rect, type StoredBits } from '../formats/byte-map';
import { bayerChannelAt, type RawFormat } from '../formats/format';
import { hex } from '../common/numbers';
import { COLORSPACES, HSV_ENCODINGS, labelOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../model/v4l2-names';

export interface ProbedSample {
  readonly component: string;
  /** For a mosaic: R, Gr, Gb or B. */
  readonly channel?: string;
  /** Null where the frame is too short to hold it. */
  readonly value: number | null;
  /** The value in its fewest digits. It also tells `NaN` and `Infinity`, which JSON has as null, from `missing`. */
  readonly text: string;
  readonly hex: string;
  readonly bits: number;
  readonly plane: number;
  /** Of its first byte, from the frame's start. */
  readonly offset: number;
  /** Its bits, least significant first, each with the whole byte that holds them. */
  readonly bytes: readonly (StoredBits & { readonly byte: number | null })[];
}

export interface Probe {
  readonly x: number;
  readonly y: number;
  /** Null for a pixel that the frame lacks. */
  readonly rgb: Vector | null;
  readonly alpha: number;
  /** Present for a depth of zero, a NaN or an infinity that is shown as "no data". */
  readonly noData?: true;
  readonly samples: readonly ProbedSample[];
  /** Each step on the way, as fractions. */
  readonly steps: readonly { readonly name: string; readonly values: Vector }[];
}

function lastSteps({ reading }: Raster, { linear, unmapped, isNoData, rgb }: Steps): Probe['steps'] {
  if (isNoData) return [{ name: 'Shown, no data', values: rgb }];
  const how = linear ? 'encoded' : 'clipped';
  if (!unmapped) return [{ name: `Shown, ${how}`, values: rgb }];
  return [
    { name: `Grey, ${how}`, values: unmapped },
    { name: `Shown, ${reading.colormap}`, values: rgb },
  ];
}

function namedSteps(raster: Raster, steps: Steps): Probe['steps'] {
  const { format, color, reading } = raster;
  const stretch = stretchOf(raster);
  const { zero, span } = levelsFor(raster, raster.colors[0]);
  const named = labelOf(QUANTIZATIONS, color.quantization).toLowerCase();
  const range = format.sampleType ? `from ${zero} to ${zero + span}` : named;
  const levels = {
    ycbcr: `Y'CbCr, ${range}`,
    rgb: `R'G'B', ${range}`,
    grey: stretch ? `Level, stretched from ${stretch[0]} to ${stretch[1]}` : `Level, ${range}`,
    hsv: `HSV, ${labelOf(HSV_ENCODINGS, color.hsvEnc)}`,
    bayer: `Mosaic, ${reading.bayerView ?? 'bilinear'}`,
    indexed: 'Palette entry',
  }[format.model];
  const encoded = format.model === 'ycbcr' ? `R'G'B', ${labelOf(YCBCR_ENCODINGS, color.ycbcrEnc)}` : "R'G'B'";
  const linear = reading.develop
    ? `White balanced${developmentOf(raster)?.matrix ? ', through the colour matrix' : ''}`
    : `Linear sRGB, from ${labelOf(XFER_FUNCS, color.xferFunc)} and ${labelOf(COLORSPACES, color.colorspace)}`;
  if (steps.isNoData && format.sampleType) return lastSteps(raster, steps);
  return [
    { name: levels, values: steps.levels },
    ...(steps.encoded === steps.levels ? [] : [{ name: encoded, values: steps.encoded }]),
    ...(steps.linear ? [{ name: linear, values: steps.linear }] : []),
    ...lastSteps(raster, steps),
  ];
}

export function probe(raster: Raster, x: number, y: number): Probe {
  const { width, height, format, layout, bayerOrder, picture } = raster;
  if (x < 0 || y < 0 || x >= width || y >= height) {
    throw new Failure(
      'impossible-reading',
      `Pixel ${x},${y} is outside the ${width}x${height} picture`,
      `give 0,0 to ${width - 1},${height - 1}`,
    );
  }
  const row = raster.rows.storedRow(y);
  const read = sampleReader(raster);
  const channel = bayerOrder && bayerChannelAt(bayerOrder, x, row);
  const samples = format.components.map((component) => {
    const bytes = bitsOf(layout, component, x, row).map((bits) => ({
      ...bits,
      byte: bits.offset < heldEnd(raster, component.plane) ? picture.data[bits.offset] : null,
    }));
    const offset = Math.min(...bytes.map((bits) => bits.offset));
    const value = read(component, x, row) ?? null;
    return {
      component: channel?.[0] ?? component.name,
      channel,
      value,
      text: value === null ? 'missing' : sampleText(format, component, value),
      hex: value === null ? '' : hexOf(format, value, component.bits, bytes),
      bits: component.bits,
      plane: component.plane,
      offset,
      bytes,
    };
  });
  const fitted = withStretchFitted(raster);
  const steps = plainDecoder(fitted, read)(x, y);
  const rgb = steps ? mapVector(steps.rgb, (value) => Math.round(255 * value)) : null;
  return {
    x,
    y,
    rgb,
    alpha: Math.round(255 * (steps?.alpha ?? 1)),
    ...(steps?.isNoData && { noData: true }),
    samples,
    steps: steps ? namedSteps(fitted, steps) : [],
  };
}

/** Like `0x1F40[7:6] 0x1F41`: the bytes of a sample, with the bits where it has only some. */
export const placesText = ({ bytes }: ProbedSample): string =>
  bytes
    .map(({ offset, bit, bits }) => `0x${hex(offset, 4)}${bits === 8 ? '' : `[${bit + bits - 1}:${bit}]`}`)
    .join(' ');

/** A sample's bits in hex. For a float or a negative number, they are not its value's digits. */
function hexOf({ sampleType }: RawFormat, value: number, bits: number, bytes: ProbedSample['bytes']): string {
  if (!sampleType) return hex(value, Math.ceil(bits / 4));
  return bytes.reduce((text, { byte }) => hex(byte ?? 0, 2) + text, '');
}

/** The pixels, as shown, that a byte helps to make. */
export function pixelsOfByte(raster: Raster, offset: number): Rect[] {
  return samplesInByte(raster.format, raster.layout, raster.reading, offset).flatMap(({ pixels }) => {
    const rows = Array.from({ length: pixels.height }, (_, row) => raster.rows.shownRows(pixels.y + row)).flat();
    const isBlock = rows.every((y, index) => y === rows[0] + index);
    return isBlock && rows.length > 0
      ? [{ ...pixels, y: rows[0], height: rows.length }]
      : rows.map((y) => ({ ...pixels, y, height: 1 }));
  });
}
