import { nameFindings } from '../../../core/diagnosis/reports/own-work';
import { colorOf, colorspaceText, encodingText, planeFacts } from '../../../core/model/describe';
import { Failure } from '../../../core/model/failure';
import { UsbTextFailure } from '../../../core/files/lsusb/recognize';
import { PipelineTextFailure } from '../../../core/files/media-ctl-text';
import type { Finding } from '../../../core/model/finding';
import { decoderOf } from '../../../core/formats/format';
import { typedName } from '../../../core/formats/names';
import { formatOf } from '../../../core/formats/table';
import { grouped } from '../../../core/common/numbers';
import { problemFinding } from '../../../core/diagnosis/reports/failures';
import { isVirtual } from '../../../core/patterns/virtual-faults';
import { totalsText } from '../../../core/model/progress-text';
import type { Reading } from '../../../core/model/reading';
import {
  rateText,
  sizeText,
  type FormatModes,
  type Modes,
  type Rates,
  type SourceInfo,
} from '../../../core/model/source';
import { FIELDS, labelOf } from '../../../core/model/v4l2-names';
import { frozenStamps } from '../../checking/frozen-stamps';
import { onePicture, readingOf } from '../../sources/walk';
import { graphNodeAt, isCamera } from '../../sources/open';
import type { UsbInfo } from '../info-usb';
import { SOURCE, type CommandDefinition } from '../command';
import { addSourceOptions, type Flags } from '../options';
import { findingJson, findingText, print, printJson, table } from '../terminal';
import { withSource, type Opened } from '../with-source';

const ratesText = (rates: Rates): string =>
  'min' in rates ? `${rateText(rates.min)} to ${rateText(rates.max)}` : rates.map(rateText).join(', ');
const withRates = (size: string, rates: Rates): string =>
  ratesText(rates) ? `${size} at ${ratesText(rates)} fps` : size;

function sizeLines({ sizes, sizeRange }: FormatModes): string[] {
  if (!sizeRange) return sizes.map((size) => withRates(sizeText(size), size.rates));
  const { width, height, rates } = sizeRange;
  return [
    withRates(
      `${width.min}x${height.min} to ${width.max}x${height.max} in steps of ${width.step}x${height.step}`,
      rates,
    ),
  ];
}

/** Formats that offer the same sizes are listed together. */
function modesText({ formats, inputs, input, standards, standard, timings, timingsList, fedBy }: Modes): string {
  const groups = new Map<string, string[]>();
  const unsuited = formats.filter(({ isUnsuited }) => isUnsuited).map(({ fourcc }) => typedName(fourcc));
  for (const format of formats.filter(({ isUnsuited }) => !isUnsuited)) {
    const sizes = sizeLines(format)
      .map((line) => `    ${line}`)
      .join('\n');
    groups.set(sizes, [...(groups.get(sizes) ?? []), typedName(format.fourcc)]);
  }
  const wrapped = (words: readonly string[]): string =>
    words
      .join(' ')
      .replace(/(.{1,96})(?: |$)/g, '  $1\n')
      .trimEnd();
  return [
    ...(inputs.length
      ? ['Inputs', ...inputs.map((name, index) => `  ${index} ${name}${index === input ? ' (current)' : ''}`)]
      : []),
    ...(standards.length ? [`TV standards (now ${standard})`, wrapped(standards)] : []),
    ...(timingsList.length ? [`DV timings (now ${timings})`, wrapped(timingsList)] : []),
    fedBy ? `Modes (it is fed ${fedBy.code} ${sizeText(fedBy)} by "${fedBy.entity}")` : 'Modes',
    ...[...groups].flatMap(([sizes, names]) => [wrapped(names), sizes]).filter(Boolean),
    ...(unsuited.length > 0 ? ['Not from that bus code (--configure can change it)', wrapped(unsuited)] : []),
  ].join('\n');
}

/** What a DNG, a PGM or the user says of the samples. */
function levelsText({ blackLevel, whiteLevel, whiteBalance }: Reading): string {
  const levels = [
    blackLevel && `black ${blackLevel}`,
    whiteLevel && `white ${whiteLevel}`,
    whiteBalance && `red and blue gains ${whiteBalance.join(' and ')}`,
  ];
  return levels.filter(Boolean).join(', ');
}

/** A compressed file says its size only in its frames. */
async function withOwnSize({ source, changes, stop }: Opened, findings: Finding[]): Promise<Reading> {
  const reading = readingOf(source, changes);
  if (reading.width > 0) return reading;
  try {
    const { width, height, quantization, ycbcrEnc } = (await onePicture(source, 0, changes, stop)).picture.reading;
    return { ...reading, width, height, quantization, ycbcrEnc };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    findings.push(problemFinding('warning', error.problem));
    return reading;
  }
}

