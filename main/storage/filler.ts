/** What a crash, a preallocated file or erased flash has in place of data. */

/** One value throughout. */
export const isFiller = (bytes: Uint8Array): boolean => Buffer.compare(bytes.subarray(1), bytes.subarray(0, -1)) === 0;

export const isZeros = (bytes: Uint8Array): boolean => !bytes[0] && isFiller(bytes);
