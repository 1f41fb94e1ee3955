/** For the checks of the values of samples. */

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
export const bitLength = (value: number): number => 32 - Math.clz32(value);
