/** One sample at a time, straight from the format table. Slow, and the measure of every faster way. */
import { bitsOf, type StoredBits } from '../formats/byte-map';
import type { Component } from '../formats/format';
import { heldEnd, type Raster } from './raster';
import { floatBytes, isFloat, wordReader } from './sample-types';

/** The sample that serves stored pixel (x, y); undefined where the frame lacks any of its bits. */
export type SampleReader = (component: Component, x: number, y: number) => number | undefined;

const floatWord = new DataView(new ArrayBuffer(8));

function floatAt({ picture, format }: Raster, { bits }: Component, places: readonly StoredBits[]): number | undefined {
  for (const [index, { offset }] of places.entries()) floatWord.setUint8(index, picture.data[offset]);
  return wordReader(format, bits)?.(floatWord, 0, true);
}

function integerAt({ picture, format }: Raster, component: Component, places: readonly StoredBits[]): number {
  let value = 0;
  for (const { offset, bit, bits, to } of places) value |= ((picture.data[offset] >> bit) & ((1 << bits) - 1)) << to;
  if (format.signed) return value ^ 0x80;
  const spare = 32 - component.bits;
  return format.sampleType === 'signed' ? (value << spare) >> spare : value >>> 0;
}

export function sampleReader(raster: Raster): SampleReader {
  const ends = raster.layout.planes.map((_, plane) => heldEnd(raster, plane));
  const valueAt = isFloat(raster.format) ? floatAt : integerAt;
  return (component, x, y) => {
    const places = bitsOf(raster.layout, component, x, y);
    for (const { offset } of places) if (offset >= ends[component.plane]) return undefined;
    return valueAt(raster, component, places);
  };
}

export function writeSample(
  { layout, picture, format }: Raster,
  component: Component,
  x: number,
  y: number,
  value: number,
): void {
  const bytes = isFloat(format) ? floatBytes(value, component.bits) : undefined;
  const stored = format.signed ? value ^ 0x80 : value;
  for (const { offset, bit, bits, to } of bitsOf(layout, component, x, y)) {
    const mask = ((1 << bits) - 1) << bit;
    const part = bytes ? bytes[to / 8] : stored >> to;
    picture.data[offset] = (picture.data[offset] & ~mask) | ((part << bit) & mask);
  }
}
