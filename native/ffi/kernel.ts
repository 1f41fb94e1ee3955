/** The system calls that V4L2 needs. Linux, a board, the virtual camera and scripted test devices all stand behind this. */
import type { DriverCounters } from '../../core/model/evidence';
import type { UsbCamera } from '../../core/model/usb';
import type { MediaController } from '../media/controller';
import type { Answer, Argument, IoctlName } from '../v4l2/videodev';
import type { Stream, StreamOptions } from './frame-stream';

export class SystemError extends Error {
  /** How long the call took, which tells a device that refused from one that never answered. */
  seconds = 0;

  constructor(
    /** Like `EBUSY`. */
    readonly errno: string,
    readonly call: string,
  ) {
    super(`${call}: ${errno}`);
  }
}

export const errnoOf = (error: unknown): string | undefined => (error instanceof SystemError ? error.errno : undefined);

export interface Mapping {
  /** Fills `target` from the mapping's byte `from`. */
  copy(from: number, target: Uint8Array): void;
  release(): void;
}

export const Poll = { frame: 0x1, event: 0x2, error: 0x8, hangUp: 0x10 } as const;

/** An open device node. A call that fails throws a `SystemError`. */
export interface DeviceNode {
  ioctl<Name extends IoctlName>(name: Name, argument: Argument<Name>): Answer<Name>;
  /** On another thread, one at a time. A node whose calls never wait needs none. */
  ioctlLater?<Name extends IoctlName>(name: Name, argument: Argument<Name>): Promise<Answer<Name>>;
  map(offset: number, length: number): Mapping;
  read(target: Uint8Array): number;
  /** For a node whose buffers cannot be mapped from here. */
  stream?(options: StreamOptions): Stream;
  /** Gives the `Poll` bits that came up, or 0 after the time. */
  poll(milliseconds: number): Promise<number>;
  close(): void;
}

/** What the system shows of a node without a call to it. Each answer is undefined where it cannot be read. */
export interface Witness {
  usb(): UsbCamera | undefined;
  metadataNode(): string | undefined;
  /** uvcvideo's. */
  parameters(): Record<string, string> | undefined;
  counters(camera: UsbCamera): DriverCounters | undefined;
  /** The kernel's lines since the last call, or since the witness was made. */
  newLogLines(): string[] | undefined;
  /** Of whichever device is on a USB port now. */
  addressAt(port: string): number | undefined;
  close(): void;
}

/** The way to another machine. While it is down, calls throw a `Failure` with the code `disconnected`. */
export interface Remote {
  /** Like `ssh://pi@board`. */
  readonly address: string;
  /** The root of a recent copy of its sysfs. */
  sysfs(): string;
  /** One try at connecting again, if the connection is down. */
  reconnect(stop?: AbortSignal): Promise<void>;
}

export interface Kernel {
  /** The paths of all video nodes, each with its lasting name if it has one. */
  nodes(): { path: string; stablePath?: string }[];
  open(path: string): DeviceNode;
  /** The node that a link such as those of /dev/v4l/by-path leads to. */
  resolve?(path: string): string | undefined;
  /** Other programs that have the node open. */
  holders(path: string): string[];
  /** The name of the group that may use the node. */
  groupOf?(path: string): string | undefined;
  witness?(path: string): Witness;
  readonly media?: MediaController;
  readonly remote?: Remote;
}

/** What the user would type for one of a kernel's paths. */
export const addressOf = (kernel: Kernel, path: string): string => (kernel.remote?.address ?? '') + path;

/** For the functions of native/usb/. */
export const sysfsOf = (kernel: Kernel): string => kernel.remote?.sysfs() ?? '/sys';

/** The system's monotonic clock in microseconds, which drivers stamp their frames with. */
export const monotonicNow = (): number => Number(process.hrtime.bigint() / 1000n);
