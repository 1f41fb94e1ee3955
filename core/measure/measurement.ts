/** What a measurement is. measurements.ts lists them. */
import type { Raster } from '../decode/raster';
import type { Rect } from '../formats/byte-map';
import type { Finding } from '../model/finding';
import type { Point, Sheet } from './sheet';

/** A frame's bytes may be reused as soon as `Meter.add` returns. */
export interface Shot {
  readonly raster: Raster;
  /** Frames may have been left out between two shots. These two tell how many. */
  readonly sequence: number;
  /** In microseconds. A source with no times gives none, or 0 throughout. */
  readonly timestamp?: number;
}

/** Like evidence's `ControlFact`, whose type would make the library's declarations need zod. */
interface ControlFact {
  readonly id: number;
  readonly name: string;
  readonly value?: number;
  readonly min?: number;
  readonly max?: number;
  readonly problem?: string;
}

/** What is known besides the pictures. */
export interface Circumstances {
  /** In pixels. It lies inside the picture. */
  readonly region?: Rect;
  /** Of a target, where the user placed them. */
  readonly corners?: readonly [Point, Point, Point, Point];
  readonly fps?: number;
  /** A camera's, or those that a recording kept. */
  readonly controls?: readonly ControlFact[];
  /** The frames were decoded from JPEG or video. */
  readonly isCompressed?: boolean;
}

/** `result` is plain data, and is what `--json` prints. `findings` say how far to trust it. */
export interface Measured<Result> {
  readonly result: Result;
  readonly findings: readonly Finding[];
}

/** Takes frames of one format and size, one by one, in memory that does not grow with their number. */
export interface Meter<Result> {
  add(shot: Shot): void;
  /** Of the frames so far; more may follow. Where a number would mislead, it throws `cannotMeasure`. */
  read(): Measured<Result>;
  /** A few words on the newest frame, which a terminal shows while frames come. */
  glance?(): string;
}

export interface Measurement<Result = unknown> {
  /** A camera gives `usual` frames, unless the user says otherwise. The window starts afresh after as many. */
  readonly frames: { readonly fewest: number; readonly usual: number };
  /** Which of the camera's automatic modes would falsify it. */
  readonly fixed: readonly ('exposure' | 'white balance' | 'focus')[];
  /** Whether it describes the sensor only if the frames are raw. */
  readonly wantsRaw?: boolean;
  /** Whether it heeds `Circumstances.corners`, so that the window lets the user place them. */
  readonly takesCorners?: boolean;
  /** Whether it needs frames that follow one another. Otherwise the window may skip some, to spare the CPU. */
  readonly wantsEveryFrame?: boolean;
  start(circumstances: Circumstances): Meter<Result>;
  show(result: Result): Sheet;
}
