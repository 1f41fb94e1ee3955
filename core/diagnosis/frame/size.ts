/** Whether an uncompressed frame has as many bytes as its layout needs. */
import { rawPicture } from '../../decode/picture';
import { hasRow, rasterOf, type Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import { formatOf } from '../../formats/table';
import { counted, grouped } from '../../common/numbers';
import { explainBytes } from '../../guess/frame-sizes';
import type { Check } from '../check';
import { isAndroidShort, isNearlyWhole, shortfallOf } from './shortfall';
import type { FrameSubject } from './subject';

const PAGE = 4096;

const lacksBytes = (raster: Raster): boolean =>
  raster.layout.neededBytes > raster.picture.data.length ||
  raster.format.planes.some((_, plane) => !hasRow(raster, plane, raster.reading.height - 1));

function androidFinding({ layout, picture }: Raster): Finding {
  const lacking = shortfallOf(layout, picture.data.length);
  const lost = layout.planes[1].plane.samples[1].component;
  const fact = lacking === 1 ? 'One byte is missing' : `The last ${lacking} bytes are missing`;
  const message = `${fact}, as is usual for Android's buffers: each of its chroma buffers stops at its own last sample. Only the ${lost} of the last pixels is lost.`;
  return finding('note', 'last-sample-missing', message);
}

function shortFinding(raster: Raster): Finding {
  const { layout, reading, picture, format } = raster;
  if (isAndroidShort(layout, picture.data.length)) return androidFinding(raster);
  const rowsOf = (plane: number): number => {
    let rows = 0;
    while (rows < reading.height && hasRow(raster, plane, rows)) rows++;
    return rows;
  };
  const plane = Math.max(
    0,
    format.planes.findIndex((_, index) => rowsOf(index) < reading.height),
  );
  const where = format.planes.length > 1 ? `plane ${plane} covers` : 'it holds';
  const [why] = picture.planeSizes.length === 1 ? explainBytes(reading, picture.data.length) : [];
  const sizes = `The frame has ${grouped(picture.data.length)} bytes, and this layout needs ${grouped(layout.bytes)}`;
  const rows = `${where} ${rowsOf(plane)} of ${reading.height} rows${why ? `; ${why.text}` : ''}`;
  const few = isNearlyWhole(layout, picture.data.length)
    ? ` It ends ${counted(shortfallOf(layout, picture.data.length), 'byte')} too soon, and every sample that it has is shown.`
    : '';
  const message = `${sizes}: ${rows}.${few}`;
  return finding('error', 'short-frame', message, why && { mend: why.mend });
}

function surplusFindings({ layout, reading, picture }: Raster): Finding[] {
  const bytes = picture.data.length;
  const surplus = bytes - layout.bytes;
  // Planes with buffers of their own are not moved by spare bytes, and given offsets are meant to leave some out.
  if (surplus <= 0 || picture.planeSizes.length > 1 || reading.offsets) return [];
  const fact = `The frame is ${counted(surplus, 'byte')} larger than this layout needs`;
  if (bytes % PAGE === 0 && surplus < PAGE)
    return [
      finding('note', 'trailing-data', `${fact}: it is rounded up to a whole page, and the rest is trailing data.`),
    ];
  const explanations = explainBytes(reading, bytes);
  if (explanations.length === 0)
    return [finding('note', 'trailing-data', `${fact}; the rest is shown as trailing data.`)];
  return explanations.map(({ text, mend }) =>
    finding('warning', 'surplus-bytes', `${fact}; ${text}.`, { mend, confidence: 'possible' }),
  );
}

function sizeFindings({ frame, reading, decoded }: FrameSubject): Finding[] {
  if (decoded || formatOf(reading.format).kind !== 'raw' || frame.data.length === 0) return [];
  const raster = rasterOf(rawPicture(frame, reading));
  return lacksBytes(raster) ? [shortFinding(raster)] : surplusFindings(raster);
}

export const sizeCheck: Check<FrameSubject> = {
  codes: {
    'short-frame':
      'The frame has fewer bytes than its format, size and stride need. The message says how many rows it holds.',
    'last-sample-missing':
      "Interleaved chroma lacks only its last sample, as when one of Android's U and V buffers is saved for both.",
    'surplus-bytes':
      'The frame has more bytes than it needs, and exactly as many as another stride, height or format would take.',
    'trailing-data':
      'The frame has more bytes than it needs, as when it is rounded up to a whole page. They are ignored.',
  },
  run: sizeFindings,
};
