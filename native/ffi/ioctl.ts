/** Writing down ioctls and their structs. */
import { u32, type CType } from './struct';

/** Neighbouring 32-bit members. */
export const words = <Name extends string>(
  start: number,
  ...names: Name[]
): Record<Name, readonly [number, CType<number>]> =>
  Object.fromEntries(names.map((name, index) => [name, [start + 4 * index, u32]])) as never;

export const WRITE = 1;
export const READ = 2;
export const BOTH = 3;

export function ioctl<T>(
  direction: number,
  number: number,
  type: CType<T>,
  cName: string,
  family = 'V',
): { request: number; type: CType<T>; cName: string } {
  const request = (direction << 30) | (type.size << 16) | (family.charCodeAt(0) << 8) | number;
  return { request: request >>> 0, type, cName };
}
