/** A region's brightness, row by row, from any format: luma, luminance, grey, or a whole mosaic. */
import { samplesWithin } from '../../analysis/samples-within';
import { levelsOf, Xfer, type Levels } from '../../color/colorimetry';
import { A_LAW, transferOf, type Transfer } from '../../color/transfer';
import { recent } from '../../common/memo';
import { channelOf, takesLevels, whiteLevel, type Raster } from '../../decode/raster';
import { exactRows, startJob, type Samples } from '../../decode/rows';
import { isFloat, isWide } from '../../decode/sample-types';
import { isDepth } from '../../decode/stretch';
import { lacksRows, notLight, tooSmall } from '../../diagnosis/measuring/light';
import type { Rect } from '../../formats/byte-map';
import type { Component } from '../../formats/format';
import type { Circumstances } from '../measurement';

/** What is known of a region's values, which run from 0 for black to 1 for white. */
export interface LightScale {
  /** In the picture's pixels. */
  readonly region: Rect;
  readonly width: number;
  readonly height: number;
  /** Of a mosaic: green is where column + row has this parity. */
  readonly greenParity?: number;
  /** The transfer function that was undone. */
  readonly xferFunc: number;
  /** Values at or beyond these are clipped. */
  readonly floor: number;
  readonly ceiling: number;
  /** How many stored values lie between two levels. */
  stepsBetween(low: number, high: number): number;
}

export interface LightRows extends LightScale {
  /** It lasts until the next call, or until anything else is decoded. */
  readonly row: (y: number) => Float32Array;
}

const FEWEST_PIXELS = 16;
const LUMINANCE: Partial<Record<string, number>> = { R: 0.213, G: 0.715, B: 0.072 };
/** Many sensors stop a few values short of their format's highest. */
const NEARLY_WHITE = 0.995;
const MOST_TABLED_BITS = 16;
const FLOAT_STEPS = 2 ** 16;

const knownTables = recent<Float32Array>(8);

/** Grey and floats are taken for linear, unless something says otherwise. */
function xferOf({ format, reading, color }: Raster, isCompressed: boolean): number {
  if (format.model === 'bayer') return Xfer.none;
  const isRaw = isFloat(format) || (format.model === 'grey' && !isCompressed);
  return isRaw && !reading.xferFunc ? Xfer.none : color.xferFunc;
}

function levelsIn(raster: Raster, { name, bits }: Component): Levels {
  const { format, reading, color } = raster;
  const isPlainGrey = format.model === 'grey' && !isWide(format) && !reading.blackLevel && !reading.whiteLevel;
  if (!takesLevels(format) || isPlainGrey) return levelsOf(color, format.model, name, bits);
  const zero = reading.blackLevel ?? 0;
  return { zero, span: whiteLevel(raster) - zero };
}

/** Gives what adds a component's part of the light to a row. */
function adderFor(
  raster: Raster,
  component: Component,
  xferFunc: number,
  weight: number,
): (samples: Samples, from: number, row: Float32Array) => void {
  const { format } = raster;
  const { zero, span } = levelsIn(raster, component);
  const { toLinear }: Pick<Transfer, 'toLinear'> = xferFunc === Xfer.none ? { toLinear: Number } : transferOf(xferFunc);
  const expand = format.curve ? (stored: number): number => 1023 * A_LAW.toLinear(stored / 255) : Number;
  const lightOf = (stored: number): number => weight * toLinear((expand(stored) - zero) / span);
  if (isWide(format) || component.bits > MOST_TABLED_BITS) {
    return (samples, from, row) => {
      for (let x = 0; x < row.length; x++)
        row[x] += Number.isFinite(samples[from + x]) ? lightOf(samples[from + x]) : 0;
    };
  }
  const key = [format.curve, component.bits, zero, span, xferFunc, weight].join();
  const table = knownTables(key, () => new Float32Array(2 ** component.bits).map((_, stored) => lightOf(stored)));
  return (samples, from, row) => {
    for (let x = 0; x < row.length; x++) row[x] += table[samples[from + x]];
  };
}

/** In linear light, unless `keepsCurve`. */
export function lightRows(raster: Raster, circumstances: Circumstances, keepsCurve = false): LightRows {
  const { format, colors, bayerOrder } = raster;
  const { region = { x: 0, y: 0, width: raster.width, height: raster.height }, isCompressed = false } = circumstances;
  if (format.model === 'hsv' || format.model === 'indexed' || isDepth(raster)) throw notLight(format.id);
  const components = format.model === 'rgb' ? colors : [colors.find(({ name }) => name === 'Y') ?? colors[0]];
  const { from, to, rows } = samplesWithin(raster, channelOf(raster, components[0]), region);
  if (Math.min(to - from, rows.length) < FEWEST_PIXELS) throw tooSmall(FEWEST_PIXELS);

  const xferFunc = keepsCurve ? Xfer.none : xferOf(raster, isCompressed);
  const job = startJob(raster);
  const parts = components.map((component) => ({
    read: exactRows(job, channelOf(raster, component)),
    add: adderFor(raster, component, xferFunc, components.length > 1 ? (LUMINANCE[component.name] ?? 0) : 1),
  }));
  const { zero, span } = levelsIn(raster, components[components.length >> 1]);
  const { toLinear, fromLinear } = transferOf(xferFunc);
  const values = new Float32Array(to - from);
  const canClip = !isFloat(format);
  return {
    region,
    width: values.length,
    height: rows.length,
    greenParity: bayerOrder && (bayerOrder.indexOf('G') + from + rows[0]) % 2,
    xferFunc,
    floor: canClip ? toLinear((0.5 - (takesLevels(format) ? zero : 0)) / span) : -Infinity,
    ceiling: canClip ? toLinear(NEARLY_WHITE) : Infinity,
    stepsBetween: (low, high) => (canClip ? span : FLOAT_STEPS) * (fromLinear(high) - fromLinear(low)),
    row(y) {
      values.fill(0);
      for (const { read, add } of parts) {
        const samples = read(rows[y]);
        if (!samples) throw lacksRows();
        add(samples, from, values);
      }
      return values;
    },
  };
}
