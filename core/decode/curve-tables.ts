/** Curves from 0 to 1 as tables that the kernels look up. */
import { recent } from '../common/memo';
import type { Pointer, Scratch } from './scratch';

/** Enough entries that the nearest will do, for any curve but the steepest. */
export const LAST_ENTRY = 2 ** 15;

export type TableKind = Float32ArrayConstructor | Uint32ArrayConstructor | Uint8ArrayConstructor;

const known = recent<InstanceType<TableKind>>(12);

/** `name` stands for the curve, so that its table is made once. */
export function putTable(scratch: Scratch, name: string, Table: TableKind, curve: (value: number) => number): Pointer {
  const make = (): InstanceType<TableKind> => new Table(LAST_ENTRY + 1).map((_, entry) => curve(entry / LAST_ENTRY));
  return scratch.put(known(`${Table.name} ${name}`, make));
}
