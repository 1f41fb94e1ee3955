/** One channel as a picture of its own. */
import type { Levels } from '../color/colorimetry';
import { noDataColor } from '../color/colormaps';
import { mapVector, type Vector } from '../color/matrix';
import { hsvToRgb } from '../color/models';
import { packColor } from '../color/pack';
import { clamp } from '../common/numbers';
import { cutRow } from './cut-rows';
import { levelPainter } from './level-painter';
import { tablePainter } from './painters';
import { missingColor } from './plain';
import type { Channel, Raster } from './raster';
import { channelRows, type Job, type RowPainter } from './rows';
import { floatBytes, fullScale, isFloat, isWide } from './sample-types';

export interface ChannelStyle {
  readonly falseColor?: boolean;
  /** The stored values that show as black and as white. */
  readonly window?: readonly [low: number, high: number];
  /** Shows this one bit. */
  readonly bit?: number;
}

/** Dark blue through green to red. */
export const falseColor = (level: number): Vector =>
  mapVector(hsvToRgb([(1 - level) * 0.68, 0.9, 1]), (value) => value * Math.min(1, 0.3 + 4 * level));

const shadeOf = (style: ChannelStyle, level: number): number =>
  packColor(style.falseColor ? falseColor(level) : [level, level, level]);

function windowOf({ format }: Raster, { component }: Channel, style: ChannelStyle): Levels {
  const [low, high] = style.window ?? fullScale(format, component);
  return { zero: low, span: Math.max(high - low, isFloat(format) ? Number.MIN_VALUE : 1) };
}

function bitPainter(job: Job, channel: Channel, bit: number): RowPainter {
  const rows = channelRows(job, channel, 15 - bit);
  const shape = { width: channel.width, bits: 16, key: 'top bit' };
  return tablePainter(job, rows, shape, () => (value) => shadeOf({}, value >> 15));
}

/** `paint`, but for a row that a short buffer ends inside, whose samples go through `colorOf`. */
function withCutRow(job: Job, channel: Channel, paint: RowPainter, colorOf: (value: number) => number): RowPainter {
  return (row, out) => {
    if (paint(row, out)) return true;
    const colors = cutRow(job.raster, channel, row).map((value, x) =>
      value === undefined ? missingColor(x, row) : colorOf(value),
    );
    job.scratch.u32(out, channel.width).set(colors);
    return colors.length > 0;
  };
}

export function channelPainter(job: Job, channel: Channel, style: ChannelStyle): RowPainter {
  const { format } = job.raster;
  const { width } = channel;
  const { bits } = channel.component;
  if (style.bit !== undefined) {
    const bit = Math.min(style.bit, bits - 1);
    const bitOf = (value: number): number =>
      (isFloat(format) ? floatBytes(value, bits)[bit >> 3] >> (bit & 7) : value >> bit) & 1;
    return withCutRow(job, channel, bitPainter(job, channel, bit), (value) => shadeOf({}, bitOf(value)));
  }
  const levels = windowOf(job.raster, channel, style);
  const noData = packColor(noDataColor('grey'));
  const colorAt = (level: number): number => shadeOf(style, clamp(level, 0, 1));
  const colorOf = (value: number): number =>
    Number.isFinite(value) ? colorAt((value - levels.zero) / levels.span) : noData;
  const paint = isWide(format)
    ? levelPainter(job, channel, levels, { key: !!style.falseColor, colorAt, noData })
    : tablePainter(job, channelRows(job, channel, Math.min(0, 16 - bits)), { width, bits, key: style }, () => colorOf);
  return withCutRow(job, channel, paint, colorOf);
}
