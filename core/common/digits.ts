/** A number to about `digits` digits of a span that it lies in: 2.34567 in a span of 3, to 3 digits, is 2.35. */
export function roundedWithin(value: number, span: number, digits = 5): number {
  const own = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(span)) + digits;
  return own >= 1 ? Number(value.toPrecision(Math.min(17, own))) : 0;
}
