/** A pad's settings as they are typed, and the steps that they come to. */
import { parseCrop, parseSize } from '../../core/model/reading-flags';
import { sizeText } from '../../core/model/source';
import { COLORSPACES, FIELDS, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../../core/model/v4l2-names';
import { rectText } from '../../core/pipeline/describe';
import type { LinkEnd, Pad, PadFormat, PadStream, Step } from '../../core/pipeline/graph';

export const NAMED_SETTINGS = [
  ['field', 'Field', FIELDS],
  ['colorspace', 'Colourspace', COLORSPACES],
  ['xferFunc', 'Transfer', XFER_FUNCS],
  ['ycbcrEnc', 'Matrix', YCBCR_ENCODINGS],
  ['quantization', 'Range', QUANTIZATIONS],
] as const;

export const RECTANGLES = ['crop', 'compose'] as const;

export interface PadDraft extends Omit<PadFormat, 'width' | 'height'> {
  readonly size: string;
  readonly crop: string;
  readonly compose: string;
}

export function draftOf({ format, crop, compose }: PadStream): PadDraft {
  const { code, field, colorspace, xferFunc, ycbcrEnc, quantization } = format;
  const rectangles = { crop: crop ? rectText(crop) : '', compose: compose ? rectText(compose) : '' };
  return { code, field, colorspace, xferFunc, ycbcrEnc, quantization, size: sizeText(format), ...rectangles };
}

/** Only for what differs, in the kernel's order: a sink's format comes before its crop, and a source's after. */
export function draftSteps(end: LinkEnd, { direction }: Pad, present: PadStream, draft: PadDraft): Step[] {
  const { stream } = present;
  const before = draftOf(present);
  const selections = RECTANGLES.filter((target) => draft[target] !== before[target]).map((target): Step => ({
    kind: 'selection',
    end,
    stream,
    target,
    rect: parseCrop(draft[target].trim()),
  }));
  const { code, size, field, colorspace, xferFunc, ycbcrEnc, quantization } = draft;
  const keys = ['code', 'size', ...NAMED_SETTINGS.map(([key]) => key)] as const;
  if (keys.every((key) => draft[key] === before[key])) return selections;
  const format = { code, ...parseSize(size.trim()), field, colorspace, xferFunc, ycbcrEnc, quantization };
  const formatStep: Step = { kind: 'format', end, stream, format };
  return direction === 'sink' ? [formatStep, ...selections] : [...selections, formatStep];
}

/** What a driver made otherwise than it was asked, like `640x480 for 641x480`. */
export function adjustments(asked: PadDraft, before: PadDraft, granted: PadDraft): string[] {
  const keys = (['code', 'size', ...RECTANGLES] as const).filter((key) => asked[key] !== before[key]);
  const named = NAMED_SETTINGS.filter(([key]) => asked[key] !== before[key] && asked[key] !== granted[key]);
  return [
    ...keys.filter((key) => asked[key].trim() !== granted[key]).map((key) => `${granted[key]} for ${asked[key]}`),
    ...named.map(([, label]) => `another ${label.toLowerCase()}`),
  ];
}
