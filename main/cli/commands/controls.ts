import { Failure } from '../../../core/model/failure';
import { defaultValues, storedValues } from '../../../core/model/standard-controls';
import type { Control } from '../../../core/model/source';
import { ControlBoard } from '../../../native/v4l2/controls/board';
import { Device, type Handle } from '../../../native/v4l2/device';
import { NodePipeline } from '../../pipeline/node-pipeline';
import { withNode } from '../nodes';
import type { CommandDefinition } from '../command';
import { parseAssignment, type Flags } from '../options';
import { print, printJson, say, table } from '../terminal';
import { isUnitSetting, unitRows, unitsHint, unitsText } from '../units';

const STATES = ['inactive', 'read-only', 'grabbed', 'write-only'];
const NO_PRESET = 'none';

function valueText({ value }: Control): string {
  if (!Array.isArray(value)) return String(value ?? '');
  return `[${value.slice(0, 8).join(', ')}${value.length > 8 ? `, … ${value.length} in all` : ''}]`;
}

function choicesText({ type, min, max, step, menu, default: usual }: Control): string {
  if (menu) return menu.map((item) => `${item.value}: ${item.label}`).join(', ');
  if (type !== 'int' && type !== 'int64') return '';
  return `${min} to ${max}${step === 1 ? '' : ` by ${step}`}, default ${usual}`;
}

function controlRow(control: Control): string[] {
  const { name, type, flags, problem } = control;
  const notes = [
    choicesText(control),
    ...flags.filter((flag) => STATES.includes(flag)),
    problem && `fails: ${problem}`,
  ];
  return ['', name, type, valueText(control), notes.filter(Boolean).join('; ')];
}

async function presetsOf(
  handle: Handle,
): Promise<{ settings: import('../../storage/settings').Settings; key: string }> {
  const { presetKey, Settings } = await import('../../storage/settings');
  const settings = new Settings();
  if (settings.notice) say(settings.notice);
  return { settings, key: handle instanceof Device ? presetKey(handle.identity) : handle.path };
}

async function applyPreset(handle: Handle, board: ControlBoard, name: string): Promise<void> {
  const { settings, key } = await presetsOf(handle);
  const refused = await board.apply(settings.preset(key, name));
  if (refused.length > 0) say(`The driver would not take: ${refused.join(', ')}.`);
}

async function keepPresets(handle: Handle, board: ControlBoard, { savePreset, autoPreset }: Flags): Promise<void> {
  const { settings, key } = await presetsOf(handle);
  if (savePreset) settings.savePreset(key, savePreset, storedValues(await board.list()));
  if (!autoPreset) return;
  const isOff = autoPreset === NO_PRESET && !settings.presetNames(key).includes(NO_PRESET);
  settings.setAutomaticPreset(key, isOff ? undefined : autoPreset);
  say(
    `${isOff ? 'No preset' : `The preset "${autoPreset}"`} will be applied whenever Planescope streams from this camera.`,
  );
}

async function useBoard(
  handle: Handle,
  board: ControlBoard,
  typed: readonly string[],
  flags: Flags,
): Promise<Control[]> {
  const assignments = typed.filter((text) => !isUnitSetting(text)).map(parseAssignment);
  if (flags.reset) await board.apply(defaultValues(await board.list()));
  if (flags.preset) await applyPreset(handle, board, flags.preset);
  for (const remark of await board.assign(assignments)) say(remark);
  // One control may have changed another.
  await board.reread();
  if (flags.savePreset || flags.autoPreset) await keepPresets(handle, board, flags);
  if (flags.json || typed.length === 0) return board.list();
  return board.known.filter((control) => assignments.some(([name]) => name === control.name));
}

async function useControls(handle: Handle, typed: readonly string[], flags: Flags): Promise<Control[]> {
  const pipeline = handle instanceof Device ? NodePipeline.of(handle) : undefined;
  const board = new ControlBoard(handle, () => pipeline?.controlParts() ?? []);
  try {
    return await useBoard(handle, board, typed, flags);
  } finally {
    pipeline?.close();
  }
}

async function run(path: string, typed: string[], flags: Flags): Promise<void> {
  if (flags.autoPreset === '')
    throw new Failure('usage', '--auto-preset needs a name', `give a preset's, or ${NO_PRESET}`);
  const { listed, units } = await withNode(path, async (handle) => ({
    listed: await useControls(handle, typed, flags),
    units: await unitRows(handle, typed.filter(isUnitSetting), !!flags.units),
  }));
  for (const { name, problem } of listed) if (problem) say(`warning: The control ${name} does not work: ${problem}.`);
  if (flags.json) {
    printJson([...listed, ...units]);
    return;
  }
  for (const group of new Set(listed.map((control) => control.group)))
    print(`${group}\n${table(listed.filter((control) => control.group === group).map(controlRow))}`);
  if (units.length > 0) print(unitsText(units));
  const hint = typed.length === 0 ? unitsHint(path, !!flags.units) : undefined;
  if (hint) say(hint);
  else if (listed.length + units.length === 0) say(`${path} has no controls.`);
}

export const command: CommandDefinition = {
  manual: {
    usage: 'controls DEVICE [NAME=VALUE…]',
    does: "Lists or sets [controls](webcams.md#controls-and-presets), by `v4l2-ctl`'s names.",
    json: '`[{name, type, value, problem, …}]`',
  },
  define(command) {
    command
      .argument('<device>', 'a video node or a sub-device, here or as ssh://HOST/dev/video0')
      .argument('[name=value...]', 'the controls to set; with none, all are listed')
      .option('--units', "also read the extension units' controls; xu.UNIT.SELECTOR=HEX sets one")
      .option('--reset', 'set every control to its default')
      .option('--preset <name>', 'apply a saved preset')
      .option('--save-preset <name>', "save the values as a preset of this camera's")
      .option(
        '--auto-preset <name>',
        'apply this preset whenever the camera is opened or comes back; none for no preset',
      )
      .action(run);
  },
};
