/** Readings as text: the command line's flags, which the window's fields and a finding's `fix` share. */
import { Failure } from './failure';
import type { Rect } from '../formats/byte-map';
import { isDescription } from '../formats/described/description';
import { BAYER_ORDERS } from '../formats/format';
import { typedName } from '../formats/names';
import { checkSize } from './limits';
import { ALPHA_MODES, BAYER_VIEWS, COLORMAPS, FIELD_VIEWS, type Reading, type ReadingChanges } from './reading';
import { changesDescribed, changesNamed } from './reading-names';
import {
  COLORSPACES,
  FIELDS,
  HSV_ENCODINGS,
  nameOf,
  parseName,
  QUANTIZATIONS,
  XFER_FUNCS,
  YCBCR_ENCODINGS,
  type Enumeration,
} from './v4l2-names';

export interface ReadingFlag {
  readonly name: string;
  /** Absent for a switch. */
  readonly argument?: string;
  readonly mayStandAlone?: boolean;
  readonly help: string;
  /** Every name that it takes, where there is a list. */
  readonly choices?: readonly string[];
  readonly keys: readonly (keyof Reading)[];
  parse(text: string): ReadingChanges;
  /** Undefined when the changes leave it alone. */
  print(changes: ReadingChanges): string | undefined;
}

export function wholeNumber(text: string, what: string, least = 0, most = Number.MAX_SAFE_INTEGER): number {
  const value = /^\s*(\d+|0x[\da-f]+)\s*$/i.test(text) ? Number(text) : NaN;
  if (value >= least && value <= most) return value;
  const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new Failure('usage', `"${text}" is not a valid value for ${what}`, `give a whole number ${range}`);
}

export function positiveNumber(text: string, what: string): number {
  const [top, bottom = '1', ...rest] = text.split('/');
  const value = Number(top) / Number(bottom);
  if (value > 0 && Number.isFinite(value) && rest.length === 0) return value;
  throw new Failure('usage', `"${text}" is not a valid value for ${what}`, 'give a number above 0');
}

export function oneOf<T extends string>(choices: readonly T[], text: string, what: string): T {
  const choice = choices.find((known) => known.toLowerCase() === text.toLowerCase());
  if (choice) return choice;
  throw new Failure('usage', `"${text}" is not a valid value for ${what}`, `use one of ${choices.join(', ')}`);
}

function flag<Key extends keyof Reading>(
  [name, argument]: string[],
  key: Key,
  help: string,
  parse: (text: string, what: string) => Reading[Key],
  print: (value: NonNullable<Reading[Key]>) => string | undefined = String,
): ReadingFlag {
  return {
    name,
    argument,
    help,
    keys: [key],
    parse: (text) => ({ [key]: parse(text, `--${name}`) }),
    print: (changes) => (changes[key] === undefined ? undefined : print(changes[key] as NonNullable<Reading[Key]>)),
  };
}

const list = (text: string, what: string): number[] => text.split(',').map((part) => wholeNumber(part, what));

type EnumerationKey = 'field' | 'colorspace' | 'xferFunc' | 'ycbcrEnc' | 'quantization' | 'hsvEnc';

function named(name: string, key: EnumerationKey, names: Enumeration, what: string): ReadingFlag {
  const choices = names.map(([, known]) => known);
  const row = flag(
    [name, 'name'],
    key,
    `the ${what}: ${choices.join(', ')}`,
    (text) => parseName(names, text, what),
    (value) => nameOf(names, value),
  );
  return { ...row, choices };
}

function listed<Key extends keyof Reading>(
  words: string[],
  key: Key,
  help: string,
  choices: readonly (Reading[Key] & string)[],
): ReadingFlag {
  const row = flag(words, key, `${help}: ${choices.join(', ')}`, (text, what) => oneOf(choices, text, what));
  return { ...row, choices };
}

const toggle = (name: string, key: 'toSrgb' | 'develop' | 'swapBytes', help: string): ReadingFlag =>
  flag(
    [name],
    key,
    help,
    () => true,
    (isOn) => (isOn ? '' : undefined),
  );

