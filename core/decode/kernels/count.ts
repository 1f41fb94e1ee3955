/** Histograms. */

/** @inline */
function tally(counts: usize, value: usize): void {
  const at = counts + (value << 4);
  store<u32>(at, load<u32>(at) + 1);
}

/** Each value has four counters, taken in turn, so that a flat picture does not wait on one of them. */
export function countSamples(row: usize, count: i32, counts: usize): void {
  const end = row + count * 2;
  for (; row + 8 <= end; row += 8) {
    tally(counts, load<u16>(row));
    tally(counts + 4, load<u16>(row, 2));
    tally(counts + 8, load<u16>(row, 4));
    tally(counts + 12, load<u16>(row, 6));
  }
  for (; row < end; row += 2) tally(counts, load<u16>(row));
}

const PAIRS: usize = 65536;

/** @inline */
function tallyPairs(pairs: usize, bytes: u32): void {
  const first = pairs + ((bytes & 0xffff) << 3),
    second = pairs + ((bytes >> 16) << 3);
  store<u32>(first, load<u32>(first) + 1);
  store<u32>(second, load<u32>(second, 4) + 1, 4);
}

/** The same for bytes, so RGBA pixels get a counter for each channel. Most are counted two at a time, until `foldPairs`. */
export function countBytes(from: usize, count: i32, counts: usize, pairs: usize): void {
  const end = from + count;
  for (; from + 16 <= end; from += 16) {
    // Read first, so that no read waits to learn where a count is written.
    const a = load<u32>(from),
      b = load<u32>(from, 4),
      c = load<u32>(from, 8),
      d = load<u32>(from, 12);
    tallyPairs(pairs, a);
    tallyPairs(pairs, b);
    tallyPairs(pairs, c);
    tallyPairs(pairs, d);
  }
  for (let lane = 0; from < end; from++, lane = (lane + 4) & 15) tally(counts + lane, load<u8>(from));
}

/** @inline */
function addPair(counts: usize, pair: usize, times: u32): void {
  const low = counts + ((pair & 255) << 4),
    high = counts + ((pair >> 8) << 4);
  store<u32>(low, load<u32>(low) + times);
  store<u32>(high, load<u32>(high, 4) + times, 4);
}

export function foldPairs(counts: usize, pairs: usize): void {
  for (let pair: usize = 0; pair < PAIRS; pair++, pairs += 8) {
    if (!load<u64>(pairs)) continue;
    addPair(counts, pair, load<u32>(pairs));
    addPair(counts + 8, pair, load<u32>(pairs, 4));
  }
}
