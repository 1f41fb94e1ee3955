/** Reads a node's controls: their limits, menus and values. */
import { controlName, standardControl } from '../../../core/model/standard-controls';
import { hex, times, viewOf } from '../../../core/common/numbers';
import type { Control, ControlType, ControlValue } from '../../../core/model/source';
import type { Handle } from '../device';
import { untilZero } from '../../ffi/struct';
import { V4L2 } from '../videodev';
import { controlErrno, isWebcam, TIMED_OUT, troubleText } from './trouble';
import { END_OF_CLASS, queryOne, subscribe, walkControls, type Query, type Unanswered } from './walk';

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
/** In the order of their bits. */
export const CONTROL_FLAGS = [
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
const LONGEST_MENU = 1024;
const LARGEST_PAYLOAD = 2 ** 16;
const UNANSWERED = [TIMED_OUT, 'ENXIO', 'EREMOTEIO'];
const CAMERA_CLASS = 0x9a;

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

/** Null for one that has none to read, such as a button. */
async function valueOf(handle: Handle, query: Query): Promise<ControlValue> {
  const { id, flags, elems, elem_size } = query;
  const type = typeOf(query);
  const size = flags & V4L2.CTRL_FLAG_HAS_PAYLOAD ? elems * elem_size : 0;
  if (type === 'button' || flags & V4L2.CTRL_FLAG_WRITE_ONLY || size > LARGEST_PAYLOAD) return null;
  const asked = { id, size, p_u8: size ? times(size, () => 0) : undefined };
  const got = (await handle.optionalLater('G_EXT_CTRLS', { count: 1, controls: [asked] }))?.controls[0];
  if (got && size) {
    const bytes = Uint8Array.from(got.p_u8);
    if (type === 'str') return untilZero(bytes);
    return type === 'array' ? elementsOf(bytes, query) : got.p_u8;
  }
  // G_CTRL has no room for one, and a board's v4l2-ctl does not give its bytes.
  if (type === 'compound' && !got) return null;
  if (got && type === 'int64') return plain(got.value64);
  const { value } = got ?? (await handle.later('G_CTRL', { id }));
  return type === 'bitmask' ? value >>> 0 : value;
}

async function menuOf(handle: Handle, query: Query): Promise<Control['menu']> {
  const type = typeOf(query);
  if (type !== 'menu' && type !== 'intmenu') return undefined;
  const first = Number(query.minimum);
  const last = Math.min(Number(query.maximum), first + LONGEST_MENU - 1);
  const menu = [];
  for (let index = first; index <= last; index++) {
    const item = await handle.optionalLater('QUERYMENU', { id: query.id, index });
    if (item) menu.push({ value: index, label: type === 'menu' ? item.name : String(item.value) });
  }
  return menu;
}

function failedControl(id: number, group: string, problem: string, known?: string): Control {
  const numbered = (id & END_OF_CLASS) === END_OF_CLASS ? `Unnamed ${group}` : `Control 0x${hex(id, 8)}`;
  const label = known || (standardControl(id)?.label ?? numbered);
  const limits = { min: null, max: null, step: null, default: null };
  return { id, name: controlName(label), label, group, type: 'unknown', value: null, ...limits, flags: [], problem };
}

async function controlOf(handle: Handle, query: Query | Unanswered, group: string): Promise<Control> {
  if ('errno' in query) return failedControl(query.id, group, troubleText(handle, query.errno));
  if (query.flags & V4L2.CTRL_FLAG_DISABLED)
    return failedControl(
      query.id,
      group,
      'the camera failed a request for it, so the driver has disabled it',
      query.name,
    );
  const type = typeOf(query);
  const limit = (value: bigint): number | string => plain(type === 'bitmask' ? BigInt.asUintN(32, value) : value);
  const control: Control = {
    id: query.id,
    name: controlName(query.name),
    label: query.name,
    group,
    type,
    value: null,
    min: limit(query.minimum),
    max: limit(query.maximum),
    step: limit(query.step),
    default: limit(query.default_value),
    flags: CONTROL_FLAGS.filter((_, bit) => query.flags & (1 << bit)),
  };
  try {
    const menu = await menuOf(handle, query);
    return { ...control, value: await valueOf(handle, query), menu };
  } catch (error) {
    const errno = controlErrno(error);
    // Devices may decline to give a value that an automatic mode holds, or that the present input lacks.
    const mayDecline = control.flags.includes('inactive') || !isWebcam(handle);
    return mayDecline && !UNANSWERED.includes(errno) ? control : { ...control, problem: troubleText(handle, errno) };
  }
}

/** Each control as it is found, subscribed to before it is read so that no change is missed. */
export async function* readControls(handle: Handle): AsyncGenerator<Control> {
  let group = 'User Controls';
  for await (const query of walkControls(handle)) {
    if ('type' in query && query.type === CLASS_TYPE) {
      group = query.name;
      continue;
    }
    // In other drivers the flag means that there is no such control.
    if ('flags' in query && query.flags & V4L2.CTRL_FLAG_DISABLED && !isWebcam(handle)) continue;
    await subscribe(handle, query.id);
    yield await controlOf(handle, query, group);
  }
}

/** One control alone, since on a USB camera each read is a slow transfer. */
export async function readControl(handle: Handle, id: number, group?: string): Promise<Control | undefined> {
  const query = await queryOne(handle, id);
  const usualGroup = id >> 16 === CAMERA_CLASS ? 'Camera Controls' : 'User Controls';
  return query && controlOf(handle, query, group ?? usualGroup);
}