export function parseSize(text: string): { width: number; height: number } {
  const match = /^\s*(\d+)\s*[x×*]\s*(\d+)\s*$/i.exec(text);
  if (!match) throw new Failure('usage', `"${text}" is not a size`, 'write it like 1920x1080');
  const width = Number(match[1]);
  const height = Number(match[2]);
  checkSize(width, height);
  return { width, height };
}

function parseGains(text: string, what: string): [number, number] {
  const gains = text.split(',').map((part) => positiveNumber(part, what));
  if (gains.length === 2) return [gains[0], gains[1]];
  throw new Failure('usage', `"${text}" is not a valid value for ${what}`, 'give a red and a blue gain, like 1.9,1.4');
}

/** Real ones stay below 5. A larger cell is of a matrix in fixed point, where 256 or 1024 stands for 1. */
const LARGEST_MATRIX_CELL = 32;

/** Brackets are passed over, so that a matrix can be pasted from JSON or from a tuning file. */
function parseMatrix(text: string, what: string): Reading['colorMatrix'] {
  const cells = (text.match(/[^\s,;[\]]+/g) ?? []).map(Number);
  const row = (start: number): [number, number, number] => [cells[start], cells[start + 1], cells[start + 2]];
  if (cells.length === 9 && cells.every((cell) => Math.abs(cell) <= LARGEST_MATRIX_CELL))
    return [row(0), row(3), row(6)];
  throw new Failure(
    'usage',
    `"${text}" is not a valid value for ${what}`,
    'give nine numbers, row by row, with rows that sum to about 1, like 1.6,-0.4,-0.2,-0.3,1.5,-0.2,0,-0.6,1.6',
  );
}

function parseStretch(text: string, what: string): Reading['stretch'] {
  if (text === 'auto' || text === 'off') return text;
  const ends = text.split(',').map((end) => (end.trim() === '' ? NaN : Number(end)));
  const [low, high] = ends;
  if (ends.length === 2 && low < high && Number.isFinite(high - low)) return [low, high];
  throw new Failure(
    'usage',
    `"${text}" is not a valid value for ${what}`,
    'give a low and a higher stored value, like 500,4000 or -0.5,2.5, or nothing to take them from the frame',
  );
}

function parseBayerView(text: string): ReadingChanges {
  const order = BAYER_ORDERS.find((known) => known === text.toUpperCase());
  if (order) throw new Failure('usage', '--bayer chooses how a mosaic is shown', `use --bayer-order ${order}`);
  return { bayerView: oneOf(BAYER_VIEWS, text, '--bayer') };
}

