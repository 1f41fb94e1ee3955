/** What the name of a format implies for a file, once its size is settled. */
import { takenFrom } from '../../diagnosis/reports/files';
import { PALETTE_BYTES } from '../../formats/ecosystems/gstreamer';
import type { Finding } from '../../model/finding';
import type { Reading } from '../../model/reading';
import { withNamedPadding } from '../../model/reading-names';
import type { Contents } from './choose';

/** ffmpeg puts a palette after each frame of indices. The first is taken, if the length fits such frames and no bare ones. */
function withTrailingPalette(claim: Reading, { bytes = 0, peek }: Contents): Reading {
  const { format, width, height, strides, frameBytes, skip, palette } = claim;
  if (format !== 'PAL8' || !peek || strides || frameBytes || skip) return claim;
  const indices = width * height;
  if (bytes % (indices + PALETTE_BYTES) !== 0 || bytes % indices === 0) return claim;
  const own = new Uint32Array(Uint8Array.from(peek(indices, PALETTE_BYTES)).buffer);
  return { ...claim, frameBytes: indices + PALETTE_BYTES, palette: palette ?? [...own] };
}

export function withImpliedLayout(stated: Reading, contents: Contents): { claim: Reading; findings: Finding[] } {
  const padded = { ...stated, ...withNamedPadding(stated) };
  const strides = stated.strides ? undefined : padded.strides;
  const findings = strides ? [takenFrom("GStreamer's way of padding rows", `a stride of ${strides.join()}`)] : [];
  return { claim: withTrailingPalette(padded, contents), findings };
}
