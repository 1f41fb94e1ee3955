/** YUV4MPEG2: a line of text, and then planar frames with a line before each. */
import { Quantization } from '../color/colorimetry';
import { Failure } from '../model/failure';
import { findFormat } from '../formats/table';
import { checkSize } from '../model/limits';
import { Field } from '../model/v4l2-names';
import { bareContainer, damaged, single, textOf, type Container, type Peek } from './containers';
import { signed, type Described, type FileKind } from './kind';

const LONGEST_LINE = 1024;

function lineAt(peek: Peek, at: number): string | undefined {
  for (let least = 1; least <= LONGEST_LINE; least++) {
    const bytes = peek(at, least, LONGEST_LINE);
    if (bytes.includes(10)) return textOf(bytes.subarray(0, bytes.indexOf(10)));
    if (bytes.length < least) return undefined;
    least = bytes.length;
  }
  throw damaged('A Y4M header does not end', at);
}

function y4mFormat(tag: string): string {
  const [, kind, bits] = /^(mono|4\d\d)(?:p?(\d+)|jpeg|mpeg2|paldv)?$/.exec(tag) ?? [];
  const grey = bits ? `Y${bits} ` : 'GREY';
  const format =
    kind === 'mono'
      ? grey
      : bits
        ? `yuv${kind}p${bits}le`
        : ({ 420: 'YU12', 422: '422P', 411: '411P' }[kind] ?? `yuv${kind}p`);
  if (findFormat(format)) return format;
  throw new Failure(
    'unknown-format',
    `The Y4M colour format "${tag}" is not one that Planescope reads`,
    'convert it to 8, 10, 12 or 16 bits without alpha',
  );
}

function describeY4m(peek: Peek): Described {
  const header = lineAt(peek, 0);
  if (!header)
    throw new Failure('file-too-short', 'The Y4M file ends inside its header', 'check that it was copied whole');
  const tag = (name: string): string | undefined =>
    header
      .split(' ')
      .slice(1)
      .find((word) => word.startsWith(name))
      ?.slice(name.length);
  const [top, bottom] = (tag('F') ?? '').split(':').map(Number);
  const claim = {
    format: y4mFormat(tag('C') ?? '420'),
    width: Number(tag('W')),
    height: Number(tag('H')),
    field: { t: Field.interlacedTb, b: Field.interlacedBt }[tag('I') ?? ''],
    quantization: { FULL: Quantization.full, LIMITED: Quantization.limited }[tag('XCOLORRANGE=') ?? ''],
  };
  checkSize(claim.width, claim.height);
  const { step = 0 } = bareContainer(claim);
  const cut: Container['cut'] = (read, at) => {
    const line = lineAt(read, at);
    if (line !== undefined && !line.startsWith('FRAME')) throw damaged('A FRAME header is missing', at);
    return line === undefined ? undefined : single(at + line.length + 1, step);
  };
  return { claim, fps: top > 0 && bottom > 0 ? top / bottom : undefined, container: { start: header.length + 1, cut } };
}

export const Y4M: FileKind = {
  name: 'a Y4M video',
  manual: 'Its header gives the format, size, rate and range.',
  matches: signed(/^YUV4MPEG2 /),
  describe: describeY4m,
};
