/** Paints by the plain decoder the rows that the kernels cannot. */
import { packColor } from '../color/pack';
import { cutRows } from './cut-rows';
import { missingColor, storedDecoder } from './plain';
import type { Job } from './rows';
import type { Pointer } from './scratch';

/** Like a RowPainter, but it marks each pixel that is lost, with the stripes of the row that it is shown in. */
export type MarkingPainter = (stored: number, out: Pointer, shown: number) => boolean;

export function plainPainter({ scratch, raster }: Job): MarkingPainter {
  const decode = storedDecoder(raster);
  return (stored, out, shown) => {
    const pixels = scratch.u32(out, raster.width);
    for (let x = 0; x < pixels.length; x++) {
      const steps = decode(x, stored);
      pixels[x] = steps ? packColor(steps.rgb, steps.alpha) : missingColor(x, shown);
    }
    return true;
  };
}

/** A mosaic's pixel takes its colour from rows this far away. */
const MOSAIC_REACH = [-2, -1, 0, 1, 2];

/** `paint`, but for the rows that a short buffer ends inside. */
export function withCutRows(job: Job, paint: MarkingPainter, plainPainterOf = plainPainter): MarkingPainter {
  const reach = job.raster.bayerOrder ? MOSAIC_REACH : [0];
  const rows = new Set(cutRows(job.raster).flatMap((y) => reach.map((distance) => y + distance)));
  if (rows.size === 0) return paint;
  const paintPlainly = plainPainterOf(job);
  return (stored, out, shown) => (rows.has(stored) ? paintPlainly : paint)(stored, out, shown);
}
