/** A JPEG's frame header, and the planes that its scans fill. */
import type { Decoded } from '../../decode/picture';
import type { Pointer } from '../../decode/scratch';
import { checkSize } from '../../model/limits';
import { grouped, sum, times } from '../../common/numbers';
import { Coverage, undecodable } from '../codec';
import type { JpegScratch } from './blocks';
import { Marker, type Segment } from './segments';

/** By how much each side of a picture is divided. */
export type Shrink = 1 | 2 | 4 | 8;

export interface JpegComponent {
  readonly id: number;
  /** Its blocks in each MCU. */
  readonly across: number;
  readonly down: number;
  readonly quantizers: number;
  readonly stride: number;
  readonly rows: number;
  readonly samples: Pointer;
  /** For a progressive picture. */
  readonly coefficients: Pointer;
}

/** Makes the planes grey, for what is never decoded. Just ahead of the decoder, so that the rows are written in the cache. */
class Blanking {
  private done = 0;

  constructor(
    private readonly scratch: JpegScratch,
    private readonly components: readonly JpegComponent[],
    private readonly side: number,
  ) {}

  downTo(mcuRows: number): void {
    if (mcuRows <= this.done) return;
    for (const { samples, stride, rows, down } of this.components) {
      const rowAt = (mcuRow: number): Pointer => samples + stride * Math.min(rows, mcuRow * down * this.side);
      this.scratch.bytes.fill(128, rowAt(this.done), rowAt(mcuRows));
    }
    this.done = mcuRows;
  }
}

export interface JpegImage {
  readonly width: number;
  readonly height: number;
  readonly isProgressive: boolean;
  /** Otherwise the planes have no memory. */
  readonly paints: boolean;
  /** Of the planes and the coverage. The other sizes are the JPEG's own. */
  readonly shrink: Shrink;
  readonly mcuWidth: number;
  readonly mcuHeight: number;
  readonly components: readonly JpegComponent[];
  /** By MCU. */
  readonly coverage: Coverage;
  readonly blank: Blanking;
}

/** Past this size, a frame must have the bytes for an eighth of a bit per block. */
const TRUSTED_PIXELS = 2 ** 24;

/** Whether a frame header is of a kind that cameras send: 8-bit baseline or progressive, in colour or grey. */
export function isUsualKind({ marker, body }: Pick<Segment, 'marker' | 'body'>): boolean {
  const precision = body[0];
  const components = body[5];
  return marker <= Marker.sof2 && precision === 8 && (components === 1 || components === 3);
}

export function imageOf(scratch: JpegScratch, segment: Segment, frameBytes: number, wanted?: Shrink): JpegImage {
  const { marker, body } = segment;
  const precision = body[0];
  const height = (body[1] << 8) | body[2];
  const width = (body[3] << 8) | body[4];
  const count = body[5];
  if (body.length < 6 + 3 * (count || 1)) throw undecodable('The JPEG ends inside its frame header');
  if (!isUsualKind(segment)) {
    const kind = marker > Marker.sof2 ? `of kind SOF${marker & 15}` : `with ${count} components of ${precision} bits`;
    throw undecodable(
      `A JPEG ${kind} is not one that cameras send`,
      'use 8-bit baseline or progressive, in colour or grey',
    );
  }
  checkSize(width, height);
  if (width * height > Math.max(TRUSTED_PIXELS, 4096 * frameBytes)) {
    throw undecodable(
      `The JPEG claims ${width}x${height}, which its ${grouped(frameBytes)} bytes cannot hold`,
      'look at its SOF segment',
    );
  }
  const specs = times(count, (index) => {
    const [id, sampling, quantizers] = body.subarray(6 + 3 * index);
    return { id, quantizers, across: count === 1 ? 1 : sampling >> 4, down: count === 1 ? 1 : sampling & 15 };
  });
  if (specs.some(({ across, down }) => Math.min(across, down) < 1 || Math.max(across, down) > 4)) {
    throw undecodable("The JPEG's sampling factors are not between 1 and 4", 'look at its SOF segment');
  }
  const mcuWidth = 8 * Math.max(...specs.map((spec) => spec.across));
  const mcuHeight = 8 * Math.max(...specs.map((spec) => spec.down));
  const isProgressive = marker === Marker.sof2;
  const paints = wanted !== undefined;
  const shrink = isProgressive ? 1 : (wanted ?? 1);
  const side = 8 / shrink;
  const planes = specs.map((spec) => ({
    ...spec,
    stride: side * spec.across * Math.ceil(width / mcuWidth),
    rows: side * spec.down * Math.ceil(height / mcuHeight),
  }));
  const total = paints ? sum(planes.map(({ stride, rows }) => stride * rows)) : 0;
  let next = scratch.take(total);
  const components = planes.map((plane) => {
    const size = plane.stride * plane.rows;
    const samples = next;
    next += size;
    return { ...plane, samples, coefficients: isProgressive ? scratch.zeros(2 * size) : 0 };
  });
  return {
    width,
    height,
    isProgressive,
    paints,
    shrink,
    mcuWidth,
    mcuHeight,
    components,
    blank: new Blanking(scratch, paints ? components : [], side),
    coverage: new Coverage(width / shrink, height / shrink, mcuWidth / shrink, mcuHeight / shrink),
  };
}

const FORMAT_BY_SUBSAMPLING: Partial<Record<string, string>> = {
  '1x1': 'GREY',
  '1x1 1x1 1x1': 'yuv444p',
  '1x1 2x1 2x1': '422P',
  '1x1 2x2 2x2': 'YU12',
  '1x1 1x2 1x2': 'yuv440p',
  '1x1 4x1 4x1': '411P',
  '1x1 4x4 4x4': 'YUV9',
};

/** The planes as they lie in scratch memory, or brought to full size when no format has their subsampling. */
export function planesOf(scratch: JpegScratch, image: JpegImage, isRgb: boolean): Pick<Decoded, 'data' | 'shape'> {
  const { mcuWidth, mcuHeight, components } = image;
  const width = Math.ceil(image.width / image.shrink);
  const height = Math.ceil(image.height / image.shrink);
  const steps = components.map(({ across, down }) => [mcuWidth / 8 / across, mcuHeight / 8 / down]);
  const format = FORMAT_BY_SUBSAMPLING[steps.map((step) => step.join('x')).join(' ')];
  if (format && (!isRgb || format === 'GREY')) {
    const start = components[0].samples;
    const last = components[components.length - 1];
    const shape = {
      format,
      width,
      height,
      strides: components.map(({ stride }) => stride),
      paddedHeight: components[0].rows,
    };
    return { data: scratch.bytes.subarray(start, last.samples + last.stride * last.rows), shape };
  }
  const data = new Uint8Array(3 * width * height);
  components.forEach(({ samples, stride }, index) => {
    const [across, down] = steps[index];
    for (let y = 0, at = index; y < height; y++) {
      for (let x = 0; x < width; x++) {
        data[at] = scratch.bytes[samples + Math.floor(y / down) * stride + Math.floor(x / across)];
        at += 3;
      }
    }
  });
  return { data, shape: { format: isRgb ? 'RGB3' : 'YUV3', width, height } };
}
