/** The values that have a count, in rising order. */
export function usedValues(counts: Uint32Array): number[] {
  const used: number[] = [];
  for (let value = 0; value < counts.length; value++) if (counts[value] > 0) used.push(value);
  return used;
}
