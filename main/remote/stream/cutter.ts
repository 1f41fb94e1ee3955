/** Joins each buffer's report to its bytes, which come by another way and with nothing between the frames. */
import { sum } from '../../../core/common/numbers';
import { Failure } from '../../../core/model/failure';
import { frameIn, isFlagged, type Frame } from '../../../core/model/frame';
import { ByteQueue } from './byte-queue';
import type { Cropping } from './cropping';
import type { Report } from './reports';

/** `--stream-to-hdr` puts these letters and a length before each frame. */
const MARK = 'rdhV';
const HEADER_BYTES = 8;
/** A buffer is a whole number of pages, so it may be larger than its format says. */
const SLACK_BYTES = 2 ** 16;

export interface Shape {
  readonly sizeimage: readonly number[];
  /** For versions that do not report each buffer's. */
  readonly field: number;
  /** Where frames may be cropped, they are marked, and the second mark's place tells whether they are. */
  readonly cropping?: Cropping;
}

export const isWritten = (report: Report): boolean => !isFlagged(report) && report.planes[0].bytesused > 0;

/** With an offset past the end, the whole plane is written. */
const payloadOf = ({ bytesused, dataOffset }: Report['planes'][number]): number =>
  dataOffset > bytesused ? bytesused : bytesused - dataOffset;

const wholeBytesOf = (report: Report): number => (isWritten(report) ? sum(report.planes.map(payloadOf)) : 0);

export const garbled = (how: string): Failure =>
  new Failure(
    'device-error',
    `The board's stream is garbled: ${how}`,
    'check its v4l2-ctl, or install a newer v4l-utils',
  );

export class Cutter {
  readonly bytes = new ByteQueue();
  /** Undefined until it is known. */
  isCropped?: boolean;
  private storage = new Uint8Array(0);
  private cropped?: Uint8Array;

  constructor(private readonly shape: Shape) {
    if (!shape.cropping) this.isCropped = false;
  }

  /** Before a report's sizes are believed. */
  check({ planes, hasWrongLengths }: Report): void {
    const { sizeimage } = this.shape;
    if (hasWrongLengths)
      throw new Failure(
        'unsupported',
        "The board's v4l2-ctl is of version 1.16, which garbles frames that have several buffers",
        'use a format with one, like NV12 for NV12M, or install a newer v4l-utils',
      );
    if (planes.length !== sizeimage.length)
      throw garbled(`a frame has ${planes.length} planes, not ${sizeimage.length}`);
    const large = planes.find(({ bytesused }, index) => bytesused > 2 * sizeimage[index] + SLACK_BYTES);
    if (large) throw garbled(`a plane has ${large.bytesused} bytes, far more than its buffer`);
  }

  /** How many bytes must have come before the next report's frame can be cut, or before more can be told. */
  bytesWanted(report: Report): number {
    const { cropping } = this.shape;
    const whole = wholeBytesOf(report);
    if (!cropping || !isWritten(report)) return whole;
    if (this.isCropped === undefined && cropping.bytes < whole) {
      const enough = HEADER_BYTES + cropping.bytes + MARK.length;
      if (this.bytes.length < enough) return enough;
      this.isCropped = this.isMarkAt(HEADER_BYTES + cropping.bytes);
    }
    if (!this.isCropped) return HEADER_BYTES + whole;
    // Of a short frame, those versions write nothing.
    return HEADER_BYTES + (cropping.bytes <= whole ? cropping.bytes : 0);
  }

  /** Only when `bytesWanted` have come. The frame's bytes last until the next call. */
  cut(report: Report, wantsBytes: boolean): Frame {
    const { sizeimage, field, cropping } = this.shape;
    let count = this.bytesWanted(report);
    if (cropping && count > 0) {
      if (!this.isMarkAt(0)) throw garbled('a frame does not start where the last one ended');
      this.bytes.take(HEADER_BYTES);
      count -= HEADER_BYTES;
    }
    const whole = count > 0 ? wholeBytesOf(report) : 0;
    if (this.storage.length < whole) this.storage = new Uint8Array(Math.max(whole, sum(sizeimage)));
    if (cropping && this.isCropped && count > 0) {
      this.cropped ??= new Uint8Array(cropping.bytes);
      this.bytes.take(count, this.cropped);
      cropping.restore(this.cropped, this.storage.subarray(0, whole));
    } else {
      this.bytes.take(count, wantsBytes ? this.storage : undefined);
    }
    const planes = report.planes.map((plane, index) => ({
      ...plane,
      length: Math.max(sizeimage[index], plane.bytesused),
      payload: whole > 0 ? payloadOf(plane) : 0,
      skipped: 0,
    }));
    const { sequence, timestamp, flags } = report;
    return frameIn(this.storage, { sequence, timestamp, flags, field: report.field ?? field, planes });
  }

  private isMarkAt(offset: number): boolean {
    return this.bytes.peek(offset, MARK.length).toString('latin1') === MARK;
  }
}
