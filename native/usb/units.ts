/** Reads and writes the controls of extension units. Nothing is written but bytes that the user gave. */
import { Failure } from '../../core/model/failure';
import type { ExtensionUnit } from '../../core/model/usb';
import { counted } from '../../core/common/numbers';
import { selectorsText, unitTitle, unitsOfNode } from '../../core/usb/names';
import {
  hexOf,
  unitControlName,
  type UnitAddress,
  type UnitControl,
  type UnitSetting,
} from '../../core/usb/unit-controls';
import type { Handle } from '../v4l2/device';
import { SystemError } from '../ffi/kernel';
import { readUsbCamera } from './sysfs';

const Request = { set: 0x01, value: 0x81, min: 0x82, max: 0x83, step: 0x84, length: 0x85, info: 0x86, default: 0x87 };
const Info = { get: 1, set: 2, disabled: 4, changesByItself: 8 };

const LIMITS = ['min', 'max', 'step', 'default'] as const;
/** A longer control is a block of data or a mailbox, whose limits mean nothing. */
const LONGEST_NUMBER = 4;
/** The driver gives up after 5 seconds. If that was on its own first question, it says ENOENT. */
const SILENT_SECONDS = 4;
const NOT_ASKED = 'not asked, since an earlier control did not answer';

const MEANINGS: Partial<Record<string, string>> = {
  ENOENT: 'the camera declares it but does not answer for it',
  EPIPE: 'the camera refuses it and gives no reason',
  EBUSY: 'the camera answers that it is not ready',
  EACCES:
    "the camera is in the wrong state, or the driver guards this control, as it does Logitech's LED unless allow_privacy_override=1",
  EILSEQ: 'the camera answers that it is in the wrong state',
  EREMOTE: 'the camera answers that it has too little power',
  ERANGE: 'the camera answers that the value is out of range',
  EINVAL: 'the camera answers that the value is invalid',
  EIO: 'the camera does not implement the request',
  EPROTO: 'the request was garbled on the USB link',
  ENOBUFS: 'its length has changed',
  ENOTTY: 'the driver is not uvcvideo',
};

const isSilence = ({ errno, seconds }: SystemError): boolean => errno === 'ETIMEDOUT' || seconds >= SILENT_SECONDS;

function troubleText(error: SystemError): string {
  const meaning = isSilence(error) ? 'the camera does not answer' : MEANINGS[error.errno];
  return `${meaning ?? 'the driver refuses it'} (${error.errno})`;
}

/** A failure that concerns only one control. Any other is thrown on. */
function refusalOf(error: unknown): SystemError {
  if (error instanceof SystemError && error.errno !== 'ENODEV') return error;
  throw error;
}

async function send(handle: Handle, address: UnitAddress, query: number, bytes: Uint8Array): Promise<number[]> {
  const { unit, selector } = address;
  const argument = { unit, selector, query, size: bytes.length, data: [...bytes] };
  return (await handle.later('UVCIOC_CTRL_QUERY', argument)).data;
}

const ask = (handle: Handle, address: UnitAddress, query: number, size: number): Promise<number[]> =>
  send(handle, address, query, new Uint8Array(size));

/** These two questions are safe: the driver itself asks them before any other. */
async function shapeOf(handle: Handle, address: UnitAddress): Promise<{ size: number; info: number }> {
  const [low, high] = await ask(handle, address, Request.length, 2);
  const [info] = await ask(handle, address, Request.info, 1);
  return { size: low + 256 * high, info };
}

function flagsOf(info: number): string[] {
  const flags = {
    'read-only': !(info & Info.set),
    'write-only': !(info & Info.get),
    inactive: info & Info.disabled,
    volatile: info & Info.changesByItself,
  };
  return Object.entries(flags).flatMap(([name, isSet]) => (isSet ? [name] : []));
}

function unread(unit: ExtensionUnit, selector: number): UnitControl {
  return {
    name: unitControlName({ unit: unit.id, selector }),
    label: `Selector ${selector}`,
    group: unitTitle(unit),
    type: 'bytes',
    unit: unit.id,
    selector,
    guid: unit.guid,
    size: null,
    value: null,
    min: null,
    max: null,
    step: null,
    default: null,
    flags: [],
  };
}

