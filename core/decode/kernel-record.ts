/** Fills the records that kernels read, by the offsets in a `kernels/records.ts`. */
import { bytesOf } from '../common/numbers';

/** A value for each field of a record, in the type that the kernel loads. */
type Fields<Offsets> = Record<Exclude<keyof Offsets, 'size' | number>, ArrayBufferView>;

export function packRecord<Offsets extends { readonly size: number }>(
  offsets: Offsets,
  fields: Fields<Offsets>,
): Uint8Array<ArrayBuffer> {
  const record = new Uint8Array(offsets.size);
  for (const [name, values] of Object.entries<ArrayBufferView>(fields)) {
    record.set(bytesOf(values), offsets[name as keyof Offsets] as number);
  }
  return record;
}

/** A vector for each number. */
export const fourOfEach = (cells: readonly number[]): Float32Array =>
  Float32Array.from(cells.flatMap((cell) => [cell, cell, cell, cell]));
