/** Draws a pattern into a frame of any uncompressed or fixed-rate format, from the format table. */
import { ROW_CODES, sensorFormat } from '../codecs/fixed-rate';
import { dot, type Vector } from '../color/matrix';
import { BT709_WEIGHTS, rgbToHsv, rgbToYcbcr } from '../color/models';
import { A_LAW } from '../color/transfer';
import { levelsFor } from '../decode/plain';
import { rasterOf, type Raster } from '../decode/raster';
import { fullScale, isFloat } from '../decode/sample-types';
import { writeSample } from '../decode/samples';
import { bayerColorAt, storageOf, type CodedFormat, type Component } from '../formats/format';
import { layoutOf, offsetIn, type PlaneLayout } from '../formats/layout';
import { formatOf } from '../formats/table';
import { clamp, sum, times } from '../common/numbers';
import type { Reading } from '../model/reading';
import { gainAt, lit, NEUTRAL, type Lighting } from './lighting';
import type { Band } from './patterns';

export interface Rows {
  readonly top: number;
  readonly bottom: number;
}

/** The first rows of a band, which the rest repeat: their bytes in each plane. */
type Strip = readonly Uint8Array[];

/** Rolling bands are drawn in about this many steps of brightness down the picture. */
const RIPPLE_STEPS = 120;

function nearestEntry(palette: readonly number[], rgb: Vector): number {
  const distances = palette.map((entry) =>
    sum(rgb.map((value, index) => (((entry >> (16 - 8 * index)) & 255) - 255 * value) ** 2)),
  );
  return distances.indexOf(Math.min(...distances));
}

/** The stored value that a colour has in a component, at a pixel. */
export function sampleEncoder(raster: Raster, component: Component): (rgb: Vector, x: number, y: number) => number {
  const { format, color, bayerOrder } = raster;
  const { zero, span } = levelsFor(raster, component);
  const [bottom, top] = fullScale(format, component);
  const round = isFloat(format) ? Number : Math.round;
  const toModel = { ycbcr: rgbToYcbcr(color.ycbcrEnc), hsv: rgbToHsv, rgb: (rgb: Vector) => rgb }[
    format.model as 'rgb'
  ];
  const index = (format.model === 'ycbcr' ? 'YUV' : format.model.toUpperCase()).indexOf(component.name);
  return (rgb, x, y) => {
    if (component.name === 'A') return top;
    if (format.palette) return nearestEntry(format.palette, rgb);
    const level = bayerOrder
      ? rgb['RGB'.indexOf(bayerColorAt(bayerOrder, x, y))]
      : format.model === 'grey'
        ? dot(BT709_WEIGHTS, rgb)
        : toModel(rgb)[index];
    return clamp(round(zero + span * (format.curve ? A_LAW.fromLinear(level) : level)), bottom, top);
  };
}

/** Writes rows `top` to `bottom` from the colour at each sample's first pixel. */
export function encodeRows(
  raster: Raster,
  top: number,
  bottom: number,
  colorAt: (x: number, y: number) => Vector,
): void {
  for (const component of raster.format.components) {
    const encode = sampleEncoder(raster, component);
    for (let y = top; y < bottom; y += component.down) {
      let last: { color: Vector; value: number } | undefined;
      for (let x = 0; x < raster.width; x += component.across) {
        const color = colorAt(x, y);
        // Only a mosaic stores one colour differently from pixel to pixel.
        if (color !== last?.color || raster.bayerOrder) last = { color, value: encode(color, x, y) };
        writeSample(raster, component, x, y, last.value);
      }
    }
  }
}

/** Calls `visit` with each unbroken run of a plane's bytes in rows `top` to `bottom`, and its place in a strip of `period` rows. */
function eachRun(
  where: PlaneLayout,
  { top, bottom }: Rows,
  period: number,
  visit: (offset: number, inStrip: number, length: number) => void,
): void {
  const { rowBytes } = where;
  const { down, lines, arrangement } = where.plane;
  const run = arrangement?.run(where) ?? rowBytes;
  const first = (top / down) * lines;
  const stripLines = (period / down) * lines;
  for (let line = first; line < Math.ceil(bottom / down) * lines; line++) {
    const inStrip = ((line - first) % stripLines) * rowBytes;
    for (let column = 0; column < rowBytes; column += run)
      visit(offsetIn(where, column, line), inStrip + column, Math.min(run, rowBytes - column));
  }
}

/** Encodes as samples of the code's own depth, then compresses each row. */
function compressRows(
  target: Raster,
  format: CodedFormat,
  top: number,
  bottom: number,
  colorAt: (x: number) => Vector,
): void {
  const code = ROW_CODES[format.codec];
  const [{ start, stride, rowBytes }] = target.layout.planes;
  const samples = new Uint16Array(2 * rowBytes);
  const reading = { format: sensorFormat(format, code.bits), width: rowBytes, height: 2 };
  encodeRows(rasterOf({ data: new Uint8Array(samples.buffer), planeSizes: [], reading }), 0, 2, (x) =>
    colorAt(Math.min(x, target.width - 1)),
  );
  for (let y = top; y < bottom; y++) {
    code.encode(
      samples.subarray((y & 1) * rowBytes).subarray(0, rowBytes),
      target.picture.data.subarray(start + y * stride).subarray(0, rowBytes),
    );
  }
}

