import { storageOf } from '../formats/format';
import { formatOf } from '../formats/table';
import { rowBytesOf } from '../formats/layout';
import { withoutUndefined, type Reading, type ReadingChanges } from './reading';

/** Bytes in a row of each plane; none for a compressed format. */
export const rowSizes = ({ format, width }: Reading): number[] =>
  storageOf(formatOf(format))?.planes.map((plane) => rowBytesOf(plane, width)) ?? [];

/**
 * A reading with some parts changed. The old strides stay while the new rows are the same size, as when UYVY is read
 * as YUYV, or are a narrower part of the same format's; otherwise the rows are tight unless the change says more.
 */
export function amend(reading: Reading, changes: ReadingChanges): Reading {
  const given = withoutUndefined(changes);
  const amended = { ...reading, ...given };
  const before = rowSizes(reading);
  const after = rowSizes(amended);
  if (before.join() === after.join()) return amended;
  const isPadded = (reading.strides?.[0] ?? 0) > before[0];
  const keepsFirst = before[0] === after[0] || (isPadded && amended.format === reading.format && after[0] < before[0]);
  const strides = keepsFirst ? reading.strides?.slice(0, 1) : undefined;
  return withoutUndefined({ ...amended, strides, offsets: undefined, ...given });
}
