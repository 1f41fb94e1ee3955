/** The ioctls of formats and signals, each as a run of `v4l2-ctl` or a look at what one printed. */
import { hex } from '../../../core/common/numbers';
import { fourccCode } from '../../../core/formats/fourcc';
import { FIELDS, nameOf } from '../../../core/model/v4l2-names';
import { SystemError } from '../../../native/ffi/kernel';
import { timingsName } from '../../../native/v4l2/modes';
import { V4L2, type Answer, type Argument, type IoctlName } from '../../../native/v4l2/videodev';
import { refusalIn } from '../errors';
import { Fields, linesOf } from './fields';
import { intervalsIn, parseLists, type Interval, type ListedFormat } from './lists';
import { selectionIn, timingsOf, type State } from './state';
import type { Tool } from './tool';

export type Ioctls = { readonly [Name in IoctlName]?: (argument: Argument<Name>) => Answer<Name> };

const TARGETS = new Map<number, string>([
  [V4L2.SEL_TGT_CROP, 'crop'],
  [V4L2.SEL_TGT_CROP_BOUNDS, 'crop_bounds'],
  [V4L2.SEL_TGT_COMPOSE, 'compose'],
  [V4L2.SEL_TGT_COMPOSE_BOUNDS, 'compose_bounds'],
]);

function found<T>(value: T | undefined, name: IoctlName, text = ''): T {
  if (value === undefined) throw refusalIn(text, name) ?? new SystemError('EINVAL', `VIDIOC_${name}`);
  return value;
}

/** As a number, unless it is plain: a comma would end it. Some versions take only the letters. */
const fourccWord = (fourcc: string): string => (/^[\w ]{4}$/.test(fourcc) ? fourcc : `0x${hex(fourccCode(fourcc), 8)}`);

function formatOption({ fmt }: Argument<'S_FMT'>, pixelformat?: string): string {
  const { width, height, field = 0 } = fmt?.pix ?? fmt?.pix_mp ?? {};
  const planes = fmt?.pix ? [fmt.pix] : (fmt?.pix_mp?.plane_fmt ?? []);
  const words = [
    `width=${width},height=${height},field=${nameOf(FIELDS, field)}`,
    ...(pixelformat ? [`pixelformat=${fourccWord(pixelformat)}`] : []),
    ...planes.map(({ bytesperline = 0 }) => `bytesperline=${bytesperline}`),
  ];
  return `--set-fmt-video=${words.join()}`;
}

function setFormat(tool: Tool, argument: Argument<'S_FMT'>): void {
  const { pixelformat } = argument.fmt?.pix ?? argument.fmt?.pix_mp ?? {};
  const text = tool.set(formatOption(argument, pixelformat), 'S_FMT');
  // v4l2-ctl sets nothing if the format is not listed, where a driver would still take the size.
  if (/^The pixelformat .* invalid/m.test(text)) tool.set(formatOption(argument), 'S_FMT');
}

function formatsFor(tool: Tool, code = 0): readonly ListedFormat[] {
  // Before 1.20 the option takes no code, and then nothing is listed.
  const lists = code === 0 ? tool.lists.now() : parseLists(tool.asking(`--list-formats=${code}`).now());
  return lists.formats;
}

const sizesOf = (tool: Tool, fourcc?: string): ListedFormat['sizes'] =>
  formatsFor(tool).find(({ pixelformat }) => pixelformat === fourcc)?.sizes ?? [];

function intervalsOf(tool: Tool, argument: Argument<'ENUM_FRAMEINTERVALS'>): readonly Interval[] {
  const { pixel_format = '', width, height } = argument;
  const sizes = sizesOf(tool, pixel_format);
  const size = sizes.find(({ discrete }) => discrete.width === width && discrete.height === height);
  if (size?.type === V4L2.FRMSIZE_TYPE_DISCRETE) return size.intervals;
  // The list has none for a range of sizes.
  const option = `--list-frameintervals=width=${width},height=${height},pixelformat=${fourccWord(pixel_format)}`;
  return intervalsIn(linesOf(tool.asking(option).now()));
}

function setTimings(tool: Tool, timings: Argument<'S_DV_TIMINGS'>): void {
  const wanted = timingsName(timings as Answer<'S_DV_TIMINGS'>);
  const index = tool.lists.now().timings.findIndex((each) => timingsName(each) === wanted);
  // What is not in the list has come from a query of the signal.
  tool.set(`--set-dv-bt-timings=${index < 0 ? 'query' : `index=${index}`}`, 'S_DV_TIMINGS');
}