async function readControl(handle: Handle, blank: UnitControl): Promise<{ control: UnitControl; isSilent: boolean }> {
  const control = { ...blank };
  try {
    const { size, info } = await shapeOf(handle, control);
    control.size = size;
    control.flags = flagsOf(info);
    if (size === 0 || !(info & Info.get)) return { control, isSilent: false };
    control.value = hexOf(await ask(handle, control, Request.value, size));
    for (const limit of size <= LONGEST_NUMBER ? LIMITS : []) {
      control[limit] = hexOf(await ask(handle, control, Request[limit], size));
    }
  } catch (error) {
    const refusal = refusalOf(error);
    const isSilent = isSilence(refusal);
    // Many controls have a value and no limits.
    if (isSilent || control.value === null) control.problem = troubleText(refusal);
    return { control, isSilent };
  }
  return { control, isSilent: false };
}

export const unitsOutOfReach = (): Failure =>
  new Failure('unsupported', "A board's v4l2-ctl cannot reach extension units", 'plug the camera into this computer');

/** Those that a video node reaches. It sends nothing to the camera. */
export function listUnits(nodePath: string, sysfs = '/sys'): ExtensionUnit[] {
  const camera = readUsbCamera(nodePath, sysfs);
  return camera ? unitsOfNode(camera) : [];
}

/** Reads every control of `units`, or `only` some. After one that does not answer, no more are asked. */
export async function readUnits(
  handle: Handle,
  units: readonly ExtensionUnit[],
  only?: readonly UnitAddress[],
): Promise<UnitControl[]> {
  const wanted = only?.map(unitControlName);
  const blanks = units.flatMap((unit) => unit.selectors.map((selector) => unread(unit, selector)));
  const controls: UnitControl[] = [];
  let hasHung = false;
  for (const blank of blanks.filter(({ name }) => !wanted || wanted.includes(name))) {
    if (hasHung) {
      controls.push({ ...blank, problem: NOT_ASKED });
      continue;
    }
    const { control, isSilent } = await readControl(handle, blank);
    controls.push(control);
    hasHung = isSilent;
  }
  return controls;
}

function checkAddress(path: string, units: readonly ExtensionUnit[], address: UnitAddress): void {
  const unit = units.find(({ id }) => id === address.unit);
  if (unit?.selectors.includes(address.selector)) return;
  const cause = `${path} has no control "${unitControlName(address)}"`;
  if (units.length === 0) throw new Failure('not-found', cause, 'it has no extension units, so check the device');
  const known = (unit ? [unit] : units).map((each) => `unit ${each.id} has ${selectorsText(each)}`);
  throw new Failure('not-found', cause, known.join(', and '));
}

async function checkLength(handle: Handle, setting: UnitSetting): Promise<void> {
  const name = unitControlName(setting);
  const { size, info } = await shapeOf(handle, setting).catch((error: unknown) => {
    const cause = `${name} does not say its length: ${troubleText(refusalOf(error))}`;
    throw new Failure('device-error', cause, 'nothing was written; plug the camera in again before another try');
  });
  if (!(info & Info.set)) throw new Failure('usage', `${name} is read-only`, 'nothing was written');
  if (size === setting.bytes.length) return;
  const cause = `${name} takes ${counted(size, 'byte')}, not ${setting.bytes.length}`;
  throw new Failure('usage', cause, `nothing was written; give exactly ${2 * size} hex digits`);
}

/** Writes them in order, and none unless all fit their controls. */
export async function writeUnits(
  handle: Handle,
  units: readonly ExtensionUnit[],
  settings: readonly UnitSetting[],
): Promise<void> {
  for (const setting of settings) checkAddress(handle.path, units, setting);
  for (const setting of settings) await checkLength(handle, setting);
  const written: string[] = [];
  for (const setting of settings) {
    const name = unitControlName(setting);
    await send(handle, setting, Request.set, setting.bytes).catch((error: unknown) => {
      const before = written.length > 0 ? `, after ${written.join(', ')} had been written` : '';
      const cause = `Writing ${hexOf(setting.bytes)} to ${name} failed${before}: ${troubleText(refusalOf(error))}`;
      throw new Failure(
        'device-error',
        cause,
        "take the value from the maker's documentation, and never find it by trial",
      );
    });
    written.push(name);
  }
}
