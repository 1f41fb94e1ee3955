import type { Rect } from '../../formats/byte-map';
import type { Point } from '../sheet';

export interface ChannelShading {
  readonly name: string;
  /** The mean of the four corner cells over the centre, and the same in stops. */
  readonly cornerRatio: number;
  readonly stops: number;
  /** Top left, top right, bottom left, bottom right. */
  readonly corners: readonly number[];
  /** Each cell over the centre, row by row. */
  readonly map: readonly number[];
}

export interface Shading {
  readonly channels: readonly ChannelShading[];
  /** The name of the channel that stands for brightness. */
  readonly main: string;
  /** How far red and blue vary against green: the highest ratio over the lowest, less 1. */
  readonly colour: { readonly red: number; readonly blue: number } | null;
  /** Where it is brightest. */
  readonly peak: Point;
  readonly columns: number;
  readonly area: Rect;
}
