/** Which of an array's axes are frames, rows, columns and channels. */
import { shapeNote } from '../../../diagnosis/reports/pictures';
import { storageOf } from '../../../formats/format';
import { formatOf } from '../../../formats/table';
import type { Finding } from '../../../model/finding';
import { shapeText, type ArrayHeader } from './header';

export interface Axis {
  readonly length: number;
  /** In samples. */
  readonly step: number;
}

export interface Axes {
  /** Outermost first; none for a single picture. */
  readonly frames: readonly Axis[];
  readonly rows: Axis;
  readonly columns: Axis;
  readonly channels: Axis;
  readonly findings: readonly Finding[];
}

const ONE = { length: 1, step: 1 };
const MOST_CHANNELS = 4;
/** A last axis this many times shorter than both of the others counts frames, as in MATLAB. */
const FAR_SHORTER = 8;

export const lengthOf = (axes: readonly Axis[]): number => axes.reduce((total, { length }) => total * length, 1);

function storedAxes({ shape, isFortran }: ArrayHeader): Axis[] {
  return shape.map((length, index) => {
    const inner = isFortran ? shape.slice(0, index) : shape.slice(index + 1);
    return { length, step: inner.reduce((total, side) => total * side, 1) };
  });
}

/** Three 8-bit or float planes are usually PyTorch's colours, and deeper ones a burst of raw frames. */
function hasPlanes(header: ArrayHeader, count: number, format: string | undefined): boolean {
  if (format) return count > 2 && storageOf(formatOf(format))?.components.length === count;
  return count === 3 && (header.wordBytes === 1 || header.type === 'float' || header.shape.length > 3);
}

function channelNotes(shape: string, count: number): Finding[] {
  if (count === 2) return [shapeNote(`${shape} is taken as grey and alpha. For OpenCV's YUYV, give --format YUYV.`)];
  if (count < 3) return [];
  const others = count === 3 ? "OpenCV's order is BGR3, and Y'CbCr is YUV3" : "OpenCV's order is AR24";
  return [
    shapeNote(`${shape} is taken as ${'RGBA'.slice(0, count)}, since it names no colours. As --format, ${others}.`),
  ];
}

/** The array has two axes or more. `format` is the user's, and settles whether leading planes are colours or frames. */
export function axesOf(header: ArrayHeader, format: string | undefined): Axes {
  const axes = storedAxes(header);
  const shape = `The array of shape ${shapeText(header)}`;
  const [first, second, last] = axes.slice(-3);
  if (axes.length === 2) return { frames: [], rows: first, columns: second, channels: ONE, findings: [] };
  const outer = axes.slice(0, -3);
  if (last.length <= MOST_CHANNELS) {
    const findings = format ? [] : channelNotes(shape, last.length);
    return { frames: outer, rows: first, columns: second, channels: last, findings };
  }
  if (hasPlanes(header, first.length, format)) {
    const note = shapeNote(
      `${shape} is taken as planes of R, G and B. If they are frames, give a grey or Bayer --format.`,
    );
    return { frames: outer, rows: second, columns: last, channels: first, findings: format ? [] : [note] };
  }
  if (outer.length === 0 && FAR_SHORTER * last.length <= Math.min(first.length, second.length)) {
    const note = shapeNote(`${shape} is taken as ${last.length} frames along its last axis.`);
    return { frames: [last], rows: first, columns: second, channels: ONE, findings: [note] };
  }
  const mayBeColors = !format && (first.length === 3 || first.length === 4);
  const note = shapeNote(`${shape} is taken as frames. If they are colours, give an RGB --format of the same depth.`);
  return { frames: [...outer, first], rows: second, columns: last, channels: ONE, findings: mayBeColors ? [note] : [] };
}
