/** Remembers the last few results by key. For tables that are slow to make and change only with the reading. */
export function recent<T>(capacity: number): (key: string, make: () => T) => T {
  const known = new Map<string, T>();
  return (key, make) => {
    const value = known.get(key) ?? make();
    known.delete(key);
    known.set(key, value);
    if (known.size > capacity) known.delete(known.keys().next().value as string);
    return value;
  };
}
