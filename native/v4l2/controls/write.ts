/** Sets one control. */
import { Failure } from '../../../core/model/failure';
import { controlName, standardControl } from '../../../core/model/standard-controls';
import { hex } from '../../../core/common/numbers';
import type { Control } from '../../../core/model/source';
import type { Handle } from '../device';
import type { Argument } from '../videodev';
import { isWebcam, TIMED_OUT, troubleText } from './trouble';

type Setting = NonNullable<Argument<'S_EXT_CTRLS'>['controls']>[number];

/** Checks what the user typed, and sends nothing. */
export function settingFor(control: Control, text: string): Setting {
  const { name, type, menu, flags, problem } = control;
  const min = control.min ?? 0;
  const max = control.max ?? 0;
  if (type === 'unknown')
    throw new Failure(
      'device-error',
      `${name} cannot be set: ${problem}`,
      'leave it out; the other controls still work',
    );
  if (flags.includes('read-only')) throw new Failure('unsupported', `${name} is read-only`, 'leave it out');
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

export async function writeControl(handle: Handle, id: number, setting: Setting): Promise<void> {
  const isSet = await handle.optionalLater('S_EXT_CTRLS', { count: 1, controls: [{ id, ...setting }] }, ['ENOTTY']);
  if (!isSet) await handle.later('S_CTRL', { id, value: setting.value });
}

function manualAdvice({ id }: Control, others: readonly Control[]): string {
  const governor = standardControl(id)?.governor;
  if (!governor) return 'it is inactive, so first turn off the automatic mode that governs it';
  const name = others.find((other) => other.id === governor.id)?.name;
  const usualName = controlName(standardControl(governor.id)?.label ?? '');
  return `it is inactive, so first turn off the automatic mode with ${name ?? usualName}=${governor.manual}`;
}

/** `others` are the node's controls, as far as they are known. */
export function refusal(
  handle: Handle,
  control: Control,
  text: string,
  errno: string,
  others: readonly Control[],
): Failure {
  const { name, flags } = control;
  if (errno === 'EBUSY' && (flags.includes('grabbed') || !isWebcam(handle)))
    return new Failure(
      'busy',
      `${name} is held while the device streams or another program uses it`,
      'stop the stream and set it again',
    );
  if (flags.includes('inactive'))
    return new Failure('device-error', `The driver refused ${name}=${text} (${errno})`, manualAdvice(control, others));
  const remedies: Partial<Record<string, string>> = {
    EBUSY: 'wait a moment and set it again, or set it while the camera streams',
    EREMOTE: 'use a powered hub or another socket',
    ERANGE: 'try another value',
    EINVAL: 'try another value',
    [TIMED_OUT]: 'leave this control alone, or replug the camera',
  };
  return new Failure(
    errno === 'EBUSY' ? 'busy' : 'device-error',
    `${name}=${text} was not set: ${troubleText(handle, errno)}`,
    remedies[errno] ?? 'try another value, or leave this control alone; the others still work',
  );
}