/** A stretch of one colour is one object, which `encodeRows` converts once. */
function litRow(band: Band, width: number, frame: number, gain: number, offset: number): Vector[] {
  let last: { color: Vector; shown: Vector } | undefined;
  return times(width, (x) => {
    const color = band.colorAt(x / width, frame);
    if (color !== last?.color) last = { color, shown: lit(color, gain, offset) };
    return last.shown;
  });
}

export class PatternCanvas {
  readonly data: Uint8Array;
  private readonly raster: Raster;
  /** The rows after which every plane's sampling repeats. */
  private readonly period: number;
  /** The rows that are encoded, for the rest of a band to repeat. */
  private readonly stripRows: number;
  /** By band, and then by gain. */
  private readonly strips = new Map<Band, Map<number, Strip>>();
  private lighting?: Lighting;

  constructor(
    reading: Reading,
    private readonly bands: readonly Band[],
  ) {
    const format = storageOf(formatOf(reading.format));
    if (!format) throw new TypeError(`${reading.format} has no layout`);
    const layout = layoutOf(format, reading);
    this.data = new Uint8Array(layout.bytes);
    const plain = format === formatOf(reading.format) ? reading : { ...reading, format: 'GREY', strides: undefined };
    this.raster = { ...rasterOf({ data: this.data, planeSizes: [], reading: plain }), layout, reading };
    const down = Math.max(...layout.planes.map(({ plane }) => plane.down));
    this.period = Math.max(2, down);
    this.stripRows = this.raster.bayerOrder || plain !== reading ? this.period : down;
  }

  /** In steady light, only the bands that move are drawn again. Gives the rows that may have changed. */
  draw(frame: number, lighting = NEUTRAL): Rows {
    const last = this.lighting;
    const isAlike =
      last?.gain === lighting.gain && last.offset === lighting.offset && last.ripple?.depth === lighting.ripple?.depth;
    if (!isAlike) this.strips.clear();
    this.lighting = lighting;
    const due = this.placedBands().filter(({ band }) => band.moves || !isAlike || lighting.ripple);
    for (const { band, ...rows } of due) this.drawBand(band, rows, frame, lighting);
    return { top: due.at(0)?.top ?? 0, bottom: due.at(-1)?.bottom ?? 0 };
  }

  private placedBands(): (Rows & { band: Band })[] {
    const { bands, period } = this;
    const { height } = this.raster;
    const total = sum(bands.map(({ weight }) => weight));
    let above = 0;
    let bottom = 0;
    return bands.map((band) => {
      const top = bottom;
      above += band.weight;
      bottom = above === total ? height : Math.min(height, period * Math.round((height * above) / total / period));
      return { band, top, bottom };
    });
  }

  private drawBand(band: Band, rows: Rows, frame: number, lighting: Lighting): void {
    const { period, stripRows, data } = this;
    const { width, height, layout } = this.raster;
    const strips = (band.moves ? undefined : this.strips.get(band)) ?? new Map<number, Strip>();
    this.strips.set(band, strips);
    // A band that moves cannot keep its strips, so it gets fewer.
    const steps = band.moves ? RIPPLE_STEPS / 3 : RIPPLE_STEPS;
    const step = lighting.ripple ? period * Math.ceil(height / steps / period) : height;
    for (let top = rows.top; top < rows.bottom; top += step) {
      const part = { top, bottom: Math.min(rows.bottom, top + step) };
      const gain = gainAt(lighting, (top + part.bottom) / 2 / height);
      const strip = strips.get(gain) ?? this.encodeStrip(part, litRow(band, width, frame, gain, lighting.offset));
      if (part.bottom - top >= period) strips.set(gain, strip);
      for (const [plane, where] of layout.planes.entries())
        eachRun(where, part, stripRows, (offset, from, length) =>
          data.set(strip[plane].subarray(from, from + length), offset),
        );
    }
  }

  private encodeStrip({ top, bottom }: Rows, colors: readonly Vector[]): Strip {
    const { raster, stripRows, data } = this;
    const colorAt = (x: number): Vector => colors[x];
    const format = formatOf(raster.reading.format);
    const first = { top, bottom: Math.min(bottom, top + stripRows) };
    if (format.kind === 'coded') compressRows(raster, format, top, first.bottom, colorAt);
    else encodeRows(raster, top, first.bottom, colorAt);
    return raster.layout.planes.map((where) => {
      const strip = new Uint8Array((stripRows / where.plane.down) * where.plane.lines * where.rowBytes);
      eachRun(where, first, stripRows, (offset, to, length) => strip.set(data.subarray(offset, offset + length), to));
      return strip;
    });
  }
}
