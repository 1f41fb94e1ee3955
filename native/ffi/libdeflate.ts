/** The system's libdeflate, for its CRC-32, which uses the processor's carry-less multiplication. */
import koffi from 'koffi';

export type Crc32 = (before: number, bytes: Uint8Array, length: number) => number;

/** It throws where the library is not installed. */
export const loadCrc32 = (): Crc32 =>
  koffi.load('libdeflate.so.0').func('uint32_t libdeflate_crc32(uint32_t, const void *, size_t)');
