/** A strip or tile that is a JPEG of its own. */
import { undecodable } from '../../../codecs/codec';
import { decodeJpeg } from '../../../codecs/jpeg/decode';
import { isUsualKind } from '../../../codecs/jpeg/image';
import { isFrameHeader, segmentsOf, type Segment } from '../../../codecs/jpeg/segments';
import { bytesOf, counted, joinBytes } from '../../../common/numbers';
import { decodedPicture } from '../../../decode/picture';
import { channelOf, rasterOf, type Raster } from '../../../decode/raster';
import { render } from '../../../decode/render';
import { sampleGrid } from '../../../decode/rows';
import { copyRun } from '../words';
import { LOSSLESS_FRAME } from './lossless-jpeg';
import { losslessSamples } from './lossless-dialects';
import { BY_TIFFFILE, isJpeg, Photometric, unreadFeature, type Page } from './page';

const MARKER_BYTES = 2;
/** A JPEG may be rounded up to whole blocks, or a last strip be as tall as the others. */
const MOST_SPARE_SIDE = 32;
const LONGEST_HEADER = 2 ** 17;

function frameHeaderOf(data: Uint8Array): Segment | undefined {
  for (const segment of segmentsOf(data)) if (isFrameHeader(segment.marker)) return segment;
  return undefined;
}

/** Writers leave the tag out, or get it wrong, so the first block's own counts. Undefined where it has no chroma. */
export function jpegSubsampling(page: Page): Page['subsampling'] | undefined {
  if (!isJpeg(page) || page.blockChannels !== 3) return undefined;
  const firstStored = page.offsets.find((offset) => offset > 0) ?? 0;
  const header = frameHeaderOf(page.directory.tiff.peek(firstStored, LONGEST_HEADER));
  if (!header) return undefined;
  const [luma, blue, red] = [7, 10, 13].map((at) => header.body[at]);
  if (blue !== red) return [1, 1];
  return [(luma >> 4) / (blue >> 4), (luma & 15) / (blue & 15)];
}

/** Subsampled chroma is repeated for each pixel. */
function storedSamples(raster: Raster, width: number, rows: number): Uint8Array {
  const { components } = raster.format;
  const channels = components.length;
  const samples = new Uint8Array(rows * width * channels);
  components.forEach((component, channel) => {
    const grid = sampleGrid(raster, channelOf(raster, component));
    for (let y = 0; y < rows; y++) {
      const row = Math.floor(y / component.down) * grid.width;
      for (let x = 0; x < width; x++)
        samples[(y * width + x) * channels + channel] = grid.samples[row + Math.floor(x / component.across)];
    }
  });
  return samples;
}

function rgbSamples(raster: Raster, width: number, rows: number): Uint8Array {
  const rgba = bytesOf(render(raster).data);
  const data = new Uint8Array(3 * width * rows);
  for (let y = 0; y < rows; y++) {
    for (let color = 0; color < 3; color++) {
      const from = { data: rgba, first: 4 * y * raster.width + color, step: 4 };
      copyRun(from, { data, first: 3 * y * width + color, step: 3 }, width, 1);
    }
  }
  return data;
}

function lossySamples(page: Page, data: Uint8Array, rows: number): Uint8Array {
  const { blockWidth, blockChannels } = page;
  const tables = Uint8Array.from(page.directory.numbers('JPEGTables'));
  const whole = tables.length > 0 ? joinBytes([tables.subarray(0, -MARKER_BYTES), data.subarray(MARKER_BYTES)]) : data;
  const decoded = decodeJpeg(whole);
  const raster = rasterOf(decodedPicture(decoded, decoded.shape));
  if (raster.format.components.length !== blockChannels || raster.width < blockWidth || page.bits !== 8)
    throw undecodable('its JPEG data is not what its tags describe');
  const wholeRows = Math.min(rows, raster.height, ...(decoded.missing ?? []).map(({ y }) => y));
  // A lossy DNG's tags describe R, G and B, though its JPEG codes them as Y'CbCr.
  const isConverted = page.photometric === Photometric.linearRaw && blockChannels === 3;
  return (isConverted ? rgbSamples : storedSamples)(raster, blockWidth, wholeRows);
}

export function jpegBlock(page: Page, data: Uint8Array, rows: number): Uint8Array {
  const header = frameHeaderOf(data);
  if (!header) throw undecodable('its JPEG data has no frame header');
  const { marker, body } = header;
  const mostPixels = (page.blockWidth + MOST_SPARE_SIDE) * (page.blockHeight + MOST_SPARE_SIDE);
  if (marker === LOSSLESS_FRAME) {
    if (page.wordBytes > 2) throw undecodable('its JPEG data is not what its tags describe');
    const samples = losslessSamples(page.directory, data, mostPixels * page.blockChannels);
    return page.wordBytes === 2 ? bytesOf(samples) : new Uint8Array(samples);
  }
  const pixels = ((body[1] << 8) | body[2]) * ((body[3] << 8) | body[4]);
  if (pixels > mostPixels) throw undecodable('its JPEG data is larger than its tags say');
  const bits = body[0];
  const components = body[5];
  if (!isUsualKind(header) && bits === page.bits && components === page.blockChannels)
    throw unreadFeature(
      page.directory,
      `lossy JPEG (SOF${marker & 15}) with ${counted(components, 'channel')} of ${bits} bits`,
      bits > 8 ? BY_TIFFFILE : undefined,
    );
  return lossySamples(page, data, rows);
}
