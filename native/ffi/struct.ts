/** C structs as plain objects. Offsets are written out, and a test compares each with the system's headers. */
import { fourccCode, fourccText } from '../../core/formats/fourcc';
import { alignUp, times, viewOf } from '../../core/common/numbers';

/** A struct and whatever it points to, in one block of memory that starts at `address`. */
export interface Arena {
  readonly view: DataView;
  readonly address: bigint;
  used: number;
  /** By the offset of each pointer: where its target is, and how many elements that has. */
  readonly targets: Map<number, { at: number; count: number }>;
}

/** What may be left out when writing: any member, at any depth. */
export type Given<T> = T extends Uint8Array | bigint
  ? T
  : T extends (infer E)[]
    ? Given<E>[]
    : T extends object
      ? { [K in keyof T]?: Given<T[K]> }
      : T;

export interface CType<T> {
  readonly size: number;
  readonly members?: Members;
  readonly element?: CType<unknown>;
  read(arena: Arena, at: number): T;
  write(arena: Arena, at: number, value: Given<T>): void;
}

type Members = Record<string, readonly [offset: number, type: CType<unknown>]>;
export type ValueOf<Type> = Type extends CType<infer T> ? T : never;

function scalar<T>(
  size: number,
  read: (view: DataView, at: number) => T,
  write: (view: DataView, at: number, value: T) => void,
): CType<T> {
  return { size, read: ({ view }, at) => read(view, at), write: ({ view }, at, value) => write(view, at, value as T) };
}

export const u8 = scalar(
  1,
  (view, at) => view.getUint8(at),
  (view, at, value) => view.setUint8(at, value),
);
export const u16 = scalar(
  2,
  (view, at) => view.getUint16(at, true),
  (view, at, value) => view.setUint16(at, value, true),
);
export const u32 = scalar(
  4,
  (view, at) => view.getUint32(at, true),
  (view, at, value) => view.setUint32(at, value, true),
);
export const i32 = scalar(
  4,
  (view, at) => view.getInt32(at, true),
  (view, at, value) => view.setInt32(at, value, true),
);
export const i64 = scalar(
  8,
  (view, at) => view.getBigInt64(at, true),
  (view, at, value) => view.setBigInt64(at, value, true),
);
export const fourcc = scalar(
  4,
  (view, at) => fourccText(view.getUint32(at, true)),
  (view, at, value) => view.setUint32(at, fourccCode(value), true),
);

const bytesAt = (view: DataView, at: number, size: number): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset + at, size);

export const untilZero = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).split('\0')[0];

export const text = (size: number): CType<string> =>
  scalar(
    size,
    (view, at) => untilZero(bytesAt(view, at, size)),
    (view, at, value) => new TextEncoder().encodeInto(value, bytesAt(view, at, size - 1)),
  );

/** Members that share an offset make a union: all are read, and only those given are written. */
export function struct<M extends Members>(size: number, members: M): CType<{ [K in keyof M]: ValueOf<M[K][1]> }> {
  const entries = Object.entries(members);
  return {
    size,
    members,
    read(arena, at) {
      const value: Record<string, unknown> = {};
      for (const [name, [offset, type]] of entries) value[name] = type.read(arena, at + offset);
      return value as never;
    },
    write(arena, at, value) {
      for (const [name, [offset, type]] of entries) {
        const member = (value as Record<string, unknown>)[name];
        if (member !== undefined) type.write(arena, at + offset, member);
      }
    },
  };
}

export const array = <T>(element: CType<T>, count: number): CType<T[]> => ({
  size: element.size * count,
  element,
  read: (arena, at) => times(count, (index) => element.read(arena, at + index * element.size)),
  write: (arena, at, values) =>
    values.forEach((value, index) => element.write(arena, at + index * element.size, value)),
});

/** Points to as many elements as were written; reads as none if none were. */
export const pointer = <T>(element: CType<T>): CType<T[]> => ({
  size: 8,
  read(arena, at) {
    const target = arena.targets.get(at);
    return target ? array(element, target.count).read(arena, target.at) : [];
  },
  write(arena, at, values) {
    const target = { at: alignUp(arena.used, 8), count: values.length };
    arena.used = target.at + element.size * target.count;
    arena.targets.set(at, target);
    arena.view.setBigUint64(at, arena.address + BigInt(target.at), true);
    array(element, target.count).write(arena, target.at, values);
  },
});

const arenaIn = (memory: Uint8Array, address: bigint, used: number): Arena => ({
  view: viewOf(memory),
  address,
  used,
  targets: new Map(),
});

/** Writes a value into `memory`, lets `change` work on it there, and reads it back. */
export function roundTrip<T>(
  type: CType<T>,
  value: Given<T>,
  memory: Uint8Array,
  address: bigint,
  change: () => void,
): T {
  const arena = arenaIn(memory, address, type.size);
  try {
    type.write(arena, 0, value);
    change();
    return type.read(arena, 0);
  } finally {
    memory.fill(0, 0, arena.used);
  }
}

/** As `roundTrip`. Nothing else may use `memory` meanwhile. */
export async function roundTripLater<T>(
  type: CType<T>,
  value: Given<T>,
  memory: Uint8Array,
  address: bigint,
  change: () => Promise<void>,
): Promise<T> {
  const arena = arenaIn(memory, address, type.size);
  try {
    type.write(arena, 0, value);
    await change();
    return type.read(arena, 0);
  } finally {
    memory.fill(0, 0, arena.used);
  }
}
