/** What is measured of a layout, by name. rough-weights.ts lists them all. */
export type Features = Record<string, number>;

/** Gives the log of a layout's odds. */
export function weigher(weights: Readonly<Partial<Features>>): (features: Features) => number {
  const byName = new Map(Object.entries(weights));
  return (features) => {
    let total = 0;
    for (const name in features) {
      const value = features[name];
      if (value) total += value * (byName.get(name) ?? 0);
    }
    return total;
  };
}
