/** Sums up the comparison of many frames, in memory that does not grow with them. */
import { differs, type FrameErrors, type PlaneErrors } from './difference';
import { joinErrors, psnrOf } from './errors';

/** Some frames in a row, by their numbers in the first source. */
export interface Stretch {
  readonly first: number;
  readonly last: number;
  /** All of them, `unreadable` ones included. */
  readonly frames: number;
  readonly differing: number;
  readonly unreadable: number;
  readonly firstDiffering?: number;
  /** Absent while no frame could be compared. */
  readonly measured?: Measured;
}

interface Measured extends FrameErrors {
  readonly lowestPsnr: number;
  readonly lowestPsnrFrame: number;
  readonly maxErrorFrame: number;
}

function stretchOf(frame: number, errors: FrameErrors | undefined): Stretch {
  const isDifferent = errors !== undefined && differs(errors);
  return {
    first: frame,
    last: frame,
    frames: 1,
    differing: Number(isDifferent),
    unreadable: Number(!errors),
    firstDiffering: isDifferent ? frame : undefined,
    measured: errors && { ...errors, lowestPsnr: psnrOf(errors.rgb), lowestPsnrFrame: frame, maxErrorFrame: frame },
  };
}

/** A format that changes part-way may bring other planes. */
function joinPlanes(earlier: readonly PlaneErrors[], later: readonly PlaneErrors[]): PlaneErrors[] {
  const joined = [...earlier];
  for (const plane of later) {
    const place = joined.findIndex(({ name, bits }) => name === plane.name && bits === plane.bits);
    if (place < 0) joined.push(plane);
    else joined[place] = { ...plane, ...joinErrors(joined[place], plane) };
  }
  return joined;
}

function joinMeasured(earlier: Measured | undefined, later: Measured | undefined): Measured | undefined {
  if (!earlier || !later) return earlier ?? later;
  const { lowestPsnr, lowestPsnrFrame } = later.lowestPsnr < earlier.lowestPsnr ? later : earlier;
  const { maxErrorFrame } = later.rgb.maxError > earlier.rgb.maxError ? later : earlier;
  const rgb = joinErrors(earlier.rgb, later.rgb);
  return { rgb, planes: joinPlanes(earlier.planes, later.planes), lowestPsnr, lowestPsnrFrame, maxErrorFrame };
}

const join = (earlier: Stretch, later: Stretch): Stretch => ({
  first: earlier.first,
  last: later.last,
  frames: earlier.frames + later.frames,
  differing: earlier.differing + later.differing,
  unreadable: earlier.unreadable + later.unreadable,
  firstDiffering: earlier.firstDiffering ?? later.firstDiffering,
  measured: joinMeasured(earlier.measured, later.measured),
});

/** Even, so that they can be joined in pairs. */
const MOST_STRETCHES = 32;

export class Comparison {
  /** A frame each at first. They double in length whenever there would be too many. */
  stretches: Stretch[] = [];
  whole?: Stretch;
  private framesEach = 1;

  /** `errors` is undefined for a frame that could not be compared. */
  add(frame: number, errors: FrameErrors | undefined): void {
    const added = stretchOf(frame, errors);
    this.whole = this.whole ? join(this.whole, added) : added;
    const last = this.stretches.at(-1);
    if (last && last.frames < this.framesEach) {
      this.stretches[this.stretches.length - 1] = join(last, added);
      return;
    }
    if (this.stretches.length === MOST_STRETCHES) this.joinPairs();
    this.stretches.push(added);
  }

  private joinPairs(): void {
    const { stretches } = this;
    this.stretches = stretches.flatMap((stretch, place) => (place % 2 ? join(stretches[place - 1], stretch) : []));
    this.framesEach *= 2;
  }
}
