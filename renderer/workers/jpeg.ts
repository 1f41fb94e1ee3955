/** Decodes JPEGs. Each stands alone, so several of these workers share a stream. */
import { decodeJpeg, type DecodedJpeg } from '../../core/codecs/jpeg/decode';
import type { Shrink } from '../../core/codecs/jpeg/image';
import type { Reading } from '../../core/model/reading';
import { serve } from './serve';
import { inSharedMemory } from './shared-memory';

const api = {
  decode(data: Uint8Array, reading: Reading, shrink: Shrink, spare?: SharedArrayBuffer): DecodedJpeg {
    const decoded = decodeJpeg(data, reading, { shrink });
    return { ...decoded, data: inSharedMemory(decoded.data, spare) };
  },
};

export type JpegApi = typeof api;
serve(api);
