/** What the readers of all video containers give: tracks, each of which is walked from one packet to the next. */
import { Failure } from '../../model/failure';
import type { Finding } from '../../model/finding';
import type { Colorimetry } from '../../model/reading';
import type { Peek } from '../containers';

/** The bytes of a file, or of a pipe, whose size is Infinity. */
export interface Input {
  readonly size: number;
  /** A `Peek` for many small reads that lie near each other. */
  window(): Peek;
}

/** What a header says that a track's packets hold. */
export interface Coding {
  /** A fourcc as Latin-1 text, or a Matroska codec ID. */
  readonly tag: string;
  readonly width: number;
  readonly height: number;
  /** Whose rules give the meaning of `depth`, the order of rows and their padding. */
  readonly dialect?: 'bitmap' | 'quicktime';
  /** Bits a pixel. */
  readonly depth?: number;
  readonly isBottomUp?: boolean;
  /** What a decoder needs before the first packet, such as parameter sets. */
  readonly setup?: Uint8Array;
  /** The header's own record, from which ffmpeg can tell a codec that we cannot. */
  readonly record?: Uint8Array;
  readonly palette?: readonly number[];
  readonly color?: Colorimetry;
  readonly field?: number;
}

export interface Packet {
  readonly offset: number;
  readonly length: number;
  /** In seconds. */
  readonly time: number;
  /** Undefined where the container does not say. */
  readonly isKey?: boolean;
  /** Its first bytes, where the container keeps them in its header to save room. */
  readonly prefix?: Uint8Array;
  /** Its number among all the track's packets, where some are left out. */
  readonly place?: number;
  /** Present where it may differ from the track's. */
  readonly coding?: Coding;
}

/** All that it takes to go on reading from a place. It is never changed, so it serves as a bookmark. */
export interface Cursor {
  /** No later packet of a pipe needs a byte before this one. */
  readonly at: number;
}

/** With no packet, something else was passed over. */
export interface Step<C extends Cursor = Cursor> {
  readonly next: C;
  readonly packet?: Packet;
  /** What is amiss with the packet, which is given all the same. */
  readonly flaw?: Finding;
}

/** A stretch of a track that is shown: from a time of the track's, for so long, at a time of the movie's. In seconds. */
export interface Edit {
  readonly from: number;
  readonly duration: number;
  readonly shownAt: number;
  /** How many of the track's seconds pass in one of the movie's. */
  readonly rate: number;
}

/** A place that was found from timestamps, and how many packets should lie before it. */
export interface Leap {
  readonly cursor: Cursor;
  readonly number: number;
}

export interface Track<C extends Cursor = Cursor> {
  readonly coding: Coding;
  readonly start: C;
  /** The nominal rate, where the header has one. */
  readonly fps?: number;
  /** Its times count stored frames, in ticks of this many seconds, and do not tell the order of display. */
  readonly slotSeconds?: number;
  /** The step of its clock. Present where `resume` can enter the file at any byte, and still tell the time. */
  readonly tickSeconds?: number;
  /** Nothing says where a packet ends, so a walk reads every byte. */
  readonly lacksLengths?: boolean;
  /** Its packets have no times. */
  readonly isUntimed?: boolean;
  /** Each packet is compressed with zlib. */
  readonly isDeflated?: boolean;
  readonly edits?: readonly Edit[];
  /** The header promises more bytes than the file has. */
  readonly isCutShort?: boolean;
  /** Undefined at the end. It throws `file-damaged` at bytes that cannot be right. */
  step(cursor: C): Step<C> | undefined;
  /** The next sound place after one at which `step` threw. */
  resume?(cursor: C): C | undefined;
  /** For a packet that lies in pieces, each behind a header. */
  unwrap?(bytes: Uint8Array): Uint8Array;
}

/** Gives the video tracks, in the header's order. */
export type Demuxer = (input: Input) => Track[];

export const MOST_TRACKS = 256;
/** No header record that we hold in memory is larger. */
export const MOST_RECORD_BYTES = 2 ** 22;

export const badHeader = (what: string): Failure =>
  new Failure('file-damaged', what, 'check that the file was finished, and copied whole');

export const isDamage = (error: unknown): error is Failure =>
  error instanceof Failure && error.problem.code === 'file-damaged';

export const unsupportedVideo = (what: string): Failure =>
  new Failure('unsupported', what, 'write it again with "ffmpeg -i FILE -c:v copy OUT.nut"');
