/** Every command, with its part of `planescope --help`. Its file is loaded only when it runs. */
import type { CommandDefinition } from './command';

/** The words after `planescope`, and what they are for. */
export type Example = readonly [words: string, purpose: string];

export interface ListedCommand {
  readonly name: string;
  readonly summary: string;
  /** The first is also shown in the list of commands. */
  readonly examples: readonly Example[];
  readonly load: () => Promise<{ readonly command: CommandDefinition }>;
}

export const WINDOW_EXAMPLES: readonly Example[] = [
  ['/dev/video0', 'watch a camera'],
  ['dump.raw --format NV12 --size 1920x1080', 'look at a raw dump'],
];

const DIAGNOSING: readonly ListedCommand[] = [
  {
    name: 'check',
    summary: "say what is wrong with a camera's or a file's frames, and why",
    examples: [
      ['check /dev/video0', "check a camera's next 30 frames"],
      ['check dump.raw --format YUYV --size 1280x720', 'check whether a dump is what you think it is'],
      ['check virtual:dim-light', 'see a diagnosis with no camera at hand'],
    ],
    load: () => import('./commands/check'),
  },
  {
    name: 'doctor',
    summary: "try all of a camera's modes, and say why any of them fails",
    examples: [
      ['doctor /dev/video0 -o report.html', 'try every format and size, and save a report'],
      ['doctor /dev/video0 --format MJPG --all-rates', 'try one format at every rate'],
      ['doctor --system', 'check this computer, as it does when there is no camera'],
    ],
    load: () => import('./commands/doctor'),
  },
  {
    name: 'usb',
    summary: "show a webcam's USB link, bandwidth and descriptors",
    examples: [
      ['usb /dev/video0', 'one camera, and who else holds its bus'],
      ['usb lsusb.txt', 'the cameras in saved "lsusb -v" output'],
    ],
    load: () => import('./commands/usb'),
  },
  {
    name: 'graph',
    summary: "show a board's media pipeline, find the wrong link, or set it up",
    examples: [
      ['graph ssh://pi@board', "list a board's entities, pads and links"],
      ['graph media-ctl.txt -o board.svg', 'draw saved "media-ctl -p" output'],
      ['graph /dev/video0 --configure --format pRAA --size 1920x1080', 'set up a mode, and print it as a script'],
    ],
    load: () => import('./commands/graph'),
  },
  {
    name: 'guess',
    summary: 'find the format, size and stride of a raw dump',
    examples: [
      ['guess dump.raw', 'list the likely layouts, each with the flags that open it'],
      ['guess dump.raw --size 1920x1080', 'when you know the size, but not the format'],
    ],
    load: () => import('./commands/guess'),
  },
];

const INSPECTING: readonly ListedCommand[] = [
  {
    name: 'devices',
    summary: 'list the cameras and their device nodes',
    examples: [
      ['devices', 'on this computer'],
      ['devices ssh://pi@board', 'on a board'],
    ],
    load: () => import('./commands/devices'),
  },
  {
    name: 'info',
    summary: "show a source's format, strides and colourimetry, and its modes",
    examples: [
      ['info /dev/video0', "a camera's present mode, and all that it offers"],
      ['info camera.mcap', "a file's format and number of frames"],
    ],
    load: () => import('./commands/info'),
  },
  {
    name: 'controls',
    summary: "list or set a camera's controls, by v4l2-ctl's names",
    examples: [
      ['controls /dev/video0 gain=40', 'set one'],
      ['controls /dev/video0', 'list them all'],
      ['controls /dev/video0 --save-preset bench --auto-preset bench', 'restore these values whenever it streams'],
    ],
    load: () => import('./commands/controls'),
  },
  {
    name: 'pixel',
    summary: 'follow one pixel from its bytes to its colour',
    examples: [['pixel camera.mcap 120,80 --frame 10', 'the pixel in column 120, row 80 of frame 10']],
    load: () => import('./commands/pixel'),
  },
  {
    name: 'formats',
    summary: 'list the pixel formats, or explain one',
    examples: [
      ['formats SRGGB10P', 'its bytes, and its names in other projects'],
      ['formats --from gst', "GStreamer's names"],
      ['formats --mbus', 'the media-bus codes'],
    ],
    load: () => import('./commands/formats'),
  },
];

const SAVING: readonly ListedCommand[] = [
  {
    name: 'record',
    summary: 'record every frame, byte for byte, with its metadata',
    examples: [
      ['record /dev/video0 --seconds 10 -o camera.mcap', 'record ten seconds'],
      ['record /dev/video0 --pre-roll 5 --seconds 5 -o glitch.mcap', 'keep 5 seconds on each side of a bad frame'],
    ],
    load: () => import('./commands/record'),
  },
  {
    name: 'convert',
    summary: 'export frames as PNG, Y4M, DNG, NumPy, raw bytes and more',
    examples: [
      ['convert camera.mcap --frame 10 -o frame.png', 'save one frame as a picture'],
      [
        'convert dump.raw --format NV12 --size 1920x1080 -o frame.png',
        '--format and --size describe the input, never the output',
      ],
      ['convert camera.mcap --frames all -o clip.y4m', 'save them all as a video'],
      ['convert camera.mcap --as timing -o -', 'print sequence numbers and timestamps as CSV'],
      ['convert camera.mcap --as foxglove -o view.mcap', 'write a file for Foxglove or Lichtblick'],
    ],
    load: () => import('./commands/convert'),
  },
];

const MEASURING: readonly ListedCommand[] = [
  {
    name: 'measure',
    summary: 'measure colour, noise, defects, shading, sharpness or flicker',
    examples: [
      ['measure noise /dev/video0', 'temporal and fixed-pattern noise, with the lens capped'],
      ['measure bars /dev/video0', "find the true Y'CbCr matrix and range from colour bars"],
      ['measure sharpness edge.png --region 60x130+800+500', 'MTF50 of one slanted edge'],
    ],
    load: () => import('./commands/measure'),
  },
  {
    name: 'compare',
    summary: 'compare two sources frame by frame: PSNR and the largest error',
    examples: [
      ['compare before.y4m after.y4m -o difference.png', 'also save a picture of the first difference'],
      ['compare before.y4m after.raw --b-format NV12 --min-psnr 40', 'in a test, exit with 1 below 40 dB'],
    ],
    load: () => import('./commands/compare'),
  },
];

const SETTING_UP: readonly ListedCommand[] = [
  {
    name: 'completion',
    summary: 'print tab completions for bash and zsh',
    examples: [['completion > ~/.planescope.sh', 'then add ". ~/.planescope.sh" to ~/.bashrc or ~/.zshrc']],
    load: () => import('./commands/completion'),
  },
];

export const JOBS: Readonly<Record<string, readonly ListedCommand[]>> = {
  'Find what is wrong': DIAGNOSING,
  'Inspect and control': INSPECTING,
  'Record and export': SAVING,
  'Measure and compare': MEASURING,
  'Set up your shell': SETTING_UP,
};

export const COMMANDS: readonly ListedCommand[] = Object.values(JOBS).flat();
