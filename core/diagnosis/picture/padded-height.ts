/** Spare rows between the luma and the chroma. */
import type { Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import { times } from '../../common/numbers';
import { blankRows, jumpAt } from '../../guess/strides';
import type { Check } from '../check';
import type { PictureSubject } from './subject';

const MOST_SPARE_ROWS = 128;

function paddedHeightFindings({ layout, picture: { data, planeSizes }, format, reading }: Raster): Finding[] {
  const [luma, chroma] = layout.planes;
  if (format.model !== 'ycbcr' || !chroma || format.woven || luma.plane.arrangement) return [];
  const { stride, rowBytes, lines, allocatedLines } = luma;
  const below = blankRows(
    data,
    luma.start + (lines - 1) * stride,
    -stride,
    rowBytes,
    Math.min(MOST_SPARE_ROWS, lines >> 2),
  );
  if (
    below > 1 &&
    below < lines >> 2 &&
    data[luma.start + (lines - 1) * stride] === 0 &&
    data[chroma.start + (chroma.lines - 1) * chroma.stride + 1] === 0
  ) {
    const mend = { width: reading.width, height: lines - below, paddedHeight: allocatedLines };
    return [
      finding(
        'warning',
        'padded-height',
        `The last ${below} rows are zero in every plane, which shows as a green band: they are padding.`,
        { mend, confidence: 'likely' },
      ),
    ];
  }
  if (planeSizes.length > 1 || reading.offsets) return [];
  const most = Math.min(MOST_SPARE_ROWS, lines >> 2);
  // A coloured bar at the top, as in a screenshot, makes blank rows in every plane.
  const isBar = data[chroma.start] > 16 && blankRows(data, luma.start, stride, rowBytes, 1) > 0;
  if (isBar) return [];
  const blank = Math.abs(data[chroma.start] - 128) > 8 ? blankRows(data, chroma.start, stride, rowBytes, most) : 0;
  const jumps = times(most, (rows) => jumpAt(data, chroma.start + rows * stride, stride) ?? 0);
  const later = jumps[0] < 1.5 && Math.max(...jumps) > 4 ? jumps.indexOf(Math.max(...jumps)) : 0;
  const spare = blank > 0 && blank < most ? blank : later;
  if (spare === 0) return [];
  const evidence =
    spare === blank ? `starts with ${spare} blank rows` : `starts like more luma, and changes ${spare} rows on`;
  const message = `The chroma plane ${evidence}, so the colour is shifted: the luma plane is padded to ${allocatedLines + spare} rows.`;
  return [
    finding(spare === blank ? 'error' : 'warning', 'padded-height', message, {
      mend: { paddedHeight: allocatedLines + spare },
      confidence: 'likely',
    }),
  ];
}

export const paddedHeightCheck: Check<PictureSubject> = {
  codes: {
    'padded-height':
      'The colour is shifted downwards, or there is a green band at the bottom. The luma plane has spare rows, as when 1080 is stored as 1088.',
  },
  run: ({ raster }) => paddedHeightFindings(raster),
};