/** Loaded only for a camera, or a file that came from one. */
async function usbOf(info: SourceInfo): Promise<UsbInfo> {
  return info.device || info.usb ? (await import('../info-usb')).usbInfo(info) : { rows: [], findings: [] };
}

async function describe(opened: Opened, asJson: boolean): Promise<void> {
  const { source } = opened;
  const found: Finding[] = [];
  const reading = await withOwnSize(opened, found);
  if (!source.isLive) await source.approach?.(Infinity, opened.stop);
  const frames = source.isLive ? null : source.count(!opened.stop.aborted).frames;
  const { kind, name, device, sizeimage, totals } = source.info;
  const frozen = await frozenStamps(source);
  const hasRate = frozen.length === 0;
  const fps = hasRate ? source.info.fps : undefined;
  const format = formatOf(reading.format);
  const planes = planeFacts(reading);
  const usb = await usbOf(source.info);
  const own = [...nameFindings(opened.request.changes), ...source.info.findings, ...found, ...frozen];
  const findings = [...own, ...usb.findings.filter(({ message }) => !own.some((said) => said.message === message))];
  const modes = isCamera(source) ? source.modes() : undefined;
  if (asJson) {
    const { width, height, field = 0, blackLevel, whiteLevel, whiteBalance } = reading;
    const picture = {
      fourcc: format.id,
      width,
      height,
      frames,
      stride: planes.map(({ stride }) => stride),
      planes,
      field,
      ...colorOf(reading),
      blackLevel,
      whiteLevel,
      whiteBalance,
    };
    const partial = findings.some(({ code }) => code === 'partial-frame');
    printJson({
      ...picture,
      kind,
      name,
      partial,
      decoder: decoderOf(format),
      fps,
      sizeimage,
      device,
      usb: usb.json,
      ...(totals && { dropped: totals.dropped, lost: totals.lost, errors: totals.errors, seconds: totals.seconds }),
      modes,
      findings: findings.map(findingJson),
    });
    return;
  }
  const rows = [
    ['Source', `${usb.name ?? name} (${kind})`],
    device && [
      'Device',
      isVirtual(device.path)
        ? device.card
        : `${device.path}, driver ${device.driver}, ${device.bus}, kernel ${device.kernel}`,
    ],
    ...usb.rows,
    [
      'Format',
      `${typedName(format.id)} (${format.name})${reading.width ? ` ${sizeText(reading)}` : ''}, ${labelOf(FIELDS, reading.field || 1).toLowerCase()}`,
    ],
    format.note && !reading.palette && ['', format.note],
    ...planes.map((plane, index) => [
      `Plane ${index}`,
      `${plane.name} at byte ${grouped(plane.offset)}: ${plane.lines} lines, stride ${plane.stride} (${plane.stride - plane.rowBytes} of padding)`,
    ]),
    ['Colour', `${encodingText(reading)}; ${colorspaceText(reading)}`],
    levelsText(reading) && ['Levels', levelsText(reading)],
    fps && ['Rate', `${rateText(fps)} fps${modes && !modes.canSetRate ? ' (cannot be set)' : ''}`],
    !hasRate && ['Rate', 'unknown: the timestamps do not advance'],
    frames !== null && ['Frames', totals ? totalsText(totals, Infinity, hasRate) : grouped(frames)],
  ];
  print(
    [
      table(rows.filter((row) => Array.isArray(row))),
      ...findings.map(findingText),
      ...(modes ? [modesText(modes)] : []),
    ].join('\n'),
  );
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const node = path && graphNodeAt(path);
  if (path && node === 'media') return (await import('../nodes')).showMedia(path, flags);
  if (path && node) return (await import('../nodes')).showPads(path, flags);
  try {
    await withSource(path, { ...flags, onlyLooks: 'yes' }, (opened) => describe(opened, !!flags.json), true);
  } catch (error) {
    if (error instanceof PipelineTextFailure) {
      const { pipelinesInText, showPipelines } = await import('../pipelines');
      return showPipelines(error.source, pipelinesInText(error, flags), !!flags.json);
    }
    if (!(error instanceof UsbTextFailure)) throw error;
    (await import('../info-usb')).showUsbText(error, !!flags.json);
  }
}

export const command: CommandDefinition = {
  manual: {
    usage: 'info SOURCE',
    does: "Format, planes and colourimetry; a device's modes; a file's frame count; a sub-device's pads.",
    json: '`{fourcc, width, height, frames, stride, …}`',
  },
  define(command) {
    command.argument('[source]', SOURCE);
    addSourceOptions(command);
    command.action(run);
  },
};
