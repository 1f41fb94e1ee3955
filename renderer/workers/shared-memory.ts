/** Without it, each message to a worker copies its frame. */
export const hasSharedMemory = typeof SharedArrayBuffer === 'function' && crossOriginIsolated;

/** A copy that other threads can read where it lies. It is in `spare`, if that has room. */
export function inSharedMemory(data: Uint8Array, spare?: SharedArrayBuffer): Uint8Array {
  if (!hasSharedMemory) return data.slice();
  const buffer = spare && spare.byteLength >= data.length ? spare : new SharedArrayBuffer(data.length);
  const copy = new Uint8Array(buffer, 0, data.length);
  copy.set(data);
  return copy;
}
