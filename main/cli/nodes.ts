/** The commands that talk to device nodes without streaming. */
import { Failure, sentence } from '../../core/failure';
import { hex } from '../../core/numbers';
import { sizeText, type Control } from '../../core/source';
import { COLORSPACES, FIELDS, nameOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../../core/v4l2-names';
import { applyControls, defaultValues, listControls, setControl, storedValues } from '../../native/controls';
import { Device, Handle } from '../../native/device';
import { explain } from '../../native/device-errors';
import { listDevices } from '../../native/discovery';
import { padsOf, type Pad } from '../../native/subdevice';
import { systemKernel } from '../../native/system';
import { VIRTUAL, virtualKernel } from '../sources/virtual-camera';
import type { Flags } from './options';
import { print, printJson, say, table } from './terminal';

export async function showDevices(flags: Flags): Promise<void> {
  const devices = listDevices(await systemKernel());
  if (flags.json) return void printJson(devices);
  if (devices.length === 0)
    return void say('There are no video devices; plug a camera in, or use "virtual" as the source.');
  for (const camera of new Set(devices.map(({ bus }) => bus))) {
    const nodes = devices.filter(({ bus }) => bus === camera);
    print(nodes[0].driver ? `${nodes[0].card} (${nodes[0].driver}, ${camera})` : 'Could not be opened');
    print(
      table(
        nodes.map(({ path, kind, stablePath, problem }) => [
          '',
          path,
          kind,
          problem && kind !== 'metadata' ? sentence(problem) : (stablePath ?? ''),
        ]),
      ),
    );
  }
}

async function withNode<T>(path: string, work: (handle: Handle) => T | Promise<T>): Promise<T> {
  const kernel = path === VIRTUAL ? virtualKernel : await systemKernel();
  let handle: Handle | undefined;
  try {
    return await work((handle = path.includes('subdev') ? new Handle(kernel, path) : new Device(kernel, path)));
  } catch (error) {
    throw explain(error, { path, kernel });
  } finally {
    handle?.node.close();
  }
}

function padText({ pad, format, codes }: Pad): string {
  const named = format && [
    nameOf(FIELDS, format.field),
    nameOf(COLORSPACES, format.colorspace),
    nameOf(XFER_FUNCS, format.xfer_func),
    nameOf(YCBCR_ENCODINGS, format.ycbcr_enc),
    nameOf(QUANTIZATIONS, format.quantization),
  ];
  const details = named
    ?.map((name, index) => `${['field', 'colorspace', 'xfer-func', 'ycbcr-enc', 'quantization'][index]} ${name}`)
    .join(', ');
  return [
    `Pad ${pad}: ${format ? `${format.name} ${sizeText(format)}\n  ${details}` : 'no format'}`,
    ...codes.map(({ code, name }) => `    0x${hex(code, 4)} ${name}`),
  ].join('\n');
}

export async function showPads(path: string, flags: Flags): Promise<void> {
  const pads = await withNode(path, padsOf);
  if (flags.json) printJson({ kind: 'subdevice', name: path, pads });
  else print(pads.map(padText).join('\n'));
}

function controlRow({ name, type, value, min, max, step, flags, menu, ...rest }: Control): string[] {
  const shown = Array.isArray(value)
    ? `[${value.slice(0, 8).join(', ')}${value.length > 8 ? `, … ${value.length} in all` : ''}]`
    : String(value ?? '');
  const range =
    type === 'int' || type === 'int64'
      ? `${min} to ${max}${step === 1 ? '' : ` by ${step}`}, default ${rest.default}`
      : '';
  const choices = menu?.map((item) => `${item.value}: ${item.label}`).join(', ') ?? range;
  return [
    '',
    name,
    type,
    shown,
    [choices, ...flags.filter((flag) => ['inactive', 'read-only', 'grabbed', 'write-only'].includes(flag))]
      .filter(Boolean)
      .join('; '),
  ];
}

function assign(handle: Handle, assignment: string): void {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
  if (!name) throw new Failure('usage', `"${assignment}" is not a setting`, 'write it like brightness=128');
  const control = listControls(handle).find((known) => known.name === name);
  if (!control)
    throw new Failure(
      'not-found',
      `${handle.path} has no control "${name}"`,
      `run "planescope controls ${handle.path}" for the list`,
    );
  setControl(handle, control, value);
}

async function usePresets(handle: Handle, { preset, savePreset }: Flags): Promise<void> {
  const { presetKey, Settings } = await import('../settings');
  const [settings, key] = [new Settings(), handle instanceof Device ? presetKey(handle.identity) : handle.path];
  if (settings.notice) say(settings.notice);
  if (savePreset) return settings.savePreset(key, savePreset, storedValues(listControls(handle)));
  const refused = applyControls(handle, settings.preset(key, preset ?? ''));
  if (refused.length) say(`The driver would not take: ${refused.join(', ')}.`);
}

export async function controls(path: string, assignments: string[], flags: Flags): Promise<void> {
  const listed = await withNode(path, async (handle) => {
    if (flags.reset) applyControls(handle, defaultValues(listControls(handle)));
    if (flags.preset) await usePresets(handle, { preset: flags.preset });
    for (const assignment of assignments) assign(handle, assignment);
    if (flags.savePreset) await usePresets(handle, { savePreset: flags.savePreset });
    return listControls(handle);
  });
  if (flags.json) return void printJson(listed);
  const shown = assignments.length
    ? listed.filter(({ name }) => assignments.some((text) => text.startsWith(`${name}=`)))
    : listed;
  if (listed.length === 0) say(`${path} has no controls.`);
  for (const group of new Set(shown.map((control) => control.group)))
    print(`${group}\n${table(shown.filter((control) => control.group === group).map(controlRow))}`);
}
