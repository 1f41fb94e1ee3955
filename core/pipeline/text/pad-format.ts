/** What `media-ctl -p` prints in brackets under a pad, in any of its spellings. */
import type { Rect } from '../../formats/byte-map';
import { BUS_CODES } from '../../formats/media-bus';
import { withoutUndefined } from '../../model/reading';
import {
  COLORSPACES,
  FIELDS,
  findName,
  QUANTIZATIONS,
  XFER_FUNCS,
  YCBCR_ENCODINGS,
  type Enumeration,
} from '../../model/v4l2-names';
import type { PadStream } from '../graph';

/** Short names from before v4l-utils 1.12 that no rule gives. */
const OLD_CODES = new Map([
  ['AYUV32', 'AYUV8_1X32'],
  ['VUY24', 'VUY8_1X24'],
  ['RBG24', 'RBG888_1X24'],
  ['RGB32', 'RGB888_1X32_PADHI'],
  ['ARGB32', 'ARGB8888_1X32'],
]);

/** `SRGGB10` for SRGGB10_1X10, `UYVY2X8` for UYVY8_2X8, and `UYVY` for UYVY8_1X16. */
function codeOf(written: string): string {
  const name = written.replace(/^(MEDIA_BUS|V4L2_MBUS)_FMT_/, '');
  const spellings = [
    name,
    OLD_CODES.get(name),
    name.replace(/\d+$/, '$&_1X$&'),
    `${name}_1X8`,
    name.replace(/^([UVY]{4})(.*)$/, (_, order: string, bus: string) => `${order}8_${bus || '1X16'}`),
  ];
  return spellings.find((spelling) => BUS_CODES.some((bus) => bus.name === spelling)) ?? name;
}

const RECT = String.raw`\((-?\d+),\s*(-?\d+)\)\/(\d+)x(\d+)`;

function rectAfter(label: string, text: string): Rect | undefined {
  const match = new RegExp(label + RECT).exec(text);
  if (!match) return undefined;
  const [x, y, width, height] = match.slice(1).map(Number);
  return { x, y, width, height };
}

export function parsePadStream(text: string): PadStream | undefined {
  const match = /^\s*(?:stream:(\d+)\s+)?(?:fmt:\s*)?(\w+)[/\s]\s*(\d+)x(\d+)(?:@(\d+)\/(\d+))?/.exec(text);
  if (!match) return undefined;
  const [, stream = 0, code, width, height, numerator, denominator] = match;
  const named = (label: string, names: Enumeration): number | undefined =>
    findName(names, new RegExp(String.raw`\b${label}:\s*([\w-]+)`).exec(text)?.[1] ?? '');
  const format = withoutUndefined({
    code: codeOf(code),
    width: Number(width),
    height: Number(height),
    field: named('field', FIELDS),
    colorspace: named('colorspace', COLORSPACES),
    xferFunc: named('xfer', XFER_FUNCS),
    ycbcrEnc: named('ycbcr', YCBCR_ENCODINGS),
    quantization: named('quantization', QUANTIZATIONS),
  });
  return withoutUndefined({
    stream: Number(stream),
    format,
    interval: Number(numerator) > 0 ? ([Number(numerator), Number(denominator)] as const) : undefined,
    // The oldest spelling gives the crop no label.
    crop: rectAfter(String.raw`(?:crop:\s*|\d\s+)`, text),
    cropBounds: rectAfter(String.raw`crop\.bounds:\s*`, text),
    compose: rectAfter(String.raw`compose:\s*`, text),
    composeBounds: rectAfter(String.raw`compose\.bounds:\s*`, text),
  });
}
