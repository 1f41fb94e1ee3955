/** Makes the tables of Steps that records.ts describes. */
import { endsBlock, entryFor, signedValue, totalBits, valueBits, zeroRun } from './entropy';
import { Block, NO_STEP, Step, STEP_BITS } from './records';

const MOST_VALUES = 2;

function fillStep(step: usize, bits: u64, dcTable: usize, acTable: usize, keepsValues: bool): void {
  let used = 0;
  let values = 0;
  let lastAt = -1;
  store<u64>(step, 0);
  while (used < STEP_BITS) {
    const isDc = dcTable != 0 && used == 0;
    const entry = entryFor(isDc ? dcTable : acTable, bits << used);
    // A value that is only skipped may lie beyond the bits that are looked up.
    const needed = totalBits(entry) - (keepsValues ? 0 : valueBits(entry));
    if (!entry || used + needed > STEP_BITS) break;
    if (!isDc && endsBlock(entry)) {
      used += totalBits(entry);
      lastAt = max(lastAt, 0);
      store<u8>(step, Block.size, Step.toNextBlock);
      break;
    }
    if (keepsValues && values == MOST_VALUES) break;
    lastAt += isDc ? 1 : zeroRun(entry) + 1;
    const value = signedValue(bits << used, entry);
    store<i16>(step, value, Step.lastValue);
    if (values == 0) {
      store<u8>(step, lastAt, Step.firstAt);
      store<i16>(step, value, Step.firstValue);
    }
    values++;
    used += totalBits(entry);
  }
  store<u8>(step, used, Step.bits);
  store<u8>(step, used == 0 ? NO_STEP : lastAt, Step.lastAt);
}

/** With a `dcTable` of 0, the Steps are those for the middle of a block. */
export function fillSteps(steps: usize, dcTable: usize, acTable: usize, keepsValues: bool): void {
  for (let index = 0; index < 1 << STEP_BITS; index++) {
    fillStep(steps + index * Step.size, (<u64>index) << (64 - STEP_BITS), dcTable, acTable, keepsValues);
  }
}
