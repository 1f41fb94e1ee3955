/** The codes of a baseline scan, for a batch of Blocks. `limit` is the number of bits that there are. */
import {
  endsBlock,
  entryFor,
  firstWord,
  moveTo,
  peek,
  peekBelow,
  position,
  signedValue,
  totalBits,
  zeroRun,
} from './entropy';
import { Block, BlockResult, LONGEST_CODE, Step, STEP_BITS } from './records';

const LAST_COEFFICIENT = 63;

/** The byte offset of each coefficient in a Block, in the zigzag order in which they are sent. */
// prettier-ignore
const PLACES = memory.data<u8>([
  0, 16, 2, 4, 18, 32, 48, 34, 20, 6, 8, 22, 36, 50, 64, 80,
  66, 52, 38, 24, 10, 12, 26, 40, 54, 68, 82, 96, 112, 98, 84, 70,
  56, 42, 28, 14, 30, 44, 58, 72, 86, 100, 114, 116, 102, 88, 74, 60,
  46, 62, 76, 90, 104, 118, 120, 106, 92, 78, 94, 108, 122, 124, 110, 126,
]);

let soundEnd: usize = 0;
let filledEnd: usize = 0;

/** After a fault: the Block at fault. */
export function soundBlocks(): usize {
  return soundEnd;
}

/** After a fault: the end of the Blocks that have coefficients. The one at fault may have some. */
export function filledBlocks(): usize {
  return filledEnd;
}

/** For a block that stopped at bit `at`. A bad code so near the limit may be a good one that was cut short. */
function fault(block: usize, hasCoefficients: bool, at: i32, limit: i32): BlockResult {
  soundEnd = block;
  filledEnd = hasCoefficients ? block + Block.size : block;
  moveTo(at);
  return at + LONGEST_CODE > limit ? BlockResult.outOfData : BlockResult.badCode;
}

/** @inline */
function putCoefficient(block: usize, index: i32, value: i32): void {
  store<i16>(block + load<u8>(index, PLACES), value, Block.coefficients);
}

/** @inline */
function followCodes(first: usize, end: usize, limit: i32, keepsValues: bool): BlockResult {
  const start = firstWord;
  let block = first;
  let at = position;
  /** Of the block's next coefficient. */
  let index = 0;
  while (true) {
    let steps = load<usize>(block + (index == 0 ? Block.firstSteps : Block.laterSteps));
    let bits = peek(at);
    // Nearly all codes pass here. Where a block ends is chosen by `select`, so there is no branch to guess wrongly.
    while (block < end) {
      if (at > limit) break;
      const step = steps + <usize>(bits >> (64 - STEP_BITS)) * Step.size;
      const last = index + load<u8>(step, Step.lastAt);
      if (last >= LAST_COEFFICIENT) break;
      // The load starts from the old position, so that it need not wait for the look-up.
      const fresh = peekBelow(start, at);
      const length = <u64>load<u8>(step, Step.bits);
      const toNextBlock = <usize>load<u8>(step, Step.toNextBlock);
      if (keepsValues) {
        putCoefficient(block, index + load<u8>(step, Step.firstAt), load<i16>(step, Step.firstValue));
        putCoefficient(block, last, load<i16>(step, Step.lastValue));
      }
      bits = fresh << length;
      at += <i32>length;
      const ofNextBlock = load<usize>(block, Block.size + Block.firstSteps);
      steps = select<usize>(ofNextBlock, load<usize>(block, Block.laterSteps), toNextBlock);
      index = select<i32>(0, last + 1, toNextBlock);
      block += toNextBlock;
    }
    if (index == 0 && at > limit)
      return block == first ? fault(block, false, at, limit) : fault(block - Block.size, true, at, limit);
    if (block == end) break;

    // One code by itself: it is long, or bad, or near the end of its block or of the data.
    bits = peek(at);
    const isDc = index == 0;
    const entry = entryFor(load<usize>(block + (isDc ? Block.dcTable : Block.acTable)), bits);
    if (!entry) return fault(block, !isDc, at, limit);
    at += totalBits(entry);
    if (!isDc && endsBlock(entry)) index = LAST_COEFFICIENT;
    else {
      index += isDc ? 0 : zeroRun(entry);
      if (keepsValues) putCoefficient(block, min(index, LAST_COEFFICIENT), signedValue(bits, entry));
    }
    if (index > LAST_COEFFICIENT) return fault(block, true, at, limit);
    if (index == LAST_COEFFICIENT) block += Block.size;
    index = (index + 1) & LAST_COEFFICIENT;
  }
  moveTo(at);
  return BlockResult.ok;
}

/** Fills the Blocks' coefficients. Each DC coefficient is left as its difference from the one before. */
export function readBlocks(first: usize, end: usize, limit: i32): BlockResult {
  return followCodes(first, end, limit, true);
}

/** Steps over the Blocks' codes, and gives what `readBlocks` would. */
export function skipBlocks(first: usize, end: usize, limit: i32): BlockResult {
  return followCodes(first, end, limit, false);
}
