/** A strip or tile that is a JPEG of its own. */
import { undecodable } from '../../../codecs/codec';
import { decodeJpeg } from '../../../codecs/jpeg/decode';
import { isFrameHeader, segmentsOf, type Segment } from '../../../codecs/jpeg/segments';
import { bytesOf, joinBytes } from '../../../common/numbers';
import { decodedPicture } from '../../../decode/picture';
import { channelOf, rasterOf } from '../../../decode/raster';
import { sampleGrid } from '../../../decode/rows';
import { decodeLosslessJpeg, LOSSLESS_FRAME } from './lossless-jpeg';
import type { Page } from './page';

const MARKER_BYTES = 2;
/** A JPEG may be rounded up to whole blocks, or a last strip be as tall as the others. */
const MOST_SPARE_SIDE = 32;

function frameHeaderOf(data: Uint8Array): Segment {
  for (const segment of segmentsOf(data)) if (isFrameHeader(segment.marker)) return segment;
  throw undecodable('its JPEG data has no frame header');
}

/** Subsampled chroma is repeated for each pixel. */
function lossySamples(page: Page, data: Uint8Array, rows: number): Uint8Array {
  const { blockWidth, blockChannels } = page;
  const tables = Uint8Array.from(page.directory.numbers('JPEGTables'));
  const whole = tables.length > 0 ? joinBytes([tables.subarray(0, -MARKER_BYTES), data.subarray(MARKER_BYTES)]) : data;
  const decoded = decodeJpeg(whole);
  const raster = rasterOf(decodedPicture(decoded, decoded.shape));
  const { components } = raster.format;
  if (components.length !== blockChannels || raster.width < blockWidth || page.bits !== 8)
    throw undecodable('its JPEG data is not what its tags describe');
  const wholeRows = Math.min(rows, raster.height, ...(decoded.missing ?? []).map(({ y }) => y));
  const samples = new Uint8Array(wholeRows * blockWidth * blockChannels);
  components.forEach((component, channel) => {
    const grid = sampleGrid(raster, channelOf(raster, component));
    for (let y = 0; y < wholeRows; y++) {
      const row = Math.floor(y / component.down) * grid.width;
      for (let x = 0; x < blockWidth; x++)
        samples[(y * blockWidth + x) * blockChannels + channel] = grid.samples[row + Math.floor(x / component.across)];
    }
  });
  return samples;
}

export function jpegBlock(page: Page, data: Uint8Array, rows: number): Uint8Array {
  const { marker, body } = frameHeaderOf(data);
  const mostPixels = (page.blockWidth + MOST_SPARE_SIDE) * (page.blockHeight + MOST_SPARE_SIDE);
  if (marker === LOSSLESS_FRAME) {
    if (page.wordBytes > 2) throw undecodable('its JPEG data is not what its tags describe');
    const samples = decodeLosslessJpeg(data, mostPixels * page.blockChannels);
    return page.wordBytes === 2 ? bytesOf(samples) : new Uint8Array(samples);
  }
  const pixels = ((body[1] << 8) | body[2]) * ((body[3] << 8) | body[4]);
  if (pixels > mostPixels) throw undecodable('its JPEG data is larger than its tags say');
  return lossySamples(page, data, rows);
}
