/** ffmpeg's raw pal8 frames are each followed by their palette. */
import { statSync } from 'node:fs';
import { PALETTE_BYTES } from '../../core/formats/ecosystems/gstreamer';
import type { ReadingChanges } from '../../core/model/reading';
import { ByteFile } from '../storage/byte-file';

/** Takes the first frame's palette, from a file whose length fits such frames and no bare ones. */
export function withTrailingPalette(changes: ReadingChanges, path: string | undefined): ReadingChanges {
  const { format, width, height, strides, frameBytes, skip, palette } = changes;
  if (format !== 'PAL8' || !width || !height || !path || strides || frameBytes || skip) return changes;
  const indices = width * height;
  const stat = statSync(path, { throwIfNoEntry: false });
  if (!stat?.isFile() || stat.size % (indices + PALETTE_BYTES) !== 0 || stat.size % indices === 0) return changes;
  const file = new ByteFile(path);
  try {
    const own = new Uint32Array(Uint8Array.from(file.peek(indices, PALETTE_BYTES)).buffer);
    return { ...changes, frameBytes: indices + PALETTE_BYTES, palette: palette ?? [...own] };
  } finally {
    file.close();
  }
}
