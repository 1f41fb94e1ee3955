/** Frames to time, and the two places where they may lie. */
import { alignUp, times } from '../../core/common/numbers';
import { decodeIn, growingMemory, grownTo, scratchIn } from '../../core/decode/scratch';
import { PatternCanvas } from '../../core/patterns/canvas';
import { rasterFrom } from '../support/samples';
import { smoothColor } from '../support/scenes';

export const HD = { width: 1920, height: 1080 };
export const UHD = { width: 3840, height: 2160 };

const bands = Array.from({ length: 12 }, (_, band) => ({ weight: 1, colorAt: (x) => smoothColor(900 * x, 9 * band) }));

export function frameOf(reading) {
  const canvas = new PatternCanvas(reading, bands);
  canvas.draw(0);
  return canvas.data;
}

const FRAME_START = 4096;
const ROOM_START = 2 ** 27;
const memory = growingMemory(true);
const bytes = grownTo(memory, 3 * ROOM_START);
const lent = scratchIn({ memory, from: ROOM_START });

/** In the kernels' memory, where `convert` reads a file's frames. It lasts until the next call. */
export function placedRaster(data, reading) {
  bytes.set(data, FRAME_START);
  return rasterFrom(bytes.subarray(FRAME_START, FRAME_START + data.length), reading);
}

/** Gives copies of a frame in turn, which together are far larger than any cache. */
export function coldRasters(data, reading) {
  const step = alignUp(data.length, 4096);
  const rasters = times(Math.floor((ROOM_START - FRAME_START) / step), (index) => {
    const start = FRAME_START + index * step;
    bytes.set(data, start);
    return rasterFrom(bytes.subarray(start, start + data.length), reading);
  });
  let turn = 0;
  return () => rasters[turn++ % rasters.length];
}

/** Makes `work` read a placed raster where it lies. Otherwise its rows are copied, as those of any other frame are. */
export const inPlace = (work) => () => {
  decodeIn(lent);
  const result = work();
  decodeIn(undefined);
  return result;
};

/** For a peer to write to, aligned as well as our own output. */
export const alignedBytes = (length) => grownTo(growingMemory(false), length).subarray(0, length);
