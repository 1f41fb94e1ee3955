/** What a frame's sizes and flags say is wrong, without a look at its picture. */
import { rawPicture, type Decoded } from '../../decode/picture';
import { hasRow, rasterOf, type Raster } from '../../decode/raster';
import { finding, type Finding } from '../../model/finding';
import { formatOf } from '../../formats/table';
import { isFlagged, type Frame } from '../../model/frame';
import { counted, grouped } from '../../common/numbers';
import type { Reading } from '../../model/reading';
import { sizeText } from '../../model/source';
import { Field } from '../../model/v4l2-names';
import { explainBytes } from '../../guess/frame-sizes';

const PAGE = 4096;

export const lacksBytes = (raster: Raster): boolean =>
  raster.layout.neededBytes > raster.picture.data.length ||
  raster.format.planes.some((_, plane) => !hasRow(raster, plane, raster.reading.height - 1));

function shortFinding(raster: Raster): Finding {
  const { layout, reading, picture, format } = raster;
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
  const message = `${sizes}: ${where} ${rowsOf(plane)} of ${reading.height} rows${why ? `; ${why.text}` : ''}.`;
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

export function flagFindings(frame: Frame): Finding[] {
  const findings: Finding[] = [];
  if (isFlagged(frame))
    findings.push(finding('error', 'error-flag', 'The driver flagged this frame as an error, so its data is suspect.'));
  const bad = frame.planes.findIndex(
    ({ dataOffset, bytesused, length }) => dataOffset > bytesused || bytesused > length,
  );
  if (bad >= 0) {
    const { dataOffset, bytesused, length } = frame.planes[bad];
    findings.push(
      finding(
        'error',
        'bad-buffer',
        `Plane ${bad} cannot be right: data_offset ${dataOffset}, bytesused ${bytesused}, length ${length}.`,
      ),
    );
  } else if (frame.data.length === 0)
    findings.push(finding('error', 'empty-frame', 'The frame is empty: bytesused is 0.'));
  return findings;
}

const LOST_REFERENCE = finding(
  'warning',
  'lost-reference',
  'A reference frame was lost or damaged, so the pictures are wrong until the next key frame. No conclusions are drawn from them.',
);

function decodedFindings({ findings = [], shape, lacksReference }: Decoded, reading: Reading): Finding[] {
  const format = formatOf(reading.format);
  const isOneField =
    reading.field === Field.alternate || (reading.field === Field.interlaced && 2 * shape.height === reading.height);
  const differs =
    format.kind === 'coded' &&
    reading.width > 0 &&
    sizeText(shape) !== sizeText(reading) &&
    !isOneField &&
    reading.part !== 'jpeg';
  const message = `The frame says that it is ${sizeText(shape)}, but the format is ${sizeText(reading)}; it is decoded at its own size.`;
  const mismatch = differs ? [finding('warning', 'size-mismatch', message)] : [];
  return [...findings, ...(lacksReference ? [LOST_REFERENCE] : []), ...mismatch];
}

/** `decoded` is what a decoder made of the frame, if it needed one. */
export function frameFindings(frame: Frame, reading: Reading, decoded?: Decoded): Finding[] {
  const findings = flagFindings(frame);
  if (decoded) return [...findings, ...decodedFindings(decoded, reading)];
  if (formatOf(reading.format).kind !== 'raw' || frame.data.length === 0) return findings;
  const raster = rasterOf(rawPicture(frame, reading));
  return [...findings, ...(lacksBytes(raster) ? [shortFinding(raster)] : surplusFindings(raster))];
}
