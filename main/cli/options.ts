/** The flags that say what to open and how to read it. */
import { Option, type Command, type OptionValues } from 'commander';
import { recent } from '../../core/common/memo';
import { Failure } from '../../core/model/failure';
import { parsePalette } from '../../core/files/palette';
import { decodeText } from '../../core/files/text';
import { parseV4l2Ctl } from '../../core/files/v4l2-ctl-text';
import { withoutUndefined, type ReadingChanges } from '../../core/model/reading';
import { parseCrop, positiveNumber, READING_FLAGS, wholeNumber } from '../../core/model/reading-flags';
import { withNamedPadding } from '../../core/model/reading-names';
import type { ModeRequest } from '../../core/model/source';
import { FIELDS, parseName } from '../../core/model/v4l2-names';
import type { Assignment } from '../../native/v4l2/controls/board';
import type { FrameRange } from '../sources/walk';
import { readSmallFile } from '../storage/byte-file';
import type { ControlRequest } from '../sources/camera/presets';
import type { OpenRequest } from '../sources/open';

export type Flags = Partial<Record<string, string>>;

/** For a flag that may be repeated. */
export const collect = (typed: string, earlier: string[] = []): string[] => [...earlier, typed];

export function addSourceOptions(command: Command): Command {
  command.optionsGroup('How to read the bytes (on a device, --format, --size and --stride set the mode):');
  for (const { name, argument, mayStandAlone, help } of READING_FLAGS) {
    const value = mayStandAlone ? ` [${argument}]` : ` <${argument}>`;
    command.option(`--${name}${argument ? value : ''}`, help);
  }
  return command
    .option('--palette <file>', 'the colours of PAL8')
    .optionsGroup('Files and streams:')
    .option('--like <file>', 'take the format from saved "v4l2-ctl --get-fmt-video" or "--all" output')
    .option('--plane-file <file>', 'the file of the next plane, when each has its own', collect)
    .option('--partial', 'open a file that is shorter than one frame')
    .option('--listen <[host:]port>', 'receive "v4l2-ctl --stream-to-host" instead, on loopback unless a host is given')
    .optionsGroup('Device settings (those left out stay as they are):')
    .option('--fps <rate>', 'frames a second, like 30 or 30000/1001')
    .option('--input <number>', "the input; or the virtual camera's pattern, a video's track, a capture's stream")
    .option('--standard <name>', 'a TV standard')
    .option('--dv-timings <name>', 'like 1920x1080p60, or auto for those of the signal')
    .option('--capture-field <name>', 'the field order to ask for')
    .option('--crop <WxH+X+Y>', 'the part of the sensor or signal to capture')
    .option('--buffers <count>', 'how many buffers to ask for')
    .option('--configure', "set the links and pad formats of the node's media pipeline for the mode");
}

export function addControlOptions(command: Command): Command {
  return command
    .option('--control <name=value>', 'set a control before streaming; may be repeated', collect)
    .option('--preset <name>', "apply a saved preset before streaming, in place of the camera's automatic one")
    .option('--no-preset', "leave out the camera's automatic preset");
}

export function parseAssignment(typed: string): Assignment {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(typed) ?? [];
  if (!name) throw new Failure('usage', `"${typed}" is not a setting`, 'write it like brightness=128');
  return [name, value];
}

export function controlRequestOf(flags: OptionValues): ControlRequest {
  const { control = [], preset } = flags as { control?: string[]; preset?: string | false };
  return { preset, assignments: control.map(parseAssignment) };
}

export const optional = <T>(text: string | undefined, parse: (text: string) => T): T | undefined =>
  text === undefined ? undefined : parse(text);

function modeOf(flags: Flags): ModeRequest {
  return withoutUndefined({
    fps: optional(flags.fps, (text) => positiveNumber(text, '--fps')),
    input: optional(flags.input, (text) => wholeNumber(text, '--input')),
    standard: flags.standard,
    timings: flags.dvTimings,
    field: optional(flags.captureField, (text) => parseName(FIELDS, text, 'field order')),
    crop: optional(flags.crop, parseCrop),
    buffers: optional(flags.buffers, (text) => wholeNumber(text, '--buffers', 1, 64)),
    configure: flags.configure ? true : undefined,
  });
}

/** A pipe can be read only once, and a command may look at its flags again when its source turns out to be text. */
const filesRead = recent<Uint8Array>(2);
const flagFile = (path: string): Uint8Array => filesRead(path, () => readSmallFile(path === '-' ? '/dev/stdin' : path));

function changesOf(flags: Flags): ReadingChanges {
  if (flags.format !== undefined && flags.layout !== undefined)
    throw new Failure('usage', '--format and --layout were both given', 'use one of them');
  const given = READING_FLAGS.map((flag) =>
    optional(flags[new Option(`--${flag.name}`).attributeName()], (text) => flag.parse(text)),
  );
  const palette = optional(flags.palette, (path) => ({ palette: parsePalette(flagFile(path)) }));
  return withNamedPadding(Object.assign({}, ...given, palette));
}

export function requestOf(paths: readonly string[], flags: OptionValues): OpenRequest {
  const {
    planeFile = [],
    like,
    listen,
    partial,
  } = flags as { planeFile?: string[]; like?: string; listen?: string; partial?: boolean };
  return {
    paths: [...paths, ...planeFile],
    arePlanes: planeFile.length > 0,
    listen,
    partial,
    changes: changesOf(flags),
    mode: modeOf(flags),
    like: optional(like, (path) => parseV4l2Ctl(decodeText(flagFile(path)))),
  };
}

export function rangeOf({ frame, frames }: Flags, otherwise: FrameRange = { first: 0, last: 0 }): FrameRange {
  if (frame !== undefined && frames !== undefined)
    throw new Failure('usage', '--frame and --frames were both given', 'use one of them');
  if (frame !== undefined) return { first: wholeNumber(frame, '--frame'), last: wholeNumber(frame, '--frame') };
  if (frames === undefined) return otherwise;
  if (/^0*[1-9]\d*$/.test(frames)) return { first: 0, last: Number(frames) - 1 };
  const [, first, last] = /^(\d+)-(\d*)$/.exec(frames === 'all' ? '0-' : frames) ?? [];
  if (first && (!last || Number(last) >= Number(first)))
    return { first: Number(first), last: last ? Number(last) : Infinity };
  throw new Failure(
    'usage',
    `"${frames}" is not a range of frames`,
    'write it like 10-20, 10- or all, give a count, or use --frame for one',
  );
}

export function parseBytes(text: string, what: string): number {
  const [, digits, unit, binary] = /^([\d.]+)\s*(?:([kmgt])(i)?)?b?$/i.exec(text) ?? [];
  if (Number(digits) > 0)
    return Number(digits) * (binary ? 1024 : 1000) ** (unit ? 'kmgt'.indexOf(unit.toLowerCase()) + 1 : 0);
  throw new Failure('usage', `"${text}" is not a valid value for ${what}`, 'write it like 500M or 2G');
}
