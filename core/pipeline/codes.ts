/** Bus codes as pads carry them, and the pixel formats that they can become. */
import { hex } from '../common/numbers';
import { BAYER_ORDERS, storageOf } from '../formats/format';
import { BUS_CODES, BUS_PREFIX } from '../formats/media-bus';
import { findFormat } from '../formats/table';
import type { PadFormat } from './graph';

export const UNKNOWN_CODE = 'unknown';

export function codeName(code: number): string {
  if (code === 0) return UNKNOWN_CODE;
  return BUS_CODES.find((bus) => bus.code === code)?.name ?? `0x${hex(code, 4)}`;
}

export const codeNumber = (name: string): number =>
  BUS_CODES.find((bus) => bus.name === name)?.code ?? (Number(name) || 0);

/** Statistics, parameters and a sensor's embedded lines pass through pads too. */
export const isPicture = ({ code, width, height }: PadFormat): boolean =>
  width > 0 && height > 0 && !/^(META|SENSOR_DATA|0x[78]0)/.test(code) && !(height <= 4 && /unknown|FIXED/.test(code));

/** The ids of the formats that it commonly lands in. */
export const usualFormats = (code: string): string[] =>
  BUS_CODES.find(({ name }) => name === code)?.landsIn.map((name) => name.replace(/^([^-]*)/, (id) => id.padEnd(4))) ??
  [];

export type Suitability = 'yes' | 'no' | 'unknown';

/**
 * `suited` is the driver's own word. Without it, `no` is kept for what no receiver does: many convert between YUV and
 * RGB, but none changes a mosaic's order, or makes a mosaic of a colour picture.
 */
export function suitability(code: string, id: string, suited: readonly string[] = []): Suitability {
  if (suited.length > 0) return suited.includes(id) ? 'yes' : 'no';
  if (usualFormats(code).includes(id)) return 'yes';
  const bus = findFormat(BUS_PREFIX + code);
  const format = findFormat(id);
  if (!bus || !format || code === 'FIXED') return 'unknown';
  if (code.startsWith('JPEG')) return 'no';
  const stored = storageOf(format);
  const order = BAYER_ORDERS.find((each) => code.startsWith(`S${each}`));
  if (!order) return format.bayerOrder && !/^Y\d/.test(code) ? 'no' : 'unknown';
  if (stored?.model === 'grey' || format.name.startsWith('RAW_CRU')) return 'unknown';
  if (format.bayerOrder !== order) return 'no';
  // Some receivers widen every depth to 16 bits, and some compress.
  const bits = format.kind === 'raw' ? format.components[0].bits : 16;
  return bits === 16 || code.startsWith(`S${order}${bits}_`) ? 'unknown' : 'no';
}
