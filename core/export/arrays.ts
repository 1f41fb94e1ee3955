/** Stored samples as planes, and as Y4M. */
import { Encoding, Quantization } from '../color/colorimetry';
import { apply, invert } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import { channelOf, type Raster } from '../decode/raster';
import { render } from '../decode/render';
import { sampleGrid, type Samples } from '../decode/rows';
import { isWide } from '../decode/sample-types';
import { unmapped } from '../decode/stretch';
import type { Component, RawFormat } from '../formats/format';
import { bytesOf, gcd } from '../common/numbers';
import { Field } from '../model/v4l2-names';
import { rowMapOf } from '../formats/fields';
import { Failure } from '../model/failure';
import { ascii } from './images';
import { ofRaster, type Encoder, type EncoderOptions } from './kind';

type AnySamples = Uint8Array | Samples;

function arrayFor(format: RawFormat, bits: number, length: number): AnySamples {
  if (isWide(format)) return new Float64Array(length);
  if (bits > 16) return new Uint32Array(length);
  return bits > 8 ? new Uint16Array(length) : new Uint8Array(length);
}

/** A component with its fields in the order shown, at one sample for each `across` × `down` pixels. */
export function resampled(raster: Raster, component: Component, across = 1, down = 1, lost?: number): AnySamples {
  const grid = sampleGrid(raster, channelOf(raster, component), lost);
  const { field, fieldView } = raster.reading;
  const rows = down === component.down ? rowMapOf(grid.height, field, fieldView) : undefined;
  const width = Math.ceil(raster.width / across);
  const height = Math.ceil(raster.height / down);
  const samples = arrayFor(raster.format, component.bits, width * height);
  for (let y = 0; y < height; y++) {
    const from =
      grid.width *
      (rows
        ? rows.storedRow(Math.min(y, rows.height - 1))
        : Math.floor(raster.rows.storedRow(y * down) / component.down));
    if (across === component.across) samples.set(grid.samples.subarray(from, from + width), y * width);
    else
      for (let x = 0; x < width; x++)
        samples[y * width + x] = grid.samples[from + Math.floor((x * across) / component.across)];
  }
  return samples;
}

const Y4M_SUBSAMPLINGS: Partial<Record<string, string>> = { '2x2': '420', '2x1': '422', '1x1': '444', '4x1': '411' };

interface Y4mPlanes {
  readonly kind: string;
  readonly isFullRange: boolean;
  readonly planes: AnySamples[];
}

function storedPlanes(raster: Raster): Y4mPlanes | undefined {
  const { format, colors, color, reading } = raster;
  const [{ bits }, chroma] = colors;
  const isExpressible =
    colors.every((component) => component.bits === bits) && [8, 10, 12, 16].includes(bits) && !reading.toSrgb;
  const isFullRange = color.quantization === Quantization.full;
  if (!isExpressible) return undefined;
  if (format.model === 'grey')
    return { kind: `mono${bits > 8 ? bits : ''}`, isFullRange, planes: [resampled(raster, colors[0])] };
  if (format.model !== 'ycbcr' || colors.length < 3) return undefined;
  const name = Y4M_SUBSAMPLINGS[`${chroma.across}x${chroma.down}`];
  const planes = colors.map((component, index) => {
    const { across, down } = name ? component : { across: 1, down: 1 };
    // Chroma that a short frame lacks is grey, as in the picture.
    return resampled(raster, component, across, down, index > 0 ? 2 ** (bits - 1) : 0);
  });
  return { kind: (name ?? '444') + (bits > 8 ? `p${bits}` : name === '420' ? 'mpeg2' : ''), isFullRange, planes };
}

/** For what Y4M cannot hold as stored: the colours shown, as full-range BT.601. */
function convertedPlanes(raster: Raster): Y4mPlanes {
  const { data } = render(raster);
  const matrix = invert(ycbcrMatrix(Encoding.bt601));
  const planes = [0, 1, 2].map(() => new Uint8ClampedArray(data.length / 4));
  for (let at = 0; at < data.length; at += 4) {
    apply(matrix, [data[at], data[at + 1], data[at + 2]]).forEach(
      (value, index) => (planes[index][at / 4] = value + (index && 128)),
    );
  }
  return { kind: '444', isFullRange: true, planes: planes.map(bytesOf) };
}

function rateFraction(fps: number): string {
  const isNtsc = Math.abs(fps * 1.001 - Math.round(fps * 1.001)) < 0.001 && !Number.isInteger(fps);
  const [top, bottom] = isNtsc ? [Math.round(fps * 1.001) * 1000, 1001] : [Math.round(fps * 1000), 1000];
  return `${top / gcd(top, bottom)}:${bottom / gcd(top, bottom)}`;
}

function y4mFrame(raster: Raster, fps = 30): { header: string; parts: Uint8Array[] } {
  if (isWide(raster.format)) {
    const cause = `Y4M holds unsigned samples of up to 16 bits, which ${raster.format.id}'s are not`;
    throw new Failure('unsupported', cause, 'export npy to keep their values, or png with --depth 16 for the picture');
  }
  const { kind, isFullRange, planes } = storedPlanes(raster) ?? convertedPlanes(unmapped(raster));
  const { field = 0, fieldView = 'weave' } = raster.reading;
  const order = {
    [Field.interlaced]: 't',
    [Field.interlacedTb]: 't',
    [Field.seqTb]: 't',
    [Field.interlacedBt]: 'b',
    [Field.seqBt]: 'b',
  }[field];
  const tags = [
    `W${raster.width}`,
    `H${raster.height}`,
    `F${rateFraction(fps)}`,
    `I${(fieldView === 'weave' && order) || 'p'}`,
    'A1:1',
    `C${kind}`,
  ];
  return {
    header: `YUV4MPEG2 ${tags.join(' ')} XCOLORRANGE=${isFullRange ? 'FULL' : 'LIMITED'}\n`,
    parts: [ascii('FRAME\n'), ...planes.map(bytesOf)],
  };
}

export function y4mEncoder({ fps }: EncoderOptions): Encoder {
  let written: string | undefined;
  return ofRaster((raster) => {
    const { header, parts } = y4mFrame(raster, fps);
    if (written === header) return parts;
    if (written)
      throw new Failure(
        'unsupported',
        'The size or format changes part-way, which Y4M cannot hold',
        'export each stretch apart, with --frames',
      );
    written = header;
    return [ascii(header), ...parts];
  });
}
