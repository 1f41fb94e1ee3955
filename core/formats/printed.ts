/** A format as a tool prints it, with the size and colours that come beside its name. */
import { Colorspace, Encoding, Quantization } from '../color/colorimetry';
import { withoutUndefined, type ReadingChanges } from '../model/reading';
import { LIBCAMERA } from './ecosystems/drm';
import type { Ecosystem } from './ecosystems/ecosystem';
import { FFMPEG } from './ecosystems/ffmpeg';
import { GSTREAMER } from './ecosystems/gstreamer';

export interface Printed {
  /** Absent for V4L2. */
  readonly ecosystem?: Ecosystem;
  readonly name: string;
  readonly changes: ReadingChanges;
}

const own = <T>(table: Partial<Record<string, T>>, key = ''): T | undefined =>
  Object.hasOwn(table, key.toLowerCase()) ? table[key.toLowerCase()] : undefined;

const LIBCAMERA_COLORS = {
  sycc: Colorspace.jpeg,
  smpte170m: Colorspace.smpte170m,
  rec709: Colorspace.rec709,
  rec2020: Colorspace.bt2020,
};
const LIBCAMERA_ENCODINGS = { rec601: Encoding.bt601, rec709: Encoding.bt709, rec2020: Encoding.bt2020 };

/** `1920x1080-NV12/Rec709`. The colours are one name, or primaries, transfer function, encoding and range. */
function libcameraStream(text: string): Printed | undefined {
  const stream = /^(\d{1,5})x(\d{1,5})-(\w+)((?:\/\w+)*)$/.exec(text);
  if (!stream) return undefined;
  const [, width, height, name, colors] = stream;
  const parts = colors.split('/').slice(1);
  const color =
    parts.length < 4
      ? { colorspace: own(LIBCAMERA_COLORS, parts[0]) }
      : { ycbcrEnc: own(LIBCAMERA_ENCODINGS, parts[2]), quantization: own(Quantization, parts[3]) };
  return { ecosystem: LIBCAMERA, name, changes: { width: Number(width), height: Number(height), ...color } };
}

/** `video/x-raw, format=(string)NV12, width=(int)640, height=(int)480`. */
function gstreamerCaps(text: string): Printed | undefined {
  if (!text.startsWith('video/x-')) return undefined;
  const field = (key: string): string | undefined =>
    new RegExp(`[,\\s]${key}\\s*=\\s*(?:\\(\\w+\\)\\s*)?(\\w+)`).exec(text.replaceAll('\\', ''))?.[1];
  const size = { width: Number(field('width')), height: Number(field('height')) };
  return { ecosystem: GSTREAMER, name: field('format') ?? '', changes: size.width && size.height ? size : {} };
}

const FFMPEG_RANGES = { tv: Quantization.limited, pc: Quantization.full };
const FFMPEG_MATRICES = {
  bt709: Encoding.bt709,
  bt470bg: Encoding.bt601,
  smpte170m: Encoding.bt601,
  bt2020nc: Encoding.bt2020,
};

/** `yuv420p(tv, bt709, progressive)`. Where the matrix, primaries and transfer differ, the matrix comes first. */
function ffmpegStream(text: string): Printed | undefined {
  const [, name, details] = /^([a-z\d_]+)\(([\w\s,/()-]*)\)$/.exec(text) ?? [];
  if (!name) return undefined;
  const words = details.split(',').map((part) => part.trim().split('/')[0]);
  const among = <T>(table: Record<string, T>): T | undefined => words.flatMap((word) => own(table, word) ?? []).at(0);
  return { ecosystem: FFMPEG, name, changes: { quantization: among(FFMPEG_RANGES), ycbcrEnc: among(FFMPEG_MATRICES) } };
}

/** `'Y16 '-BE (16-bit Greyscale BE)`. */
function v4l2CtlFormat(text: string): Printed | undefined {
  const [, fourcc, order = ''] = /^(?:\[\d+\]: *)?'(.{4})'(-BE)?(?: +\(.*\))?$/.exec(text) ?? [];
  return fourcc ? { name: fourcc + order, changes: {} } : undefined;
}

export function parsePrinted(text: string): Printed | undefined {
  const printed = libcameraStream(text) ?? gstreamerCaps(text) ?? ffmpegStream(text) ?? v4l2CtlFormat(text);
  return printed && { ...printed, changes: withoutUndefined(printed.changes) };
}
