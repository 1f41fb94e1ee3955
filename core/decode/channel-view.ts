/** One channel as a picture of its own. */
import { mapVector, type Vector } from '../color/matrix';
import { hsvToRgb } from '../color/models';
import { clamp } from '../common/numbers';
import type { RowPainter } from './fixed-point';
import { packColor, tablePainter } from './painters';
import type { Channel } from './raster';
import { channelRows, type Job } from './rows';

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

export function channelPainter(job: Job, channel: Channel, style: ChannelStyle): RowPainter {
  const { width, component } = channel;
  if (style.bit !== undefined) {
    const bit = Math.min(style.bit, component.bits - 1);
    const rows = channelRows(job, channel, 15 - bit);
    return tablePainter(
      job,
      rows,
      { width, bits: 16, key: 'top bit' },
      () => (value) => packColor(value >> 15 ? [1, 1, 1] : [0, 0, 0]),
    );
  }
  const [low, high] = style.window ?? [0, 2 ** component.bits - 1];
  const rows = channelRows(job, channel, Math.min(0, 16 - component.bits));
  return tablePainter(job, rows, { width, bits: component.bits, key: style }, () => (value) => {
    const level = clamp((value - low) / Math.max(1, high - low), 0, 1);
    return packColor(style.falseColor ? falseColor(level) : [level, level, level]);
  });
}
