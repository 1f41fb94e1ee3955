/** Waveforms and the vectorscope, as small images of how many pixels fall on each spot. */
import { apply, dot, invert, type Vector } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import { cutRow } from '../decode/cut-rows';
import { channelsOf, type Raster } from '../decode/raster';
import { render, type Rgba } from '../decode/render';
import { exactRows, startJob } from '../decode/rows';
import { clamp } from '../common/numbers';

export type ScopeKind = 'waveform' | 'parade' | 'vectorscope';

const SAMPLED = { width: 480, height: 270 };
const TINTS: Vector[] = [
  [255, 90, 90],
  [90, 230, 110],
  [100, 150, 255],
];

/** Brightness follows the logarithm of the count, so that a single pixel still shows. */
function glow(counts: Uint32Array, width: number, tintAt: (x: number, y: number) => Vector): Rgba {
  const data = new Uint8ClampedArray(4 * counts.length);
  counts.forEach(
    (count, at) =>
      count && data.set([...tintAt(at % width, Math.floor(at / width)), 110 + 28 * Math.log2(count)], 4 * at),
  );
  return { width, height: counts.length / width, data };
}

/** Where a colour lands on the vectorscope: Cb to the right and Cr up, from 0 to 1. */
export function vectorPlace(encoding: number): (rgb: Vector) => [number, number] {
  const [, cb, cr] = invert(ycbcrMatrix(encoding));
  return (rgb) => [0.5 + dot(cb, rgb), 0.5 - dot(cr, rgb)];
}

/** `height` is that of the place it is shown in, since shrinking it afterwards would lose thin traces. */
export function scope(raster: Raster, kind: ScopeKind, height: number): Rgba {
  const levels = clamp(Math.round(height), 16, 256);
  const step = (share: number): number => Math.round((levels - 1) * share);
  const { width, data } = render(raster, { within: SAMPLED });
  const matrix = ycbcrMatrix(raster.color.ycbcrEnc);
  const [luma] = invert(matrix);
  const place = vectorPlace(raster.color.ycbcrEnc);
  const across = { waveform: width, parade: 3 * width, vectorscope: levels }[kind];
  const counts = new Uint32Array(across * levels);
  for (let at = 0; at < data.length; at += 4) {
    const x = (at / 4) % width;
    const rgb = [data[at] / 255, data[at + 1] / 255, data[at + 2] / 255] as const;
    if (kind === 'waveform') counts[step(1 - dot(luma, rgb)) * across + x]++;
    else if (kind === 'parade')
      for (let index = 0; index < 3; index++) counts[step(1 - rgb[index]) * across + index * width + x]++;
    else {
      const [u, v] = place(rgb);
      counts[step(v) * across + step(u)]++;
    }
  }
  if (kind === 'vectorscope')
    return glow(counts, across, (x, y) => apply(matrix, [200, 128 * (x / levels - 0.5), 128 * (0.5 - y / levels)]));
  return glow(counts, across, (x) => (kind === 'parade' ? TINTS[Math.floor(x / width)] : [200, 240, 205]));
}

export interface Profile {
  readonly name: string;
  /** The stored sample that serves each pixel of the row; NaN where there is none, or it is infinite. */
  readonly values: Float64Array;
}

export function lineProfile(raster: Raster, y: number): Profile[] {
  return channelsOf(raster).map((channel) => {
    const row = Math.min(channel.height - 1, Math.floor(raster.rows.storedRow(y) / channel.down));
    const samples = exactRows(startJob(raster), channel)(row) ?? cutRow(raster, channel, row);
    const values = new Float64Array(raster.width).map((_, x) => {
      const value = samples[Math.min(channel.width - 1, Math.floor(x / channel.across))] ?? NaN;
      return Number.isFinite(value) ? value : NaN;
    });
    return { name: channel.name, values };
  });
}
