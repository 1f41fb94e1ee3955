/** A camera's USB side, and the buses, for a terminal. */
import { usbFindings } from '../../core/diagnosis/usb/checks';
import type { UsbBus, UsbFormat, UsbSide, UsbStream } from '../../core/model/usb';
import { speedText } from '../../core/usb/bandwidth';
import { BUS_NOTE, holderPlace, nodesText, pathOf, powerText, reservedShare, transferText } from '../../core/usb/facts';
import {
  cameraName,
  formatName,
  identityFacts,
  linkText,
  PRESUMED_NOTE,
  selectorsText,
  shareText,
  sizesText,
} from '../../core/usb/names';
import { hiddenFormats } from '../../core/usb/offered';
import { findingText, table } from './terminal';

const BAR_CELLS = 40;
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

function formatRow(format: UsbFormat): string[] {
  return [formatName(format), sizesText(format), format.offered === false ? `hidden by the driver` : ''];
}

function streamRows(camera: UsbSide, stream: UsbStream): string[][] {
  const nodes = nodesText(camera, stream);
  const formats = stream.formats.length > 0 ? table(stream.formats.map(formatRow)).split('\n') : ['no formats'];
  return [
    ['Stream', nodes ? `${nodes} (interface ${stream.interface})` : `interface ${stream.interface}`],
    ['', transferText(camera, stream)],
    ...formats.map((line) => ['', `  ${line}`]),
  ];
}

function unitRows({ description }: UsbSide): string[][] {
  return description.extensionUnits.map((unit) => {
    const what = unit.name ? `${unit.name} (${unit.guid})` : unit.guid;
    return [`Extension unit ${unit.id}`, `${what}: ${selectorsText(unit)}`];
  });
}

export function cameraText(camera: UsbSide): string {
  const { description, link, nodes = [] } = camera;
  const stops = pathOf(camera).map(({ name, detail }, depth) => [
    depth ? '' : 'Path',
    `${'  '.repeat(depth)}${name}: ${detail}`,
  ]);
  const rows = [
    ['Identity', identityFacts(description).join(', ')],
    ...stops,
    ['Link', linkText(camera)],
    ['Power', (link && powerText(link)) ?? ''],
    ['Nodes', description.streams.length > 0 ? '' : nodes.map(({ capture }) => capture).join(', ')],
    ...description.streams.flatMap((stream) => streamRows(camera, stream)),
    ...unitRows(camera),
  ];
  const isPresumed = description.isOfferedPresumed && hiddenFormats(description).length > 0;
  return [
    oneLine(cameraName(description)),
    table(rows.filter(([, text]) => text).map((row) => ['', ...row])),
    ...usbFindings(camera).map(findingText),
    ...(isPresumed ? [PRESUMED_NOTE] : []),
  ].join('\n');
}

const letterOf = (index: number): string => LETTERS[index % LETTERS.length];

function barOf({ reservations }: UsbBus): string {
  const runs = reservations.map(({ share }, index) =>
    letterOf(index).repeat(Math.max(1, Math.round(share * BAR_CELLS))),
  );
  return `[${runs.join('').slice(0, BAR_CELLS).padEnd(BAR_CELLS, '.')}]`;
}

export function busesText(buses: readonly UsbBus[]): string {
  const heads = table(
    buses.map((bus) => [
      '',
      `Bus ${bus.bus}`,
      speedText(bus.speed),
      bus.controller,
      barOf(bus),
      shareText(reservedShare(bus)),
    ]),
  ).split('\n');
  const lines = buses.flatMap(({ reservations }, at) => [
    heads[at],
    ...reservations.map(
      (held, index) =>
        `    ${letterOf(index)} ${shareText(held.share).padStart(4)}  ${oneLine(held.name)}: ${holderPlace(held)}`,
    ),
  ]);
  return ['Reserved bandwidth', ...lines, `  ${BUS_NOTE}`].join('\n');
}