export const READING_FLAGS: readonly ReadingFlag[] = [
  {
    name: 'format',
    argument: 'name',
    help: 'the pixel format: a fourcc, or a name from V4L2, the media bus, ffmpeg, GStreamer, libcamera, DRM, GenICam, Android, Apple or Windows',
    keys: ['format', 'formatName'],
    parse: changesNamed,
    print: ({ format }) => (format === undefined || isDescription(format) ? undefined : typedName(format)),
  },
  {
    name: 'layout',
    argument: 'PLANES[,...]',
    help: 'in place of --format, a layout with no name: Y+VU,420,10bit,high,be or RGGB,12bit,msb-first or B5G6R5,be',
    keys: ['format', 'formatName'],
    parse: changesDescribed,
    print: ({ format }) => (format !== undefined && isDescription(format) ? format : undefined),
  },
  {
    name: 'size',
    argument: 'WxH',
    help: 'the width and height in pixels, without padding',
    keys: ['width', 'height'],
    parse: parseSize,
    print: ({ width, height }) => (width && height ? `${width}x${height}` : undefined),
  },
  flag(['stride', 'A[,B,C]'], 'strides', 'bytes per line of each plane (bytesperline)', list),
  flag(['offset', 'A[,B,C]'], 'offsets', 'where each plane starts in the frame', list),
  flag(['padded-height', 'rows'], 'paddedHeight', 'rows allocated per plane, such as 1088 for 1080', (text, what) =>
    wholeNumber(text, what, 1),
  ),
  flag(['frame-bytes', 'bytes'], 'frameBytes', 'in a file, the bytes from one frame to the next', (text, what) =>
    wholeNumber(text, what, 1),
  ),
  flag(['skip', 'bytes'], 'skip', 'in a file, the bytes before the first frame: its header', wholeNumber),
  flag(['shift', 'bits'], 'shift', 'how far above bit 0 the samples sit in their words', (text, what) =>
    wholeNumber(text, what, 0, 63),
  ),
  toggle('swap-bytes', 'swapBytes', "read each sample's word in the other byte order"),
  named('field', 'field', FIELDS, 'field order'),
  listed(['field-view', 'view'], 'fieldView', 'how to show interlaced video', FIELD_VIEWS),
  named('colorspace', 'colorspace', COLORSPACES, 'colourspace'),
  named('xfer-func', 'xferFunc', XFER_FUNCS, 'transfer function'),
  named('ycbcr-enc', 'ycbcrEnc', YCBCR_ENCODINGS, "Y'CbCr encoding"),
  named('quantization', 'quantization', QUANTIZATIONS, 'quantization'),
  named('hsv-enc', 'hsvEnc', HSV_ENCODINGS, 'hue encoding'),
  listed(['alpha', 'mode'], 'alpha', 'how to treat alpha', ALPHA_MODES),
  toggle('to-srgb', 'toSrgb', 'also convert the transfer function and primaries to sRGB'),
  {
    ...listed(['bayer', 'view'], 'bayerView', 'a demosaic, the bare mosaic or one channel', BAYER_VIEWS),
    parse: parseBayerView,
  },
  listed(['bayer-order', 'order'], 'bayerOrder', "in place of the format's own order", BAYER_ORDERS),
  flag(['black-level', 'level'], 'blackLevel', 'subtract this from Bayer or grey samples', wholeNumber),
  flag(['white-level', 'level'], 'whiteLevel', 'the Bayer or grey sample that shows as white', (text, what) =>
    wholeNumber(text, what, 1),
  ),
  toggle('develop', 'develop', 'preview Bayer with white balance and gamma'),
  flag(['white-balance', 'R,B'], 'whiteBalance', 'gains for --develop, instead of measured ones', parseGains),
  flag(
    ['color-matrix', 'A,B,…,I'],
    'colorMatrix',
    'for --develop and DNG: from balanced RGB to linear sRGB, row by row',
    parseMatrix,
  ),
  flag(['gamma', 'power'], 'gamma', "a power law for --develop, instead of sRGB's curve", positiveNumber),
  {
    ...flag(
      ['stretch', 'LOW,HIGH'],
      'stretch',
      "for grey data: the samples that show as black and white; alone, the first frame's range; or off",
      parseStretch,
    ),
    mayStandAlone: true,
  },
  {
    ...listed(['colormap', 'name'], 'colormap', 'false colour for grey data', COLORMAPS),
    parse: (text) => ({ colormap: oneOf(COLORMAPS, text.replace(/^gray$/i, 'grey'), '--colormap') }),
  },
  listed(['part', 'name'], 'part', 'which of two pictures in a frame', [
    'left',
    'right',
    'ir',
    'depth',
    'uyvy',
    'jpeg',
  ]),
  flag(['ajpg-quality', '0-11'], 'ajpgQuality', "Aspeed's quality control", (text, what) =>
    wholeNumber(text, what, 0, 11),
  ),
  listed(['ajpg-subsampling', '444|420'], 'ajpgSubsampling', "Aspeed's subsampling control", ['444', '420']),
];

export const flagsOf = (changes: ReadingChanges): string[] =>
  READING_FLAGS.flatMap((known) => {
    const text = known.print(changes);
    return text === undefined ? [] : [`--${known.name}`, ...(known.argument ? [text] : [])];
  });

export function parseCrop(text: string): Rect {
  const [width, height, x = 0, y = 0] =
    /^(\d+)x(\d+)(?:\+(\d+)\+(\d+))?$/i.exec(text)?.slice(1).filter(Boolean).map(Number) ?? [];
  if (width && height) return { x, y, width, height };
  throw new Failure('usage', `"${text}" is not a crop`, 'write it like 640x360+16+8');
}
