/** A result as the terminal, the window and CSV show it. None of them knows any one measurement. */
import type { Rect } from '../formats/byte-map';
import type { ReadingChanges } from '../model/reading';

/** In the picture's pixels. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** 8-bit sRGB. */
export type Swatch = readonly [red: number, green: number, blue: number];

export interface Figure {
  readonly label: string;
  /** With its unit, like "0.281 cycles/pixel". */
  readonly value: string;
}

/** Text shows a number with `digits` decimals, and CSV with seven significant ones. */
export interface Column {
  readonly name: string;
  readonly digits?: number;
}

/** Null is a value that could not be had. */
export type Cell = number | string | Swatch | null;

export interface Table {
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Series {
  /** One named for a channel, like `Gr`, gets its colour. */
  readonly name: string;
  readonly values: readonly (number | null)[];
  readonly style?: 'line' | 'points' | 'dashed';
}

export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** Rising. */
  readonly x: readonly number[];
  readonly series: readonly Series[];
}

/** What is drawn on the picture. */
export type Marking =
  | { readonly kind: 'ring'; readonly at: Point; readonly label?: string }
  | { readonly kind: 'outline'; readonly points: readonly Point[]; readonly label?: string; readonly fill?: Swatch }
  | {
      readonly kind: 'map';
      readonly over: Rect;
      readonly columns: number;
      /** Row by row, between the ends of `range`. */
      readonly values: readonly number[];
      readonly range: readonly [low: number, high: number];
      readonly label: string;
    };

/** Something to do with the result: flags on the command line, and a button in the window. */
export interface Offer {
  /** An order in lower case, like "develop with this matrix". */
  readonly text: string;
  readonly changes: ReadingChanges;
}

export interface Sheet {
  /** The most telling first. */
  readonly figures: readonly Figure[];
  /** The first is what CSV holds. */
  readonly tables: readonly Table[];
  readonly plots?: readonly Plot[];
  readonly markings?: readonly Marking[];
  /** Of a target, for the user to drag. They come back as `Circumstances.corners`. */
  readonly corners?: readonly [Point, Point, Point, Point];
  /** A number to make as high as can be by hand. The window shows it large, beside the best so far. */
  readonly score?: number;
  readonly offers?: readonly Offer[];
}
