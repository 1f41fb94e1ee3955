import { nodeFindings, nodeListFindings } from '../../../core/diagnosis/nodes/checks';
import { Failure, sentence } from '../../../core/model/failure';
import type { NodeEntry } from '../../../core/model/nodes';
import { cameraName, idsText, summaryText } from '../../../core/usb/names';
import { sysfsOf } from '../../../native/ffi/kernel';
import { listUsbCameras } from '../../../native/usb/sysfs';
import { listNodes } from '../../pipeline/listing';
import { isRemote, kernelFor } from '../../sources/kernel-for';
import type { CommandDefinition } from '../command';
import type { Flags } from '../options';
import { findingText, print, printJson, say, table } from '../terminal';

/** The kind says all that there is to say of a codec or a metadata node. */
function nodeRow({ path, kind, stablePath, problem, entity, usb }: NodeEntry): string[] {
  const needsWords = problem && (kind === 'unavailable' || kind === 'output');
  // A webcam's entities only repeat its name.
  const words = [!usb && entity && `"${entity}"`, needsWords ? sentence(problem) : stablePath];
  return ['', path, kind, words.filter(Boolean).join('  ')];
}

function mediaRows({ media, subdevices = [] }: NodeEntry): string[][] {
  const rows = subdevices.map(({ path, entity, kind }) => ['', path, kind, `"${entity}"`]);
  return media ? [...rows, ['', media, 'media']] : [];
}

function headingOf({ name, driver, bus }: NodeEntry): string {
  if (driver) return `${name} (${driver}, ${bus})`;
  return name ? `${name} (could not be opened)` : 'Could not be opened';
}

/** One USB device may hold a colour and an infrared camera, each with a name of its own. */
const groupOf = ({ usb, name, bus, media }: NodeEntry): string => (usb ? `${usb.port} ${name}` : (media ?? bus));

function groupText(nodes: readonly NodeEntry[]): string {
  const first = nodes.find(({ driver }) => driver) ?? nodes[0];
  const heading = [headingOf(first), ...(first.usb ? [`  USB ${summaryText(first.usb)}`] : [])];
  return [
    ...heading.map((line) => line.replaceAll('\n', ' ')),
    table([...nodes.map(nodeRow), ...mediaRows(first)]),
    ...nodeFindings(first).map(findingText),
  ].join('\n');
}

function sayRefused(sysfs: string): void {
  for (const { description, link } of listUsbCameras(sysfs).filter(({ nodes }) => nodes?.length === 0)) {
    const camera = `${cameraName(description)} (${idsText(description)}, port ${link.port})`;
    say(`${camera} is plugged in but has no video node; "planescope usb" says more.`);
  }
}

async function run(board: string | undefined, flags: Flags): Promise<void> {
  if (board !== undefined && !isRemote(board))
    throw new Failure(
      'usage',
      `${board} is not a board`,
      "write ssh://[USER@]HOST, or nothing for this computer's devices",
    );
  const { kernel } = await kernelFor(board ?? '');
  const devices = listNodes(kernel);
  if (flags.json) {
    printJson(devices);
    return;
  }
  if (devices.length === 0) say('There are no video devices; plug a camera in, or use "virtual" as the source.');
  for (const group of new Set(devices.map(groupOf)))
    print(groupText(devices.filter((node) => groupOf(node) === group)));
  for (const found of nodeListFindings(devices)) print(findingText(found));
  sayRefused(sysfsOf(kernel));
}

export const command: CommandDefinition = {
  manual: {
    usage: 'devices [ssh://HOST]',
    does: 'Lists video nodes by camera, with their sub-devices and media nodes.',
    json: '`[{path, card, name, driver, kind, usb, entity, media, subdevices, …}]`',
  },
  define(command) {
    command.argument('[board]', 'ssh://[USER@]HOST[:PORT], for the nodes of a board').action(run);
  },
};
