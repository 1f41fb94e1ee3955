/** The ioctls of controls, answered by `v4l2-ctl`. */
import { viewOf } from '../../../core/common/numbers';
import { Failure } from '../../../core/model/failure';
import { standardControl } from '../../../core/model/standard-controls';
import { SystemError } from '../../../native/ffi/kernel';
import { untilZero } from '../../../native/ffi/struct';
import { V4L2, type Answer, type Argument } from '../../../native/v4l2/videodev';
import { ControlType, type ListedControl } from './control-list';
import { bigIn } from './fields';

type Setting = NonNullable<Argument<'S_EXT_CTRLS'>['controls']>[number];
type Value = Answer<'G_EXT_CTRLS'>['controls'][number];

const ID_BITS = 0xfffffff;
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', f: '\f', '\\': '\\' };

export function controlWithId(controls: readonly ListedControl[], id: number | undefined, call: string): ListedControl {
  const control = controls.find(({ query }) => query.id === id);
  if (!control) throw new SystemError('EINVAL', call);
  return control;
}

export function queryControl(controls: readonly ListedControl[], id = 0): Answer<'QUERY_EXT_CTRL'> {
  const call = 'VIDIOC_QUERY_EXT_CTRL';
  const next = controls.find(({ query }) => query.id > (id & ID_BITS));
  const { query, errno } = controlWithId(controls, id & V4L2.CTRL_FLAG_NEXT_CTRL ? next?.query.id : id, call);
  // Its limits are not known, and a standard control can be named without them.
  if (errno && standardControl(query.id)) throw new SystemError(errno, call);
  return query;
}

export function menuItem(controls: readonly ListedControl[], id = 0, index = 0): Answer<'QUERYMENU'> {
  const name = controlWithId(controls, id, 'VIDIOC_QUERYMENU').menu.get(index);
  if (name === undefined) throw new SystemError('EINVAL', 'VIDIOC_QUERYMENU');
  return { id, index, name, value: bigIn(name) };
}

/** From the rows of `--get-ctrl`, like `u8_4d_array[0][1]:   24,   24`. */
function arrayBytes({ query, name }: ListedControl, rows: string): number[] {
  const own = rows.split('\n').filter((row) => row.startsWith(name));
  const elements = own.flatMap((row) => row.slice(row.indexOf(':') + 1).split(','));
  if (elements.length !== query.elems) throw new SystemError('EINVAL', 'VIDIOC_G_EXT_CTRLS');
  const word = new Uint8Array(8);
  return elements.flatMap((element) => {
    viewOf(word).setBigInt64(0, bigIn(element.trim()), true);
    return [...word.subarray(0, query.elem_size)];
  });
}

function textBytes(escaped: string): number[] {
  const text = escaped.replace(/\\(x[\da-f]{2}|.)/g, (_, code: string) => ESCAPES[code] ?? '');
  return [...new TextEncoder().encode(text), 0];
}

/** `rows` is what `--get-ctrl` gave for an array. */
export function valueOf(control: ListedControl, rows = ''): Value {
  const { query, value, errno } = control;
  if (errno ?? query.type === ControlType.other) throw new SystemError(errno ?? 'EINVAL', 'VIDIOC_G_EXT_CTRLS');
  const value64 = bigIn(value);
  const numbers = { id: query.id, size: 0, value: Number(BigInt.asIntN(32, value64)), value64 };
  if (query.nr_of_dims > 0) return { ...numbers, p_u8: arrayBytes(control, rows) };
  return { ...numbers, p_u8: query.type === ControlType.text ? textBytes(value ?? '') : [] };
}

export function settingOption({ name }: ListedControl, { value, value64, p_u8 }: Setting): string {
  const text = p_u8 ? untilZero(Uint8Array.from(p_u8)) : String(value64 ?? value ?? 0);
  // v4l2-ctl would take what follows a comma for another control.
  if (/[,"]/.test(text))
    throw new Failure(
      'unsupported',
      `v4l2-ctl cannot set ${name} to text with a comma or a double quote`,
      'leave those out',
    );
  return `--set-ctrl=${name}=${text}`;
}
