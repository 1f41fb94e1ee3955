/** The commands and their flags. Each command's code is loaded only when it runs. */
import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { addControlOptions, addSourceOptions, type Flags } from './options';

const SOURCE = 'a device, a file, - for standard input, or virtual';

export function program(): Command {
  const root = new Command('planescope')
    .description('See what a V4L2 camera really delivered. With no command, opens the window.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help for usage.');
  const command = (name: string, description: string): Command =>
    root.command(name).description(description).option('--json', 'print JSON');
  const onSource = (name: string, description: string): Command =>
    command(name, description).argument('[source]', SOURCE);
  type Loader = () => Promise<{ run(path: string | undefined, flags: Flags): Promise<void> }>;
  const runs = (built: Command, load: Loader, more: Flags = {}): unknown =>
    built.action(async (path: string | undefined, flags: Flags) => (await load()).run(path, { ...flags, ...more }));
  const streaming = (built: Command): Command => addControlOptions(addSourceOptions(built));
  const finish = (built: Command, load: Loader): unknown => runs(streaming(built), load);

  command('devices', 'list video nodes').action(async (flags: Flags) => (await import('./commands/devices')).showDevices(flags));
  runs(
    command(
      'usb',
      "show cameras' USB side: identity, link, reserved bandwidth, hidden formats and extension units",
    ).argument(
      '[source]',
      'a device, a usbmon capture, a recording, or saved "lsusb -v" output (- for standard input)',
    ),
    () => import('./commands/usb'),
  );
  runs(
    addSourceOptions(onSource('info', "show a source's format, planes and colourimetry, and its modes or frame count")),
    () => import('./commands/info'),
    { onlyLooks: 'yes' },
  );
  command('formats', 'list every known format')
    .option('--mbus', 'list media-bus codes instead')
    .action(async (flags: Flags) => void (await import('./commands/formats')).run(flags));
  finish(
    onSource('record', "record every frame with its metadata, until a limit, Ctrl-C or the source's end")
      .requiredOption('-o, --output <file>', 'the .mcap file to write')
      .option('--frames <count>', 'stop after this many frames')
      .option('--seconds <time>', 'stop after this long')
      .option('--max-size <bytes>', 'stop before the file is larger, like 500M or 2G')
      .option('--pre-roll <seconds>', 'hold the last seconds, and start the file at the first bad frame or at Ctrl-C')
      .option('--compress', 'compress each frame, without loss, with zstd')
      .option('--force', 'overwrite an existing file'),
    () => import('./commands/record'),
  );
  finish(
    onSource('convert', 'write frames as pictures, samples or raw bytes')
      .requiredOption(
        '-o, --output <file>',
        'the file to write, or - for standard output; %04d numbers one for each frame',
      )
      .option(
        '--as <kind>',
        'png, ppm, rgba, y4m, dng, npy, raw, jpeg, histogram, timing or mcap, if the extension does not say',
      )
      .option('--frame <number>', 'which frame, from 0')
      .option('--frames <range>', 'a count, A-B, A- or all')
      .option('--depth <bits>', '8 or 16, for png, ppm and rgba')
      .option('--plane <number>', 'for raw: only this plane')
      .option('--tight', 'for raw: leave out the padding')
      .option('--force', 'overwrite an existing file'),
    () => import('./commands/convert'),
  );
  streaming(
    command('pixel', 'follow one pixel from its bytes to its colour')
      .argument('<source>', SOURCE)
      .argument('<x,y>')
      .option('--frame <number>', 'which frame, from 0'),
  ).action(async (path: string, place: string, flags: Flags) => (await import('./commands/pixel')).run(path, place, flags));
  finish(
    onSource('check', 'say what is wrong with the frames, and how to mend it')
      .option('--frame <number>', 'only this frame')
      .option('--frames <range>', "a count, A-B, A- or all; by default all of a file, and a camera's next 30"),
    () => import('./commands/check'),
  );
  runs(
    command('doctor', "try a camera's modes, and say which work and why the rest do not")
      .argument('[device]', 'a camera; by default the first')
      .option('-o, --output <file>', 'save the report as one HTML file')
      .option('--pictures', 'put a small picture of each mode in the report')
      .option('--all-rates', "try every rate, not only each size's fastest")
      .option('--format <name>', 'try only this format')
      .option('--size <WxH>', 'try only this size')
      .option('--fps <rate>', 'try only this rate')
      .option('--force', 'overwrite an existing file'),
    () => import('./commands/doctor'),
  );
  command('guess', 'find likely readings of a file with no header, from its bytes alone')
    .argument('<file>')
    .action(async (path: string, flags: Flags) => void (await import('./commands/guess')).run(path, flags));
  command('controls', "list or set a device's controls, by v4l2-ctl's names")
    .argument('<device>')
    .argument('[name=value...]')
    .option('--units', "also read the extension units' controls; xu.UNIT.SELECTOR=HEX sets one")
    .option('--reset', 'set every control to its default')
    .option('--preset <name>', 'apply a saved preset')
    .option('--save-preset <name>', "save the values as a preset of this camera's")
    .option('--auto-preset <name>', 'apply this preset whenever the camera is opened or comes back; none for no preset')
    .action(async (path: string, assignments: string[], flags: Flags) =>
      (await import('./commands/controls')).run(path, assignments, flags),
    );
  root
    .command('completion')
    .description('print completions for bash or zsh')
    .action(async () => (await import('./commands/completion')).run(root));

  root.option('--beside <source>', 'open another source too; may be repeated', (path, earlier: string[] = []) => [
    ...earlier,
    path,
  ]);
  return addSourceOptions(root.argument('[source...]', `${SOURCE}; several files are a sequence`)).action(
    async (paths: string[], flags: Flags) => {
      const [word] = paths;
      // A mistyped command should not open a window on a file of that name.
      if (/^[a-z]+$/.test(word ?? '') && word !== 'virtual' && !existsSync(word))
        root.error(`error: "${word}" is neither a command nor a file`);
      await (await import('./window')).run(paths, flags);
    },
  );
}
