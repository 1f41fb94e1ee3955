/** The pieces that video streams are made of: start-coded units, and AV1's OBUs. */
import { joinBytes, viewOf } from '../../common/numbers';

export interface Unit {
  /** Where its start code or header begins, where its own bytes begin, and where it ends. */
  readonly offset: number;
  readonly start: number;
  readonly end: number;
}

/** The offset of the next 00 00 01, or the data's length. */
function nextStartCode(data: Uint8Array, from: number): number {
  let one = data.indexOf(1, from + 2);
  while (one >= 0 && (data[one - 1] || data[one - 2])) one = data.indexOf(1, one + 3);
  return one < 0 ? data.length : one - 2;
}

export function* startCodedUnits(data: Uint8Array): Generator<Unit> {
  for (let code = nextStartCode(data, 0); code < data.length;) {
    const next = nextStartCode(data, code + 3);
    const withZero = (at: number): number => (at < data.length && data[at - 1] === 0 ? at - 1 : at);
    yield { offset: withZero(code), start: code + 3, end: withZero(next) };
    code = next;
  }
}

export function* lengthPrefixedUnits(data: Uint8Array): Generator<Unit> {
  for (let at = 0; at + 4 < data.length;) {
    const end = at + 4 + viewOf(data).getUint32(at);
    yield { offset: at, start: at + 4, end };
    at = end;
  }
}

/** NAL units without start codes: each follows a 4-byte length, or if the lengths do not add up, one fills the frame. */
export function bareUnits(data: Uint8Array): Unit[] {
  const units = [...lengthPrefixedUnits(data)];
  return units.at(-1)?.end === data.length ? units : [{ offset: 0, start: 0, end: data.length }];
}

const START_CODE = Uint8Array.of(0, 0, 0, 1);

export const withStartCodes = (data: Uint8Array, units: readonly Unit[]): Uint8Array =>
  joinBytes(units.flatMap(({ start, end }) => [START_CODE, data.subarray(start, end)]));

export function* obus(data: Uint8Array): Generator<Unit & { type: number }> {
  for (let offset = 0; offset < data.length;) {
    const hasSize = data[offset] & 2;
    let start = offset + (data[offset] & 4 ? 2 : 1);
    let size = 0;
    for (let scale = 1; hasSize && scale < 2 ** 56; scale *= 128) {
      size += (data[start] & 127) * scale;
      if (!(data[start++] & 128)) break;
    }
    const end = hasSize ? start + size : data.length;
    yield { offset, start, end, type: (data[offset] >> 3) & 15 };
    offset = end;
  }
}
