/** Lists, reads and sets a node's controls. */
import { Failure } from '../core/failure';
import { hex, times, viewOf } from '../core/numbers';
import type { Control, ControlType, ControlValue } from '../core/source';
import type { Handle } from './device';
import { errnoOf } from './kernel';
import { untilZero } from './struct';
import { V4L2, type Answer, type Argument } from './videodev';

type Query = Answer<'QUERY_EXT_CTRL'>;

const CLASS_TYPE = 6;
const TYPES: Partial<Record<number, ControlType>> = {
  1: 'int',
  2: 'bool',
  3: 'menu',
  4: 'button',
  5: 'int64',
  7: 'str',
  8: 'bitmask',
  9: 'intmenu',
};
const UNSIGNED_ARRAYS = [0x100, 0x101, 0x102];
const FLAGS = [
  'disabled',
  'grabbed',
  'read-only',
  'update',
  'inactive',
  'slider',
  'write-only',
  'volatile',
  'has-payload',
  'execute-on-write',
  'modify-layout',
];
const [MOST_CONTROLS, LONGEST_MENU, LARGEST_PAYLOAD] = [2048, 1024, 2 ** 16];

function oldQuery(handle: Handle, id: number): Query | undefined {
  const old = handle.optional('QUERYCTRL', { id });
  const wide = old && {
    minimum: BigInt(old.minimum),
    maximum: BigInt(old.maximum),
    step: BigInt(old.step),
    default_value: BigInt(old.default_value),
  };
  return old && wide && { ...old, ...wide, elem_size: 4, elems: 1, nr_of_dims: 0 };
}

function queries(handle: Handle): Query[] {
  const walk = (next: (after: number) => Query | undefined): Query[] => {
    const found: Query[] = [];
    for (
      let query = next(0);
      query && found.length < MOST_CONTROLS && query.id !== found.at(-1)?.id;
      query = next(query.id)
    )
      found.push(query);
    return found;
  };
  const ways = [
    () =>
      walk((id) =>
        handle.optional('QUERY_EXT_CTRL', { id: (id | V4L2.CTRL_FLAG_NEXT_CTRL | V4L2.CTRL_FLAG_NEXT_COMPOUND) >>> 0 }),
      ),
    () => walk((id) => oldQuery(handle, (id | V4L2.CTRL_FLAG_NEXT_CTRL) >>> 0)),
    () => [
      ...times(48, (index) => oldQuery(handle, V4L2.CID_BASE + index) ?? []).flat(),
      ...walk((id) => oldQuery(handle, id ? id + 1 : V4L2.CID_PRIVATE_BASE)),
    ],
  ];
  return ways.reduce<Query[]>((found, way) => (found.length > 0 ? found : way()), []);
}

const plain = (value: bigint): number | string => (Number.isSafeInteger(Number(value)) ? Number(value) : String(value));

function typeOf({ type, nr_of_dims }: Query): ControlType {
  const isNumeric = UNSIGNED_ARRAYS.includes(type) || (nr_of_dims > 0 && [1, 2, 5].includes(type));
  return isNumeric ? 'array' : (nr_of_dims === 0 && TYPES[type]) || 'compound';
}

function elementsOf(bytes: Uint8Array, { type, elems, elem_size: size }: Query): number[] {
  const view = viewOf(bytes);
  const word = (at: number): number =>
    UNSIGNED_ARRAYS.includes(type) ? view.getUint32(at, true) : view.getInt32(at, true);
  return times(elems, (index) =>
    size === 8
      ? Number(view.getBigInt64(8 * index, true))
      : size === 4
        ? word(4 * index)
        : size === 2
          ? view.getUint16(2 * index, true)
          : bytes[index],
  );
}

/** Null for one that cannot be read now, such as a button. */
function valueOf(handle: Handle, query: Query): ControlValue {
  const { id, flags, elems, elem_size } = query;
  const [type, size] = [typeOf(query), flags & V4L2.CTRL_FLAG_HAS_PAYLOAD ? elems * elem_size : 0];
  if (type === 'button' || size > LARGEST_PAYLOAD) return null;
  try {
    const asked = { id, size, p_u8: size ? times(size, () => 0) : undefined };
    const got = handle.optional('G_EXT_CTRLS', { count: 1, controls: [asked] })?.controls[0];
    if (got && size)
      return type === 'str'
        ? untilZero(Uint8Array.from(got.p_u8))
        : type === 'array'
          ? elementsOf(Uint8Array.from(got.p_u8), query)
          : got.p_u8;
    if (got && type === 'int64') return plain(got.value64);
    const { value } = got ?? handle.call('G_CTRL', { id });
    return type === 'bitmask' ? value >>> 0 : value;
  } catch (error) {
    if (errnoOf(error) === 'ENODEV') throw error;
    return null;
  }
}

function menuOf(handle: Handle, query: Query): Control['menu'] {
  const type = typeOf(query);
  if (type !== 'menu' && type !== 'intmenu') return undefined;
  return times(
    Math.min(LONGEST_MENU, Number(query.maximum - query.minimum) + 1),
    (step) => Number(query.minimum) + step,
  ).flatMap((index) => {
    const item = handle.optional('QUERYMENU', { id: query.id, index });
    return item ? [{ value: index, label: type === 'menu' ? item.name : String(item.value) }] : [];
  });
}

