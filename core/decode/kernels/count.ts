/** Histograms. Each value has four u32 counters, taken in turn, so that a flat picture does not wait on one of them. */

const COUNTER = 4;
/** The counters of one value. */
const COUNTERS = 4 * COUNTER;

/** Bytes are counted two at a time, in a table with two counters for each of the pairs. */
const PAIRS: usize = 65536;
const PAIR_COUNTERS = 2 * COUNTER;

/** @inline */
function tally(counts: usize, value: usize): void {
  const at = counts + value * COUNTERS;
  store<u32>(at, load<u32>(at) + 1);
}

/** Adds to the first counter of one entry, and to the second counter of another. */
/** @inline */
function addToBoth(first: usize, second: usize, amount: u32): void {
  store<u32>(first, load<u32>(first) + amount);
  store<u32>(second, load<u32>(second, COUNTER) + amount, COUNTER);
}

/** Sample i goes to counter i mod 4. */
export function countSamples(row: usize, count: i32, counts: usize): void {
  const end = row + count * 2;
  for (; row + 8 <= end; row += 8) {
    tally(counts, load<u16>(row));
    tally(counts + COUNTER, load<u16>(row, 2));
    tally(counts + 2 * COUNTER, load<u16>(row, 4));
    tally(counts + 3 * COUNTER, load<u16>(row, 6));
  }
  for (; row < end; row += 2) {
    tally(counts, load<u16>(row));
    counts += COUNTER;
  }
}

/** @inline */
function tallyPairs(pairs: usize, fourBytes: u32): void {
  const first = pairs + (fourBytes & 0xffff) * PAIR_COUNTERS;
  const second = pairs + (fourBytes >> 16) * PAIR_COUNTERS;
  addToBoth(first, second, 1);
}

/** The same for bytes, so RGBA pixels get a counter for each channel. Most stay in `pairs` until `foldPairs`. */
export function countBytes(from: usize, count: i32, counts: usize, pairs: usize): void {
  const end = from + count;
  for (; from + 16 <= end; from += 16) {
    // Read first, so that no read waits to learn where a count is written.
    const first = load<u32>(from);
    const second = load<u32>(from, 4);
    const third = load<u32>(from, 8);
    const fourth = load<u32>(from, 12);
    tallyPairs(pairs, first);
    tallyPairs(pairs, second);
    tallyPairs(pairs, third);
    tallyPairs(pairs, fourth);
  }
  let counter = 0;
  while (from < end) {
    tally(counts + counter, load<u8>(from));
    from++;
    counter = (counter + COUNTER) & (COUNTERS - 1);
  }
}

/** @inline */
function addPair(counts: usize, pair: usize, times: u32): void {
  const low = counts + (pair & 255) * COUNTERS;
  const high = counts + (pair >> 8) * COUNTERS;
  addToBoth(low, high, times);
}

/** The pixel 10 20 30 40 was counted as the pairs 0x2010 and 0x4030. This gives each of its bytes its own count. */
export function foldPairs(counts: usize, pairs: usize): void {
  for (let pair: usize = 0; pair < PAIRS; pair++) {
    if (load<u64>(pairs)) {
      addPair(counts, pair, load<u32>(pairs));
      addPair(counts + PAIR_COUNTERS, pair, load<u32>(pairs, COUNTER));
    }
    pairs += PAIR_COUNTERS;
  }
}
