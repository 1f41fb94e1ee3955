/** Draws a pattern into a frame of any uncompressed or fixed-rate format, from the format table. */
import { ROW_CODES, sensorFormat } from '../codecs/fixed-rate';
import { dot, type Vector } from '../color/matrix';
import { BT709_WEIGHTS, rgbToHsv, rgbToYcbcr } from '../color/models';
import { A_LAW } from '../color/transfer';
import { levelsFor } from '../decode/plain';
import { rasterOf, type Raster } from '../decode/raster';
import { writeSample } from '../decode/samples';
import { bayerColorAt, storageOf, type CodedFormat, type Component } from '../formats/format';
import { layoutOf, offsetIn, type PlaneLayout } from '../formats/layout';
import { formatOf } from '../formats/table';
import { clamp, sum } from '../numbers';
import type { Reading } from '../reading';
import type { Band } from './patterns';

function nearestEntry(palette: readonly number[], rgb: Vector): number {
  const distances = palette.map((entry) =>
    sum(rgb.map((value, index) => (((entry >> (16 - 8 * index)) & 255) - 255 * value) ** 2)),
  );
  return distances.indexOf(Math.min(...distances));
}

/** The stored value that a colour has in a component, at a pixel. */
export function sampleEncoder(raster: Raster, component: Component): (rgb: Vector, x: number, y: number) => number {
  const { format, color, bayerOrder } = raster;
  const [{ zero, span }, top] = [levelsFor(raster, component), 2 ** component.bits - 1];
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
    return clamp(Math.round(zero + span * (format.curve ? A_LAW.fromLinear(level) : level)), 0, top);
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
      for (let x = 0; x < raster.width; x += component.across)
        writeSample(raster, component, x, y, encode(colorAt(x, y), x, y));
    }
  }
}

function repeatLines(data: Uint8Array, where: PlaneLayout, top: number, bottom: number, period: number): void {
  const { down, lines, arrangement } = where.plane;
  const run = arrangement?.run(where) ?? where.rowBytes;
  const back = (period / down) * lines;
  for (let line = (top / down) * lines + back; line < Math.ceil(bottom / down) * lines; line++) {
    for (let column = 0; column < where.rowBytes; column += run) {
      const from = offsetIn(where, column, line - back);
      data.copyWithin(offsetIn(where, column, line), from, from + Math.min(run, where.rowBytes - column));
    }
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

export class PatternCanvas {
  readonly data: Uint8Array;
  private readonly raster: Raster;
  private isDrawn = false;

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
  }

  /** After the first frame, only the bands that move are drawn again. */
  draw(frame: number): void {
    const { raster, bands } = this;
    const format = formatOf(raster.reading.format);
    const period = Math.max(2, ...raster.layout.planes.map(({ plane }) => plane.down));
    const total = sum(bands.map(({ weight }) => weight));
    let [above, top] = [0, 0];
    for (const band of bands) {
      above += band.weight;
      const bottom =
        above === total
          ? raster.height
          : Math.min(raster.height, period * Math.round((raster.height * above) / total / period));
      if (band.moves || !this.isDrawn) {
        const colorAt = (x: number): Vector => band.colorAt(x / raster.width, frame);
        const firstRows = Math.min(bottom, top + period);
        if (format.kind === 'coded') compressRows(raster, format, top, firstRows, colorAt);
        else encodeRows(raster, top, firstRows, colorAt);
        for (const where of raster.layout.planes) repeatLines(this.data, where, top, bottom, period);
      }
      top = bottom;
    }
    this.isDrawn = true;
  }
}
