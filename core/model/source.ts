/** What sources say about themselves. Plain data, shared by the command line, the window and recordings. */
import type { Problem } from './failure';
import type { Finding } from './finding';
import type { Rect } from '../formats/byte-map';
import type { Evidence } from './evidence';
import type { UsbDescription } from './usb';
import type { Reading, ReadingChanges } from './reading';

export type NodeKind = 'capture' | 'metadata' | 'output' | 'codec' | 'other' | 'unavailable';

export interface DeviceEntry {
  readonly path: string;
  readonly card: string;
  readonly driver: string;
  readonly kind: NodeKind;
  /** Nodes of one physical camera share it. */
  readonly bus: string;
  /** The name under /dev/v4l/by-id, which outlives a replug. */
  readonly stablePath?: string;
  /** Why it cannot be captured from. */
  readonly problem?: Problem;
}

/** What to ask a driver for. Whatever is absent stays as it is. */
export interface ModeRequest {
  readonly format?: string;
  readonly width?: number;
  readonly height?: number;
  readonly strides?: readonly number[];
  readonly fps?: number;
  readonly input?: number;
  readonly field?: number;
  /** A name from the device's list. */
  readonly standard?: string;
  /** A name from the device's list, or `auto` for those of the signal. */
  readonly timings?: string;
  readonly crop?: Rect;
  readonly buffers?: number;
  /** Also set the links and pad formats of the node's media pipeline. */
  readonly configure?: boolean;
}

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** Frames a second. */
export type Rates = readonly number[] | Omit<Range, 'step'>;

export interface FormatModes {
  readonly fourcc: string;
  readonly description: string;
  /** Largest first. */
  readonly sizes: readonly { readonly width: number; readonly height: number; readonly rates: Rates }[];
  readonly sizeRange?: { readonly width: Range; readonly height: Range; readonly rates: Rates };
  /** The node cannot make it of the bus code that it is fed now. */
  readonly isUnsuited?: boolean;
}

export interface Modes {
  readonly formats: readonly FormatModes[];
  readonly inputs: readonly string[];
  readonly input?: number;
  readonly standards: readonly string[];
  readonly standard?: string;
  readonly timingsList: readonly string[];
  readonly timings?: string;
  readonly crop?: Rect;
  readonly cropBounds?: Rect;
  readonly canSetRate: boolean;
  /** It is a node of a media pipeline, with links and pads to set. */
  readonly hasPipeline?: boolean;
  /** In a media pipeline: the entity that feeds the node, and what it sends. */
  readonly fedBy?: { readonly entity: string; readonly code: string; readonly width: number; readonly height: number };
}

export type ControlType =
  'int' | 'int64' | 'bool' | 'menu' | 'intmenu' | 'bitmask' | 'button' | 'str' | 'array' | 'compound' | 'unknown';

/** A 64-bit value past 2^53 is a string of digits. */
export type ControlValue = number | string | readonly number[] | null;

/** By the controls' names. */
export type ControlValues = Readonly<Record<string, ControlValue>>;

export interface Control {
  readonly id: number;
  /** As `v4l2-ctl` spells it. */
  readonly name: string;
  readonly label: string;
  readonly group: string;
  readonly type: ControlType;
  readonly value: ControlValue;
  /** These four are null, and the type `unknown`, where the control could not be queried. */
  readonly min: number | string | null;
  readonly max: number | string | null;
  readonly step: number | string | null;
  readonly default: number | string | null;
  readonly flags: readonly string[];
  readonly menu?: readonly { readonly value: number; readonly label: string }[];
  /** Why it does not work, like "the camera does not answer (ETIMEDOUT)". */
  readonly problem?: string;
  /** The sub-device that has it, if the video node does not. `group` then starts with its entity's name. */
  readonly node?: string;
}

export interface DeviceIdentity {
  readonly path: string;
  readonly card: string;
  readonly driver: string;
  readonly bus: string;
  readonly kernel: string;
  readonly multiplanar: boolean;
}

/** A frame worth finding on a timeline. */
export interface Mark {
  readonly frame: number;
  readonly kind: 'dropped' | 'lost' | 'error';
}

export interface RecordingTotals {
  readonly frames: number;
  /** Never delivered by the driver. */
  readonly dropped: number;
  /** Delivered, but the disk was too slow for them. */
  readonly lost: number;
  /** Flagged as errors, empty or broken. */
  readonly errors: number;
  /** Of the errors, those that the driver did not mark: short frames and corrupt JPEGs. */
  readonly broken?: number;
  /** Of the dropped, those that we had not read in time. */
  readonly late?: number;
  /** Of the dropped, those that a board's network was too slow for. */
  readonly heldUp?: number;
  readonly bytes: number;
  readonly seconds: number;
}

export interface SourceInfo {
  readonly kind: 'device' | 'virtual' | 'pipe' | 'network' | 'file' | 'recording';
  readonly name: string;
  /** How the source says its frames are to be read. */
  readonly claim: Reading;
  /** What the user changed in that when recording it. */
  readonly savedChanges?: ReadingChanges;
  /** Where its frames begin depends on the reading, as in a file with no header. */
  readonly isHeaderless?: boolean;
  /** The size of such a file, once it is unpacked. */
  readonly fileBytes?: number;
  /** The claim comes from the header of a picture or video file, and not from a driver, a name or the user. */
  readonly statesLayout?: boolean;
  /** Its claim is fitted to the reading, as when a grey picture file is read as a mosaic. */
  readonly isFitted?: boolean;
  readonly sizeimage?: readonly number[];
  /** How many buffers the driver granted. */
  readonly buffers?: number;
  /** The nominal rate. */
  readonly fps?: number;
  readonly device?: DeviceIdentity;
  /** What a USB camera's descriptors say. */
  readonly usb?: UsbDescription;
  /** The rate of the ticks in its frames' `FrameClock`. */
  readonly clockHz?: number;
  /** In a recording: what was known of the camera when it ended. */
  readonly evidence?: Evidence;
  /** In a recording: what stopped the camera. It is not among the `findings`, since the file itself is whole. */
  readonly ending?: Finding;
  readonly totals?: RecordingTotals;
  readonly marks?: readonly Mark[];
  /** What was assumed, changed by the driver, or found damaged. */
  readonly findings: readonly Finding[];
}

export interface IoctlRecord {
  readonly name: string;
  readonly argument: string;
  readonly result: string;
  readonly milliseconds: number;
  /** One of the calls that come by the hundred. */
  readonly isRoutine: boolean;
}

export const sizeText = ({ width, height }: { width: number; height: number }): string => `${width}x${height}`;

/** 29.97, but 30. */
export const rateText = (fps: number): string => String(Number(fps.toFixed(2)));
