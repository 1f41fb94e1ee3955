import type { Frame, Room } from '../../core/model/frame';
import type { Arrival } from '../../core/model/arrival';
import type { Reading, ReadingChanges } from '../../core/model/reading';
import type { ControlValues, SourceInfo } from '../../core/model/source';

/** A frame, with what its source said of it at the time. Its bytes last until the source's next frame. */
export interface Delivery {
  readonly frame: Frame;
  readonly claim: Reading;
  /** In a recording: the frames just before it that the driver dropped, and that a slow disk cost. */
  readonly gap?: { readonly dropped: number; readonly lost: number };
  readonly arrival?: Arrival;
  /** In a container's predicted video: its number for a decoder, which also needs the packets that are not shown. */
  readonly place?: number;
}

/** Frames come when they come: a device, the virtual camera, a pipe or the network. */
export interface LiveSource {
  readonly isLive: true;
  /** Replaced whenever the format changes. */
  readonly info: SourceInfo;
  /** Ends when the source does, or quietly when `stop` is signalled. */
  frames(stop: AbortSignal, room?: Room): AsyncIterable<Delivery>;
  close(): void;
}

export interface FrameCount {
  readonly frames: number;
  /** False while it is an estimate from the part of the file seen so far. */
  readonly isExact: boolean;
}

/** Gives memory for one frame's bytes. A source that is offered it may use it in place of its own, and spare a copy. */
export type Lend = (length: number) => Uint8Array;

/** The controls that changed before a frame. */
export interface ControlNote {
  readonly frame: number;
  readonly values: ControlValues;
}

/** Frames are read by number: a file or a recording. */
export interface StoredSource {
  readonly isLive: false;
  readonly info: SourceInfo;
  /** `exactly` may have to read the whole file. */
  count(exactly?: boolean): FrameCount;
  /** Does the slow part of reading a far frame, in turns that can be stopped. With Infinity, that of counting exactly. */
  approach?(index: number, stop: AbortSignal): Promise<void>;
  /** Undefined past the last frame. Only a source that has another program make its frames answers later. */
  read(index: number, lend?: Lend): Delivery | undefined | Promise<Delivery | undefined>;
  /** Reads by `place`. Its timestamps are each packet's own, so they may go back. */
  readPacket?(place: number): Delivery | undefined;
  /** The same frames before another program decodes them, for whoever wants only their times. */
  readonly undecoded?: StoredSource;
  /** The same video with the packets that a movie's edit hides, without which the others cannot be decoded. */
  unedited?(): StoredSource;
  /** In a recording. It spoils the bytes of the frame that was read last. */
  controlNotes?(): ControlNote[];
  /** In a recording: when a frame was taken, in nanoseconds since 1970. */
  timeOfDay?(index: number): bigint | undefined;
  /** For a file with no header: cuts it into frames again, for another reading. */
  reslice?(changes: ReadingChanges): void;
  close(): void;
}

export type Source = LiveSource | StoredSource;
