/** What the user probably meant, to go under commander's own error. People type the flags of the tool that they know. */
import type { Command } from 'commander';
import { existsSync } from 'node:fs';

/** The flags of ffmpeg, v4l2-ctl, GStreamer, yavta and rpicam, without hyphens, by the one of ours that does their job. */
// prettier-ignore
const OTHER_TOOLS_FLAGS: Readonly<Partial<Record<string, readonly string[]>>> = {
  '--format': ['f', 'fmt', 'fourcc', 'pixfmt', 'pixelformat', 'inputformat', 'type'],
  '--size': ['s', 'w', 'width', 'height', 'videosize', 'resolution', 'res', 'geometry'],
  '--stride': ['bytesperline', 'bpl', 'pitch', 'linesize', 'rowstride'],
  '--padded-height': ['scanlines', 'sliceheight', 'vstride'],
  '--skip': ['header', 'headersize', 'skipinitialbytes'],
  '--swap-bytes': ['endian', 'bigendian', 'byteorder'],
  '--quantization': ['range', 'colorrange', 'fullrange'],
  '--ycbcr-enc': ['matrix', 'ycbcr', 'colorimetry'],
  '--bayer-order': ['pattern', 'cfa'],
  '--fps': ['r', 'p', 'rate', 'framerate', 'setparm'],
  '--frames': ['n', 'count', 'vframes', 'streamcount', 'numbuffers'],
  '--seconds': ['t', 'time', 'duration', 'timeout'],
  '--control': ['c', 'ctrl', 'setctrl'],
  '--output': ['out', 'streamto'],
  '--force': ['y', 'overwrite'],
  '--version': ['v'],
};
const SOURCE_FLAGS = ['d', 'i', 'device', 'file'];
const LONG_DASH = /^[‐-―−]+/;

/** Words that are tried as commands. */
export const OTHER_COMMANDS = new Map([
  ['list', 'devices'],
  ['ls', 'devices'],
  ['diff', 'compare'],
  ['export', 'convert'],
  ['capture', 'record'],
  ['version', '--version'],
]);

const bare = (flag: string): string => flag.toLowerCase().replace(/[^a-z]/g, '');

/** Like `--size <WxH>`. Undefined if the command has no such flag. */
function flagMeantBy(typed: string, { options }: Command): string | undefined {
  const name = bare(typed);
  const meant = options.find(({ long = '' }) => bare(long) === name || OTHER_TOOLS_FLAGS[long]?.includes(name));
  return meant?.flags.replace(/^-\w, /, '');
}

function forUnknownFlag(typed: string, command: Command): string | undefined {
  const meant = flagMeantBy(typed, command);
  if (meant) return `Use ${meant}.`;
  if (SOURCE_FLAGS.includes(bare(typed))) return 'Name the device or file without a flag.';
  if (command.name() === 'controls') return 'To set a control, write it after the device, like gain=40.';
  return undefined;
}

function forSpareWords(command: Command): string | undefined {
  const { args, registeredArguments } = command;
  const spare = args.slice(registeredArguments.length);
  const valueless = command.options.find((option) =>
    /^--\w/.test(String(command.getOptionValue(option.attributeName()))),
  );
  if (valueless) return `${valueless.long} needs a value.`;
  const dashed = args.find((word) => LONG_DASH.test(word));
  if (dashed) return `Type ${dashed.replace(LONG_DASH, '--')} with two plain hyphens.`;
  const spaced = args.slice(registeredArguments.length - 1).join(' ');
  if (existsSync(spaced)) return `Put a name with spaces in quotes: "${spaced}".`;
  if (spare.every((word) => existsSync(word)))
    return 'It takes one source. For numbered files, write a pattern like frame_%04d.raw.';
  const areNumbers = spare.every((word) => /^[x\d]+$/.test(word));
  if (areNumbers && command.getOptionValue('size')) return 'Write the size as one word, like 1920x1080.';
  if (areNumbers && command.name() === 'pixel') return 'Write the pixel as one word, like 120,80.';
  const hasFormat = command.options.some(({ long }) => long === '--format');
  const example = hasFormat ? ' A value needs its flag, like --format NV12 --size 1920x1080.' : '';
  return `Left over: ${spare.join(' ')}.${example}`;
}

/** `message` is commander's, and ends in a newline. */
export function withAdvice(message: string, command: Command): string {
  const flag = /^error: unknown option '([^'=]*)/.exec(message)?.[1];
  const hasSpareWords = message.startsWith('error: too many arguments');
  const advice = flag ? forUnknownFlag(flag, command) : hasSpareWords && forSpareWords(command);
  // Commander's own suggestion goes by spelling alone.
  return advice ? `${message.split('\n')[0]}\n${advice}\n` : message;
}
