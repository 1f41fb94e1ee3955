/** Every command, with its line of `planescope --help`. Its file is loaded only when it runs. */
import type { CommandDefinition } from './command';

export interface ListedCommand {
  readonly usage: string;
  readonly summary: string;
  readonly load: () => Promise<{ readonly command: CommandDefinition }>;
}

export const COMMANDS: readonly ListedCommand[] = [
  { usage: 'devices [options] [board]', summary: 'list video nodes', load: () => import('./commands/devices') },
  {
    usage: 'usb [options] [source]',
    summary: "show cameras' USB side: identity, link, reserved bandwidth, hidden formats and extension units",
    load: () => import('./commands/usb'),
  },
  {
    usage: 'graph [options] [source]',
    summary: 'show a media pipeline, say which link is wrong, and configure it',
    load: () => import('./commands/graph'),
  },
  {
    usage: 'info [options] [source]',
    summary: "show a source's format, planes and colourimetry, and its modes or frame count",
    load: () => import('./commands/info'),
  },
  {
    usage: 'formats [options] [name]',
    summary: 'list the known formats, or explain one',
    load: () => import('./commands/formats'),
  },
  {
    usage: 'record [options] [source]',
    summary: "record every frame with its metadata, until a limit, Ctrl-C or the source's end",
    load: () => import('./commands/record'),
  },
  {
    usage: 'convert [options] [source]',
    summary: 'write frames as pictures, samples or raw bytes',
    load: () => import('./commands/convert'),
  },
  {
    usage: 'pixel [options] <source> <x,y>',
    summary: 'follow one pixel from its bytes to its colour',
    load: () => import('./commands/pixel'),
  },
  {
    usage: 'check [options] [source]',
    summary: 'say what is wrong with the frames, and how to mend it',
    load: () => import('./commands/check'),
  },
  {
    usage: 'compare [options] <a> [b]',
    summary: 'compare two sources frame by frame: PSNR, the largest error and a difference picture',
    load: () => import('./commands/compare'),
  },
  {
    usage: 'measure [options] <what> [source]',
    summary: 'put numbers on colour, noise, defects, shading, sharpness and flicker',
    load: () => import('./commands/measure'),
  },
  {
    usage: 'doctor [options] [device]',
    summary: "try a camera's modes, and say which work and why the rest do not",
    load: () => import('./commands/doctor'),
  },
  {
    usage: 'guess [options] <file>',
    summary: 'find likely readings of a file with no header, from its bytes alone',
    load: () => import('./commands/guess'),
  },
  {
    usage: 'controls [options] <device> [name=value...]',
    summary: "list or set a device's controls, by v4l2-ctl's names",
    load: () => import('./commands/controls'),
  },
  { usage: 'completion', summary: 'print completions for bash or zsh', load: () => import('./commands/completion') },
];
