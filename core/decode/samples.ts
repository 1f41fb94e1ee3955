/** One sample at a time, straight from the format table. Slow, and the measure of every faster way. */
import { bitsOf } from '../formats/byte-map';
import type { Component } from '../formats/format';
import { hasRow, type Raster } from './raster';

/** The sample that serves stored pixel (x, y); undefined where the frame is too short to hold its row. */
export type SampleReader = (component: Component, x: number, y: number) => number | undefined;

export function sampleReader(raster: Raster): SampleReader {
  const { layout, picture, format } = raster;
  return (component, x, y) => {
    if (!hasRow(raster, component.plane, y)) return undefined;
    let value = 0;
    for (const { offset, bit, bits, to } of bitsOf(layout, component, x, y)) {
      value |= ((picture.data[offset] >> bit) & ((1 << bits) - 1)) << to;
    }
    return format.signed ? value ^ 0x80 : value;
  };
}

export function writeSample(
  { layout, picture, format }: Raster,
  component: Component,
  x: number,
  y: number,
  value: number,
): void {
  const stored = format.signed ? value ^ 0x80 : value;
  for (const { offset, bit, bits, to } of bitsOf(layout, component, x, y)) {
    const mask = ((1 << bits) - 1) << bit;
    picture.data[offset] = (picture.data[offset] & ~mask) | (((stored >> to) << bit) & mask);
  }
}
