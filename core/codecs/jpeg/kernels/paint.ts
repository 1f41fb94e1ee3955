/** Turns a batch of Blocks into samples. */
import { flatBlock, flatLevel, transform } from './idct';
import { Block, Painter } from './records';
import { halfBlock, quarterBlock } from './reduced';
import { clearCoefficients, COEFFICIENT_ROW } from './vectors';

/** Adds up the DC differences. In a loop of its own, since a wide load just after a narrow store has to wait. */
function predict(first: usize, end: usize): void {
  for (let block = first; block < end; block += Block.size) {
    const painter = load<usize>(block, Block.painter);
    const dc = load<i32>(painter, Painter.predictor) + load<i16>(block, Block.coefficients);
    store<i32>(painter, dc, Painter.predictor);
    store<i32>(block, dc, Block.dc);
    store<i16>(block, dc, Block.coefficients);
  }
}

/** @inline */
function rowOf(block: usize, row: i32): v128 {
  return v128.load(block + COEFFICIENT_ROW * row, Block.coefficients);
}

/** Most of a camera's blocks lack the high frequencies, and many have nothing but DC. */
/** @inline */
function wholeBlock(block: usize, scales: usize, out: usize, stride: i32): void {
  const lowRows = v128.or(v128.or(rowOf(block, 1), rowOf(block, 2)), rowOf(block, 3));
  const highRows = v128.or(v128.or(rowOf(block, 4), rowOf(block, 5)), v128.or(rowOf(block, 6), rowOf(block, 7)));
  const highHalves = i64x2.extract_lane(v128.or(lowRows, rowOf(block, 0)), 1);
  const lowHalves = i64x2.extract_lane(lowRows, 0) | (load<u64>(block, Block.coefficients) >> 16);
  if (highHalves | i64(v128.any_true(highRows))) transform(block + Block.coefficients, scales, out, stride, false);
  else if (lowHalves) transform(block + Block.coefficients, scales, out, stride, true);
  else {
    flatBlock(load<i32>(block, Block.dc), scales, out, stride);
    store<i16>(block, 0, Block.coefficients);
  }
}

/** @inline */
function paintAll(first: usize, end: usize, side: i32): void {
  for (let block = first; block < end; block += Block.size) {
    const painter = load<usize>(block, Block.painter);
    const scales = load<usize>(painter, Painter.quantizers);
    const stride = load<i32>(painter, Painter.stride);
    const out = load<usize>(painter, Painter.origin) + load<usize>(block, Block.offset);
    if (side == 8) wholeBlock(block, scales, out, stride);
    else {
      if (side == 4) halfBlock(block + Block.coefficients, scales, out, stride);
      else if (side == 2) quarterBlock(block + Block.coefficients, scales, out, stride);
      else v128.store8_lane(out, flatLevel(load<i32>(block, Block.dc), scales), 0);
      clearCoefficients(block + Block.coefficients);
    }
  }
}

/** Paints each as `side` × `side` samples, and leaves its coefficients zero. */
export function paintBlocks(first: usize, end: usize, side: i32): void {
  predict(first, end);
  // Each call becomes a loop of its own.
  if (side == 8) paintAll(first, end, 8);
  else if (side == 4) paintAll(first, end, 4);
  else if (side == 2) paintAll(first, end, 2);
  else paintAll(first, end, 1);
}
