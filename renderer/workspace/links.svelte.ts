import type { Rect } from '../../core/formats/byte-map';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Screen pixels for each of the picture's, and the point at a pane's centre. */
export type Focus = Point & { readonly zoom: number };

export class Aim {
  /** Absent to fit. */
  focus = $state.raw<Focus>();
}

export class Pointing {
  hovered = $state.raw<Point>();
  pinned = $state.raw<Point>();
  region = $state.raw<Rect>();
}

/** What workspaces have in common. While a link is on, they all use the one state that it holds. */
export class Links {
  /** Present while the zoom is linked. */
  aim = $state.raw<Aim>();
  /** Present while the probe is linked. */
  pointing = $state.raw<Pointing>();
  timeline = $state(false);
}