function controlOf(handle: Handle, query: Query, group: string): Control {
  const type = typeOf(query);
  const limit = (value: bigint): number | string => plain(type === 'bitmask' ? BigInt.asUintN(32, value) : value);
  return {
    id: query.id,
    name: query.name
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '_')
      .replace(/^_|_$/g, ''),
    label: query.name,
    group,
    type,
    value: valueOf(handle, query),
    min: limit(query.minimum),
    max: limit(query.maximum),
    step: limit(query.step),
    default: limit(query.default_value),
    flags: FLAGS.filter((_, bit) => query.flags & (1 << bit)),
    menu: menuOf(handle, query),
  };
}

export function listControls(handle: Handle): Control[] {
  let group = 'User Controls';
  return queries(handle).flatMap((query) => {
    if (query.type === CLASS_TYPE) group = query.name;
    return query.type === CLASS_TYPE || query.flags & V4L2.CTRL_FLAG_DISABLED ? [] : controlOf(handle, query, group);
  });
}

/** One control alone, since on a USB camera each read is a slow transfer. */
export function rereadControl(handle: Handle, known: Control): Control {
  const query = handle.optional('QUERY_EXT_CTRL', { id: known.id }) ?? oldQuery(handle, known.id);
  return query ? controlOf(handle, query, known.group) : known;
}

function settingFor(
  { name, type, min, max, menu }: Control,
  text: string,
): NonNullable<Argument<'S_EXT_CTRLS'>['controls']>[number] {
  const refuse = (remedy: string): Failure => new Failure('usage', `${name} cannot be "${text}"`, remedy);
  if (type === 'array' || type === 'compound')
    throw new Failure('unsupported', `${name} holds many values, which Planescope only reads`, 'set it with v4l2-ctl');
  if (type === 'button') return { value: 1 };
  if (type === 'str') {
    const bytes = [...new TextEncoder().encode(text)];
    if (bytes.length < Number(min) || bytes.length > Number(max)) throw refuse(`give ${min} to ${max} characters`);
    return { size: bytes.length + 1, p_u8: [...bytes, 0] };
  }
  if (menu) {
    const item =
      menu.find(({ value }) => String(value) === text) ??
      menu.find(({ label }) => label.toLowerCase() === text.toLowerCase());
    if (!item) throw refuse(`choose from ${menu.map(({ value, label }) => `${value} (${label})`).join(', ')}`);
    return { value: item.value };
  }
  const digits = (type === 'bool' && { true: '1', on: '1', false: '0', off: '0' }[text.toLowerCase()]) || text;
  const value = /^(-?\d+|0x[\da-f]+)$/i.test(digits) ? BigInt(digits) : undefined;
  // A driver drops the bits outside its mask without a word.
  if (type === 'bitmask' && (value === undefined || value & ~BigInt(max)))
    throw refuse(`set only the bits of 0x${hex(Number(max), 8)}`);
  if (value === undefined || value < BigInt(min) || value > BigInt(max))
    throw refuse(`give a whole number from ${min} to ${max}`);
  return type === 'int64' ? { value64: value } : { value: Number(BigInt.asIntN(32, value)) };
}

export function setControl(handle: Handle, control: Control, text: string): void {
  const { id, name, flags } = control;
  if (flags.includes('read-only')) throw new Failure('unsupported', `${name} is read-only`, 'leave it out');
  const setting = settingFor(control, text);
  try {
    if (!handle.optional('S_EXT_CTRLS', { count: 1, controls: [{ id, ...setting }] }, ['ENOTTY']))
      handle.call('S_CTRL', { id, value: setting.value });
  } catch (error) {
    const errno = errnoOf(error);
    if (errno === 'EBUSY')
      throw new Failure(
        'busy',
        `${name} is held while the device streams or another program uses it`,
        'stop the stream and set it again',
      );
    if (!errno || errno === 'ENODEV') throw error;
    const remedy = flags.includes('inactive')
      ? 'it is inactive, so first turn off the automatic mode that governs it'
      : 'try another value';
    throw new Failure('device-error', `The driver refused ${name}=${text} (${errno})`, remedy);
  }
}

export const isStorable = ({ type, flags, value }: Control): boolean =>
  value !== null &&
  typeof value !== 'object' &&
  type !== 'button' &&
  !flags.some((flag) => ['read-only', 'write-only', 'volatile'].includes(flag));

/** Sets many controls, and gives the names of those that would not go. Modes may govern others, so those get a second try. */
export function applyControls(handle: Handle, values: Readonly<Record<string, string>>): string[] {
  let refused: string[] = [];
  for (let round = 0; round < 2; round++) {
    const wanted = listControls(handle).filter(
      ({ name, value }) => Object.hasOwn(values, name) && String(value) !== values[name],
    );
    refused = wanted.flatMap((control) => {
      try {
        setControl(handle, control, values[control.name]);
        return [];
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        return control.flags.includes('inactive') ? [] : control.name;
      }
    });
  }
  return refused;
}

export const storedValues = (controls: readonly Control[]): Record<string, string> =>
  Object.fromEntries(controls.filter(isStorable).map(({ name, value }) => [name, String(value)]));

export const defaultValues = (controls: readonly Control[]): Record<string, string> =>
  Object.fromEntries(
    controls
      .filter((control) => isStorable(control) && control.type !== 'str')
      .map((control) => [control.name, String(control.default)]),
  );
