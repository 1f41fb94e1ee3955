/** A frame that does not start where its buffer does. */
import { counted, grouped } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import type { ReadingChanges } from '../../model/reading';
import type { Check } from '../check';
import { cropMend, headerMend, NO_MARGINS, spareBytes } from './crop';
import type { Origin, PictureSubject } from './subject';
import { wrapOf, type Wrap } from './wrap';

/** Flags cannot join a buffer's end to its start. They leave out the smaller piece, up to this share of the rows. */
const MOST_LOST = 1 / 8;

export const RESTART = { text: 'restart the stream; if it comes back, read "dmesg" for receiver or DMA errors' };

export function seamText({ layout }: Raster, { row, column }: Wrap): string {
  const [{ plane, lines }] = layout.planes;
  const sideways = column > 0 ? [`column ${Math.floor((column * plane.across) / plane.bytes)}`] : [];
  const down = row > 0 && row < lines ? [`row ${row}`] : [];
  return [...sideways, ...down].join(' and ') || 'the end of its luma';
}

function mendFor(raster: Raster, origin: Origin, { bytes, kind }: Wrap): ReadingChanges | undefined {
  const { layout, reading, picture } = raster;
  if (kind === 'rows' || reading.offsets || picture.planeSizes.length > 1) return undefined;
  if (kind === 'header') return headerMend(raster, origin, bytes);
  const isEarly = bytes > layout.bytes / 2;
  const shift = isEarly ? bytes - layout.bytes : bytes;
  // The plane at the buffer's end is the one that loses bytes, and a line of it may serve two rows.
  const { stride, plane } = layout.planes[isEarly ? 0 : layout.planes.length - 1];
  const lost = Math.ceil(Math.abs(shift) / stride) * plane.down;
  if (lost <= MOST_LOST * reading.height) {
    return cropMend(raster, origin, { ...NO_MARGINS, [isEarly ? 'top' : 'bottom']: lost }, shift);
  }
  const hasNextFrame = (origin.fileBytes ?? 0) >= bytes + layout.bytes;
  return hasNextFrame ? { skip: (reading.skip ?? 0) + bytes } : undefined;
}

function explanation(raster: Raster, { bytes, kind }: Wrap): string {
  const start = `The frame starts ${counted(bytes, 'byte')} into the buffer`;
  if (kind === 'rows') return `Each row is rotated by ${counted(bytes, 'byte')}, which no flag can undo.`;
  if (kind === 'header') return `${start}, which is just the number left over: they are a header.`;
  const early = raster.layout.bytes - bytes;
  const orElse = early < bytes ? `, or ${grouped(early)} before it` : '';
  return `${start}${orElse}, as when a receiver is out of step with the sensor or a header was not skipped.`;
}

export function wrapFinding(raster: Raster, origin: Origin, wrap: Wrap): Finding {
  const mend = mendFor(raster, origin, wrap);
  const lost = raster.reading.height - (mend?.height ?? raster.reading.height);
  const seen = `The picture wraps around, with a seam at ${seamText(raster, wrap)}.`;
  const cost = lost > 0 ? ` The flags leave out ${counted(lost, 'row')}, which the buffer's end cuts off.` : '';
  return finding(
    wrap.isProven ? 'error' : 'warning',
    'wrapped-picture',
    `${seen} ${explanation(raster, wrap)}${cost}`,
    {
      confidence: 'likely',
      ...(mend && { mend }),
      ...(wrap.kind !== 'header' && !mend && { remedies: [RESTART] }),
    },
  );
}

export const wrappedPictureCheck: Check<PictureSubject> = {
  codes: {
    'wrapped-picture':
      'The picture has a seam, and runs on from its right edge into its left, or from its bottom into its top. The frame does not start where its buffer does: a receiver is out of step, or a header was not skipped.',
  },
  run({ raster, origin }) {
    const wrap = wrapOf(raster, spareBytes(raster, origin));
    return wrap ? [wrapFinding(raster, origin, wrap)] : [];
  },
  endsSearch: () => true,
};
