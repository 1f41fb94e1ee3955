/** The controls of extension units: blocks of bytes that mean something only to the camera's maker. */
import { Failure } from '../model/failure';
import { grouped, hex } from '../common/numbers';

export interface UnitAddress {
  readonly unit: number;
  readonly selector: number;
}

/** Its values are bytes in hex, in the order in which they are sent, or null where they were not read. */
export interface UnitControl extends UnitAddress {
  /** Like `xu.4.2`. */
  readonly name: string;
  readonly label: string;
  readonly group: string;
  readonly type: 'bytes';
  readonly guid: string;
  readonly size: number | null;
  readonly value: string | null;
  readonly min: string | null;
  readonly max: string | null;
  readonly step: string | null;
  readonly default: string | null;
  readonly flags: readonly string[];
  readonly problem?: string;
}

export interface UnitSetting extends UnitAddress {
  readonly bytes: Uint8Array;
}

export const unitControlName = ({ unit, selector }: UnitAddress): string => `xu.${unit}.${selector}`;

export const hexOf = (bytes: Iterable<number>): string => [...bytes].map((byte) => hex(byte, 2).toLowerCase()).join('');

/** UVC gives a control's length in 16 bits. */
export const LONGEST_UNIT_VALUE = 65_535;

/** Nothing is padded or guessed, since a wrong value can harm the camera. */
export function parseHexBytes(text: string): Uint8Array {
  const groups = text.trim().split(/[\s:,]+/);
  if (groups.some((group) => /^0x[\da-f]{3,}$/i.test(group))) {
    const remedy = 'leave out the 0x and give them in the order in which they are sent, so 0x012c as 2c01';
    throw new Failure('usage', `"${text}" is a number, and the order of its bytes is not clear`, remedy);
  }
  if (!groups.every((group) => /^(0x)?([\da-f]{2})+$/i.test(group))) {
    throw new Failure('usage', `"${text}" is not bytes in hex`, 'give two digits for each byte, like 01 or 2c01');
  }
  const pairs = groups.join('').replace(/0x/gi, '').match(/../g) ?? [];
  if (pairs.length > LONGEST_UNIT_VALUE) {
    const cause = `The value has over ${grouped(LONGEST_UNIT_VALUE)} bytes, which no control can take`;
    throw new Failure('usage', cause, 'list the controls with --units to see its length');
  }
  return Uint8Array.from(pairs, (pair) => parseInt(pair, 16));
}

export const isUnitSetting = (text: string): boolean => text.startsWith('xu.');

export function parseUnitSetting(text: string): UnitSetting {
  const [, unit, selector, value] = /^xu\.(\d{1,3})\.(\d{1,3})=(.*)$/s.exec(text) ?? [];
  if (!unit) {
    const remedy = 'write it like xu.4.2=2c01, with the unit and the selector in decimal';
    throw new Failure('usage', `"${text}" is not a setting of an extension unit`, remedy);
  }
  return { unit: Number(unit), selector: Number(selector), bytes: parseHexBytes(value) };
}

/** Like "0a00 to e803, default 2c01". */
export function limitsText({ min, max, default: initial }: UnitControl): string {
  const range = min !== null && max !== null && min !== max && `${min} to ${max}`;
  return [range, initial !== null && `default ${initial}`].filter(Boolean).join(', ');
}
