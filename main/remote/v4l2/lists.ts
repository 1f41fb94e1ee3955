/** What a node offers, from `v4l2-ctl`'s lists. */
import { gcd } from '../../../core/common/numbers';
import { V4L2, type Answer } from '../../../native/v4l2/videodev';
import { bigIn, entriesIn, fourccIn, linesOf, LONGEST_LIST, sectionOf, type Fields } from './fields';
import { timingsOf } from './state';

export const LIST_OPTIONS = ['--list-formats-ext', '--list-standards', '--list-dv-timings'];

type Fraction = Answer<'ENUM_FRAMEINTERVALS'>['discrete'];
export type Interval = Pick<Answer<'ENUM_FRAMEINTERVALS'>, 'type' | 'discrete' | 'stepwise'>;
export type Size = Pick<Answer<'ENUM_FRAMESIZES'>, 'type' | 'discrete' | 'stepwise'> & { intervals: Interval[] };

export interface ListedFormat {
  readonly pixelformat: string;
  readonly description: string;
  readonly sizes: readonly Size[];
}

export interface Lists {
  readonly formats: readonly ListedFormat[];
  readonly standards: readonly Answer<'ENUMSTD'>[];
  readonly timings: readonly Answer<'G_DV_TIMINGS'>[];
}

/** They follow a format's name, inside its brackets. */
const FORMAT_FLAGS =
  /(, (compressed|emulated|continuous-bytestream|dyn-resolution|enc-cap-[\w-]+|csc-[\w-]+|meta-line-based|0x\w+))+$/;

/** Rates are printed to three places. Television's, like 30000/1001, are put back exactly. */
function intervalAt(rate: string): Fraction {
  const fps = Number(rate) || 0;
  const television = Math.round(fps * 1.001);
  if (!Number.isInteger(fps) && (television / 1.001).toFixed(3) === rate)
    return { numerator: 1001, denominator: 1000 * television };
  const thousandths = Math.round(fps * 1000);
  const common = gcd(1000, thousandths);
  return { numerator: 1000 / common, denominator: thousandths / common };
}

export function intervalsIn(lines: readonly string[]): Interval[] {
  return lines.slice(0, LONGEST_LIST).flatMap((line) => {
    const match = /Interval: (\w+) .*\(([\d.]{1,12})(?:-([\d.]{1,12}))? fps\)/.exec(line);
    if (!match) return [];
    const [, kind, slowest, fastest = slowest] = match;
    const type = kind === 'Discrete' ? V4L2.FRMSIZE_TYPE_DISCRETE : V4L2.FRMSIZE_TYPE_CONTINUOUS;
    return { type, discrete: intervalAt(slowest), stepwise: { min: intervalAt(fastest), max: intervalAt(slowest) } };
  });
}

function sizeOf({ lines }: Fields): Size {
  const numbers = lines[0].match(/\d{1,10}/g)?.map(Number) ?? [];
  const [width = 0, height = 0, max_width = width, max_height = height, step_width = 1, step_height = 1] = numbers;
  return {
    type: lines[0].includes('Discrete') ? V4L2.FRMSIZE_TYPE_DISCRETE : V4L2.FRMSIZE_TYPE_CONTINUOUS,
    discrete: { width, height },
    stepwise: { min_width: width, min_height: height, max_width, max_height, step_width, step_height },
    intervals: intervalsIn(lines),
  };
}

/** Before 1.16 a format took four lines, and since then it takes one. */
function formatOf(fields: Fields): ListedFormat {
  const [first] = fields.lines;
  const bracketed = /' \((.*)\)$/.exec(first)?.[1].replace(FORMAT_FLAGS, '');
  return {
    pixelformat: fourccIn(fields.text('Pixel Format') ?? first),
    description: bracketed ?? fields.text('Name') ?? '',
    sizes: entriesIn(fields, /^\t+Size: /).map(sizeOf),
  };
}

const standardOf = (fields: Fields, index: number): Answer<'ENUMSTD'> => ({
  index,
  id: bigIn(fields.text('ID')),
  name: fields.text('Name') ?? '',
});

export function parseLists(text: string): Lists {
  const lines = linesOf(text);
  const listed = (name: string): Fields[] =>
    entriesIn(sectionOf(lines, new RegExp(`^ioctl: VIDIOC_${name}$`)), /^\t(Index *:|\[\d+\]: )/);
  return {
    formats: listed('ENUM_FMT').map(formatOf),
    standards: listed('ENUMSTD').map(standardOf),
    timings: listed('ENUM_DV_TIMINGS').map(timingsOf),
  };
}