function queryTimings(tool: Tool): Answer<'QUERY_DV_TIMINGS'> {
  const text = tool.asking('--query-dv-timings').now();
  const refusal = refusalIn(text, 'QUERY_DV_TIMINGS');
  if (refusal) throw refusal;
  return timingsOf(new Fields(linesOf(text)));
}

function selectionOf(tool: Tool, { type = 0, target = 0 }: Argument<'G_SELECTION'>): Answer<'G_SELECTION'> {
  const text = tool.asking(`--get-selection=target=${found(TARGETS.get(target), 'G_SELECTION')}`).now();
  return { type, target, r: found(selectionIn(text), 'G_SELECTION', text) };
}

export function ioctlsOf(tool: Tool): Ioctls {
  function stated<Key extends keyof State>(key: Key, name: IoctlName): NonNullable<State[Key]> {
    const state = tool.state.now();
    return found(state[key] ?? undefined, name, state.text);
  }

  return {
    QUERYCAP: () => stated('capability', 'QUERYCAP'),
    G_FMT: ({ type = 0 }) => ({ type, fmt: stated('format', 'G_FMT') }),
    G_PARM: ({ type = 0 }) => ({ type, parm: stated('parameters', 'G_PARM') }),
    G_INPUT: () => stated('input', 'G_INPUT'),
    G_STD: () => stated('standard', 'G_STD'),
    G_DV_TIMINGS: () => stated('timings', 'G_DV_TIMINGS'),
    G_SELECTION: (argument) => selectionOf(tool, argument),
    QUERY_DV_TIMINGS: () => queryTimings(tool),
    ENUMINPUT: ({ index = 0 }) => found(tool.state.now().inputs.at(index), 'ENUMINPUT'),
    ENUMSTD: ({ index = 0 }) => found(tool.lists.now().standards.at(index), 'ENUMSTD'),
    ENUM_DV_TIMINGS: ({ index = 0 }) => ({
      index,
      timings: found(tool.lists.now().timings.at(index), 'ENUM_DV_TIMINGS'),
    }),
    ENUM_FMT({ index = 0, type = 0, mbus_code = 0 }) {
      const { pixelformat, description } = found(formatsFor(tool, mbus_code).at(index), 'ENUM_FMT');
      return { index, type, flags: 0, description, pixelformat, mbus_code };
    },
    ENUM_FRAMESIZES({ index = 0, pixel_format = '' }) {
      const { type, discrete, stepwise } = found(sizesOf(tool, pixel_format).at(index), 'ENUM_FRAMESIZES');
      return { index, pixel_format, type, discrete, stepwise };
    },
    ENUM_FRAMEINTERVALS(argument) {
      const { index = 0, pixel_format = '', width = 0, height = 0 } = argument;
      const interval = found(intervalsOf(tool, argument).at(index), 'ENUM_FRAMEINTERVALS');
      return { index, pixel_format, width, height, ...interval };
    },
    S_FMT(argument) {
      setFormat(tool, argument);
      return { type: argument.type ?? 0, fmt: stated('format', 'G_FMT') };
    },
    S_PARM({ type = 0, parm }) {
      const { numerator = 1, denominator = 0 } = parm?.capture?.timeperframe ?? {};
      // v4l2-ctl cuts the rate off after three places.
      tool.set(`--set-parm=${(denominator / numerator).toFixed(3)}1`, 'S_PARM');
      return { type, parm: stated('parameters', 'G_PARM') };
    },
    S_INPUT(index) {
      tool.set(`--set-input=${index}`, 'S_INPUT');
      return index;
    },
    S_STD(id) {
      const { index } = found(
        tool.lists.now().standards.find((standard) => standard.id === id),
        'S_STD',
      );
      tool.set(`--set-standard=${index}`, 'S_STD');
      return id;
    },
    S_DV_TIMINGS(timings) {
      setTimings(tool, timings);
      return stated('timings', 'G_DV_TIMINGS');
    },
    S_SELECTION(argument) {
      const { left = 0, top = 0, width = 0, height = 0 } = argument.r ?? {};
      const target = found(TARGETS.get(argument.target ?? 0), 'S_SELECTION');
      tool.set(
        `--set-selection=target=${target},left=${left},top=${top},width=${width},height=${height}`,
        '[GS]_SELECTION',
      );
      return selectionOf(tool, argument);
    },
  };
}
