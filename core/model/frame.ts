/** One memory plane of a buffer, as `VIDIOC_DQBUF` described it. */
export interface FramePlane {
  /** Includes `dataOffset`, as in V4L2. */
  readonly bytesused: number;
  readonly dataOffset: number;
  /** The size of the driver's buffer. */
  readonly length: number;
  /** How many bytes of `Frame.data` belong to this plane. */
  readonly payload: number;
  /** How many bytes of `Frame.skipped` belong to this plane. */
  readonly skipped: number;
}

export interface FrameInfo {
  readonly sequence: number;
  /** The driver's timestamp in microseconds. */
  readonly timestamp: number;
  readonly flags: number;
  readonly field: number;
  readonly planes: readonly FramePlane[];
}

/** What the driver handed over. Nothing edits a frame; short, empty and error-flagged ones are frames too. */
export interface Frame extends FrameInfo {
  /** Each plane's payload, back to back, as `v4l2-ctl --stream-to` writes them. Byte offsets count from here. */
  readonly data: Uint8Array;
  /** Each plane's bytes before its `data_offset`, back to back. */
  readonly skipped: Uint8Array;
}

/** Lends a source the memory for its next frame, which saves a copy later. Undefined leaves it to use its own. */
export type Room = (length: number) => Uint8Array | undefined;

export const BUFFER_FLAG_KEYFRAME = 0x8;
export const BUFFER_FLAG_ERROR = 0x40;

export const isFlagged = (frame: Pick<FrameInfo, 'flags'>): boolean => (frame.flags & BUFFER_FLAG_ERROR) !== 0;

export const infoOf = ({ sequence, timestamp, flags, field, planes }: FrameInfo): FrameInfo => ({
  sequence,
  timestamp,
  flags,
  field,
  planes,
});

/** A frame that no driver described, such as one from a raw file. */
export function bareFrame(data: Uint8Array, sequence = 0, planeSizes: readonly number[] = [data.length]): Frame {
  const planes = planeSizes.map((size) => ({
    bytesused: size,
    dataOffset: 0,
    length: size,
    payload: size,
    skipped: 0,
  }));
  return { sequence, timestamp: 0, flags: 0, field: 0, planes, data, skipped: new Uint8Array(0) };
}

/** Makes a frame from storage that holds all payloads and then all skipped bytes. */
export function frameIn(storage: Uint8Array, info: FrameInfo): Frame {
  const payload = info.planes.reduce((total, plane) => total + plane.payload, 0);
  return { ...info, data: storage.subarray(0, payload), skipped: storage.subarray(payload, storageBytes(info)) };
}

export const storageBytes = (info: Pick<FrameInfo, 'planes'>): number =>
  info.planes.reduce((total, plane) => total + plane.payload + plane.skipped, 0);

/** Each memory plane's bytes, before and after its `data_offset`. */
export function planeBytes(frame: Frame): { skipped: Uint8Array; payload: Uint8Array }[] {
  let dataAt = 0;
  let skippedAt = 0;
  return frame.planes.map((plane) => {
    const skipped = frame.skipped.subarray(skippedAt, skippedAt + plane.skipped);
    const payload = frame.data.subarray(dataAt, dataAt + plane.payload);
    skippedAt += plane.skipped;
    dataAt += plane.payload;
    return { skipped, payload };
  });
}

/** Frames missing between two sequence numbers. The counter wraps at 2^32; a step back is a restart, not a loss. */
export function framesLost(previous: number, next: number): number {
  const step = (next - previous) >>> 0;
  return step === 0 || step >= 2 ** 31 ? 0 : step - 1;
}
