import { decodedPicture, type Decoded, type Picture } from '../decode/picture';
import { channelOf, rasterOf } from '../decode/raster';
import { sampleGrid } from '../decode/rows';
import { bitsOf } from '../formats/byte-map';
import { undecodable } from './codec';

/** Writes decoded 8-bit planes into a linear layout of the same components, such as YUYV's. */
export function repack(decoded: Decoded, target: Picture): void {
  const from = rasterOf(decodedPicture(decoded, target.reading));
  const to = rasterOf(target);
  for (const component of to.colors) {
    const source = from.colors.find(
      ({ name, across, down }) => name === component.name && across === component.across && down === component.down,
    );
    if (!source || component.bits !== 8)
      throw undecodable(
        `The frame decodes to ${from.format.id}, which does not fit ${to.format.id}`,
        'send it with --stream-lossless',
      );
    const { samples, width, height } = sampleGrid(from, channelOf(from, source));
    const offsetOf = (x: number, y: number): number =>
      bitsOf(to.layout, component, x * component.across, y * component.down)[0].offset;
    const step = offsetOf(1, 0) - offsetOf(0, 0);
    for (let y = 0; y < height; y++) {
      const start = offsetOf(0, y);
      for (let x = 0; x < width; x++) target.data[start + x * step] = samples[y * width + x];
    }
  }
}
