/** A node's controls, from `v4l2-ctl --list-ctrls-menus`. */
import { controlName, STANDARD_CONTROLS, standardControl } from '../../../core/model/standard-controls';
import { CONTROL_FLAGS } from '../../../native/v4l2/controls/read';
import { V4L2, type Answer } from '../../../native/v4l2/videodev';
import { errnoNumbered } from '../errors';
import { bigIn, linesOf, LONGEST_LIST } from './fields';

export const ControlType = { int64: 5, heading: 6, text: 7, other: 0xffff } as const;

/** By `v4l2-ctl`'s name: V4L2's number, and the bytes of an element. */
const TYPES = new Map<string, readonly [type: number, size: number]>([
  ['int', [1, 4]],
  ['bool', [2, 4]],
  ['menu', [3, 4]],
  ['button', [4, 4]],
  ['int64', [ControlType.int64, 8]],
  ['str', [ControlType.text, 1]],
  ['bitmask', [8, 4]],
  ['intmenu', [9, 4]],
  ['u8', [0x100, 1]],
  ['u16', [0x101, 2]],
  ['u32', [0x102, 4]],
]);

const CONTROL = /^ *(\w+) (?:(0x[\da-f]{8}) )?\(([\w-]+)\) *:(.*)$/;
const FAILED = /^error (\d+) getting (?:ext_)?ctrl (.*)$/;
const MENU_ITEM = /^\t{4}(\d+): (.*)$/;
const HEADING = /^[A-Z][\w /-]* Controls$/;
const CLASS_BITS = 0xfff0000;

export interface ListedControl {
  readonly query: Answer<'QUERY_EXT_CTRL'>;
  /** As `v4l2-ctl` takes it, and as it prints it. An array's value is not in the list. */
  readonly name: string;
  readonly value?: string;
  readonly menu: Map<number, string>;
  /** Why it could not be read. The list then has only its name. */
  readonly errno?: string;
}

const blankQuery = (id: number, type: number, name: string): ListedControl['query'] => ({
  ...{ id, type, name, minimum: 0n, maximum: 0n, step: 0n, default_value: 0n },
  ...{ flags: 0, elem_size: 0, elems: 1, nr_of_dims: 0 },
});

/** The driver's own spelling is lost, but for the controls that V4L2 defines. */
function labelOf(id: number, name: string): string {
  const standard = standardControl(id)?.label;
  if (standard && controlName(standard) === name) return standard;
  return name.replaceAll('_', ' ').replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

/** For a line with no id: old versions print none, and no version does for a control that fails. */
function likelyId(name: string, place: number): number {
  return STANDARD_CONTROLS.find(({ label }) => controlName(label) === name)?.id ?? V4L2.CID_PRIVATE_BASE + place;
}

function controlOf([, name, hexId, typeName, rest]: RegExpExecArray, place: number): ListedControl {
  const id = hexId ? Number(hexId) : likelyId(name, place);
  // Before 1.24, an array whose length varies is printed whole, with stray numbers behind its end.
  const isMisprinted = / flags=.*00000800/.test(rest);
  const [type, size] = (isMisprinted ? undefined : TYPES.get(typeName)) ?? [ControlType.other, 0];
  const text = type === ControlType.text ? / value='(.*)'/.exec(rest)?.[1] : undefined;
  const words = text === undefined ? rest : rest.replace(text, '');
  const valueOf = (key: string): string | undefined => new RegExp(` ${key}=(\\S+)`).exec(words)?.[1];
  const flagNames = / flags=(.*)$/.exec(words)?.[1].split(', ') ?? [];
  const dimensions = [...words.matchAll(/\[(\d{1,6})\]/g)].map((match) => Number(match[1]));
  const isArray = dimensions.length > 0 && !typeName.endsWith('menu');
  const maximum = bigIn(valueOf('max') ?? (typeName === 'bool' ? '1' : '0'));
  const query = {
    ...blankQuery(id, type, labelOf(id, name)),
    minimum: bigIn(valueOf('min')),
    maximum,
    step: bigIn(valueOf('step') ?? (/bool|menu/.test(typeName) ? '1' : '0')),
    default_value: bigIn(valueOf('default')),
    flags: CONTROL_FLAGS.reduce((flags, flag, bit) => flags | (Number(flagNames.includes(flag)) << bit), 0),
    elem_size: type === ControlType.text ? Math.max(0, Number(maximum)) + 1 : size,
    elems: isArray ? Number(bigIn(valueOf('elems'))) || dimensions.reduce((a, b) => a * b) : 1,
    nr_of_dims: isArray ? dimensions.length : 0,
  };
  return { query, name, value: text ?? valueOf('value'), menu: new Map() };
}

function failedControlOf([, number, label]: RegExpExecArray, place: number): ListedControl {
  const name = controlName(label);
  const query = blankQuery(likelyId(name, place), ControlType.other, label);
  return { query, name, menu: new Map(), errno: errnoNumbered(Number(number)) };
}

/** In the order of their ids, with an entry before each class for its heading. */
export function parseControls(text: string): ListedControl[] {
  const controls: ListedControl[] = [];
  const headings = new Map<number, string>();
  let heading: string | undefined;
  for (const line of linesOf(text)) {
    const control = CONTROL.exec(line);
    const failed = FAILED.exec(line);
    const item = MENU_ITEM.exec(line);
    if (HEADING.test(line)) heading = line;
    if (control) controls.push(controlOf(control, controls.length));
    if (failed) controls.push(failedControlOf(failed, controls.length));
    if (item) controls.at(-1)?.menu.set(Number(item[1]), item[2]);
    if (control?.[2] && heading) headings.set((Number(control[2]) & CLASS_BITS) + 1, heading);
    if (controls.length >= LONGEST_LIST) break;
  }
  for (const [id, name] of headings)
    controls.push({ query: blankQuery(id, ControlType.heading, name), name: '', menu: new Map() });
  return controls.sort((a, b) => a.query.id - b.query.id);
}
