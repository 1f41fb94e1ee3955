/** A media graph as plain data, whether it came from ioctls, from a board or from saved text. */
import type { Rect } from '../formats/byte-map';
import type { Colorimetry } from '../model/reading';

/** `field` and the colourimetry are V4L2's numbers. */
export interface PadFormat extends Colorimetry {
  /** A bus code without its prefix, like `SRGGB10_1X10`; its number in hex if it has no name; or `unknown`. */
  readonly code: string;
  readonly width: number;
  readonly height: number;
  readonly field?: number;
}

export const SELECTIONS = ['crop', 'cropBounds', 'compose', 'composeBounds'] as const;
export type Selection = (typeof SELECTIONS)[number];

/** What passes through a pad. Without the kernel's streams interface there is one, numbered 0. */
export interface PadStream extends Partial<Readonly<Record<Selection, Rect>>> {
  readonly stream: number;
  readonly format: PadFormat;
  /** Seconds a frame. */
  readonly interval?: readonly [numerator: number, denominator: number];
}

export interface Pad {
  readonly index: number;
  readonly direction: 'sink' | 'source';
  /** The kernel starts no stream through its entity unless it has an enabled link. */
  readonly mustConnect?: boolean;
  /** None on a video node, or where the driver gives no format. */
  readonly streams: readonly PadStream[];
  /** The bus codes that it offers. Saved text has none. */
  readonly codes?: readonly string[];
}

export interface Route {
  readonly sinkPad: number;
  readonly sinkStream: number;
  readonly sourcePad: number;
  readonly sourceStream: number;
  readonly active: boolean;
}

/** A video node's own format. */
export interface NodeFormat {
  /** A format's id. */
  readonly format: string;
  readonly width: number;
  readonly height: number;
}

export type EntityKind = 'sensor' | 'lens' | 'flash' | 'subdev' | 'video' | 'other';

export interface Entity {
  readonly id: number;
  readonly name: string;
  readonly kind: EntityKind;
  /** Like `/dev/v4l-subdev2`, as the machine that has it spells it. */
  readonly node?: string;
  readonly pads: readonly Pad[];
  readonly routes?: readonly Route[];
  /** Of a lens or a flash: the id of its sensor. */
  readonly servesSensor?: number;
  /** Why its node could not be opened, like `EACCES`. Its formats are then unknown. */
  readonly problem?: string;
  /** These three are of a video node, and absent where it could not be asked. */
  readonly carries?: 'pictures' | 'metadata';
  readonly video?: NodeFormat;
  /** The formats that it can make of the bus code that it is fed, if its driver says. */
  readonly suitedFormats?: readonly string[];
}

export interface LinkEnd {
  /** The entity's id, and its name. */
  readonly entity: number;
  readonly name: string;
  readonly pad: number;
}

export interface Link {
  readonly source: LinkEnd;
  readonly sink: LinkEnd;
  readonly enabled: boolean;
  readonly immutable: boolean;
}

export interface Graph {
  /** Like `/dev/media0`, where it is known. */
  readonly path?: string;
  readonly driver: string;
  readonly model?: string;
  readonly bus?: string;
  readonly entities: readonly Entity[];
  readonly links: readonly Link[];
  /** The names of entities that saved text links to, and does not describe. */
  readonly missing?: readonly string[];
}

/** One change to a graph. Planescope can make it, or print it as a command. */
export type Step =
  | { readonly kind: 'link'; readonly source: LinkEnd; readonly sink: LinkEnd; readonly enabled: boolean }
  | {
      readonly kind: 'format';
      readonly end: LinkEnd;
      readonly stream: number;
      readonly format: PadFormat;
      readonly interval?: PadStream['interval'];
    }
  | {
      readonly kind: 'selection';
      readonly end: LinkEnd;
      readonly stream: number;
      readonly target: 'crop' | 'compose';
      readonly rect: Rect;
    }
  | { readonly kind: 'video'; readonly entity: number; readonly format: NodeFormat };

export const entityOf = (graph: Graph, id: number): Entity | undefined =>
  graph.entities.find((entity) => entity.id === id);

export const padAt = (graph: Graph, { entity, pad }: LinkEnd): Pad | undefined =>
  entityOf(graph, entity)?.pads.find(({ index }) => index === pad);

/** With no number, the pad's first, which routes may have numbered otherwise than 0. */
export const streamAt = (graph: Graph, end: LinkEnd, stream?: number): PadStream | undefined =>
  padAt(graph, end)?.streams.find((each) => stream === undefined || each.stream === stream);

export const endOf = ({ id, name }: Entity, pad: number): LinkEnd => ({ entity: id, name, pad });

export const isSameEnd = (a: LinkEnd, b: LinkEnd): boolean => a.entity === b.entity && a.pad === b.pad;

export const isSameLink = (a: Pick<Link, 'source' | 'sink'>, b: Pick<Link, 'source' | 'sink'>): boolean =>
  isSameEnd(a.source, b.source) && isSameEnd(a.sink, b.sink);

/** As `media-ctl` writes it: `"imx219 10-0010":0`. */
export const endText = ({ name, pad }: LinkEnd): string => `"${name}":${pad}`;

export const padFormatText = ({ code, width, height }: PadFormat): string => `${code} ${width}x${height}`;
