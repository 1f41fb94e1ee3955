/** A NumPy array as frames. Only the frame that is asked for is read. */
import { byteSize, clamp, counted, grouped, sum } from '../../../common/numbers';
import { Failure } from '../../../model/failure';
import { checkFrameBytes, checkSize } from '../../../model/limits';
import { stillOf } from '../samples';
import { albumOf, amended, endsEarly, type Album, type Still, type StillFile } from '../still';
import { copyRun, reverseWords, unpackRows } from '../words';
import { axesOf, lengthOf, type Axes, type Axis } from './axes';
import { arrayHeaderOf, shapeText, type ArrayHeader } from './header';

/** Where frames are woven together, all of this is read for each one. */
export const LONGEST_SPREAD = 2 ** 31;

/** The samples from the first that these axes reach to the last. */
const spanOf = (axes: readonly Axis[]): number => 1 + sum(axes.map(({ length, step }) => (length - 1) * step));

function firstSampleOf({ frames }: Axes, index: number): number {
  const places = frames.map(({ length, step }, at) => {
    const framesInside = lengthOf(frames.slice(at + 1));
    return (Math.floor(index / framesInside) % length) * step;
  });
  return sum(places);
}

const isInPixelOrder = ({ rows, columns, channels }: Axes): boolean =>
  (channels.length === 1 || channels.step === 1) &&
  columns.step === channels.length &&
  rows.step === columns.length * channels.length;

/** For planes and Fortran's order: reads a line of the picture at a time, along whichever axis lies closest together. */
function gathered(file: StillFile, header: ArrayHeader, { rows, columns, channels }: Axes, start: number): Uint8Array {
  const { wordBytes } = header;
  const spread = spanOf([rows, columns, channels]) * wordBytes;
  if (start + spread > file.size) throw endsEarly(file, 'before a whole frame');
  if (spread > LONGEST_SPREAD)
    throw new Failure(
      'too-large',
      `Each frame of ${file.name} is spread over ${byteSize(spread)}, and the limit is ${byteSize(LONGEST_SPREAD)}`,
      'save it with the frames on the first axis, through numpy.ascontiguousarray',
    );
  const data = new Uint8Array(lengthOf([rows, columns, channels]) * wordBytes);
  const across = { ...columns, pixelStep: channels.length };
  const down = { ...rows, pixelStep: columns.length * channels.length };
  const [inner, outer] = columns.step < rows.step ? [across, down] : [down, across];
  const lineBytes = spanOf([inner]) * wordBytes;
  checkFrameBytes(lineBytes);
  for (let channel = 0; channel < channels.length; channel++) {
    for (let line = 0; line < outer.length; line++) {
      const stored = file.peek(start + (channel * channels.step + line * outer.step) * wordBytes, lineBytes);
      const to = { data, first: channel + line * outer.pixelStep, step: inner.pixelStep };
      copyRun({ data: stored, first: 0, step: inner.step }, to, inner.length, wordBytes);
    }
  }
  if (header.isBigEndian) reverseWords(data, wordBytes);
  return data;
}

function readFrame(file: StillFile, header: ArrayHeader, axes: Axes, index: number): Still {
  const { type, wordBytes, isBigEndian } = header;
  const [width, height, channels] = [axes.columns, axes.rows, axes.channels].map(({ length }) => length);
  const start = header.dataStart + firstSampleOf(axes, index) * wordBytes;
  const layout = { bits: 8 * wordBytes, count: width * channels, isBigEndian };
  const data = isInPixelOrder(axes)
    ? unpackRows(file.peek(start, height * layout.count * wordBytes), layout, height)
    : gathered(file, header, axes, start);
  const white = header.isBoolean ? 1 : undefined;
  return amended(stillOf(file, { width, height, channels, type, wordBytes, data, white }), {}, axes.findings);
}

/** `format` is the user's. */
export function readNpy(file: StillFile, format: string | undefined): Album {
  const header = arrayHeaderOf(file);
  if (header.shape.length < 2 || header.shape.includes(0)) {
    const cause = `${file.name} is an array of shape ${shapeText(header)}, which is no picture`;
    throw new Failure('unsupported', cause, 'save it with rows and columns');
  }
  const axes = axesOf(header, format);
  checkSize(axes.columns.length, axes.rows.length);
  const frameBytes = lengthOf([axes.rows, axes.columns, axes.channels]) * header.wordBytes;
  checkFrameBytes(frameBytes);
  const claimed = lengthOf(axes.frames);
  if (!Number.isSafeInteger(claimed * frameBytes)) throw endsEarly(file, 'long before the array of its header');
  const frames = clamp(Math.ceil((file.size - header.dataStart) / frameBytes), 1, claimed);
  const damage =
    frames < claimed ? endsEarly(file, `with ${grouped(frames)} of its ${counted(claimed, 'frame')}`) : undefined;
  return albumOf(frames, (index) => readFrame(file, header, axes, index), damage);
}

/** Where the bytes of an array with one axis begin. Such an array says no more than a file with no header. */
export function flatArrayStart(file: StillFile): number | undefined {
  const { shape, dataStart } = arrayHeaderOf(file);
  return shape.length === 1 ? dataStart : undefined;
}
