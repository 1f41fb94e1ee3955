/** Reads what `v4l2-ctl --get-fmt-video` or `--all` printed. */
import { soundClaim } from '../diagnosis/reports/claim';
import { Failure } from '../model/failure';
import { withoutUndefined, type Reading } from '../model/reading';
import {
  COLORSPACES,
  FIELDS,
  findName,
  HSV_ENCODINGS,
  QUANTIZATIONS,
  XFER_FUNCS,
  YCBCR_ENCODINGS,
  type Enumeration,
} from '../model/v4l2-names';
import { checkText } from './saved-text';
import { tidyText } from './text';

export interface Description {
  readonly reading: Reading;
  readonly sizeimage: readonly number[];
  readonly fps?: number;
}

/** The capture format, or else the first format of any kind. Indentation may have been lost, so it is not relied on. */
function formatSection(text: string): string {
  const sections = text
    .split(/^[ \t>]*(?=Format [\w ]+:|Crop|Selection|Streaming Parameters)/im)
    .filter((part) => /Width\/Height/i.test(part));
  return (
    sections.find((part) => /^Format Video Capture/i.test(part)) ??
    sections.find((part) => /Pixel Format/i.test(part)) ??
    ''
  );
}

export function parseV4l2Ctl(pasted: string): Description {
  checkText(pasted, 'The output of v4l2-ctl');
  const text = tidyText(pasted);
  const section = formatSection(text);
  const values = (key: string): string[] =>
    [...section.matchAll(new RegExp(`${key}[ \\t]*:[ \\t]*(.*)`, 'gi'))].map(([, value]) => value.trim());
  const named = (key: string, names: Enumeration): number | undefined =>
    findName(names, values(key)[0]?.replace(/\s*\(.*/, '') ?? '');
  const size = /^(\d+)\s*\/\s*(\d+)/.exec(values('Width/Height')[0] ?? '');
  const fourcc = /'(.{1,4}?)(-BE)?'(-BE)?/.exec(values('Pixel Format')[0] ?? '');
  if (!size || !fourcc) {
    const cause = 'The text has no "Width/Height" and "Pixel Format" lines';
    throw new Failure('needs-reading', cause, 'give the output of "v4l2-ctl --get-fmt-video" or "v4l2-ctl --all"');
  }
  const numbers = (key: string): number[] => values(key).map((value) => parseInt(value) || 0);
  const reported: Reading = {
    format: fourcc[1].padEnd(4) + (fourcc[2] || fourcc[3] ? '-BE' : ''),
    width: Number(size[1]),
    height: Number(size[2]),
    strides: numbers('Bytes per Line'),
    field: named('Field', FIELDS),
    colorspace: named('Colorspace', COLORSPACES),
    xferFunc: named('Transfer Function', XFER_FUNCS),
    ycbcrEnc: named('Encoding', YCBCR_ENCODINGS),
    hsvEnc: named('Encoding', HSV_ENCODINGS),
    quantization: named('Quantization', QUANTIZATIONS),
    alpha: /premultiplied/i.test(values('Flags')[0] ?? '') ? 'premultiplied' : undefined,
  };
  const sizeimage = numbers('Size Image');
  const fps = Number(/Frames per second\s*:\s*([\d.]+)/i.exec(text)?.[1]) || undefined;
  return { reading: withoutUndefined(soundClaim(reported, sizeimage).claim), sizeimage, fps };
}
