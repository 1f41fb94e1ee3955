/** What came of decoding a compressed frame. */
import type { Decoded } from '../../decode/picture';
import { finding, type Finding } from '../../model/finding';
import { formatOf } from '../../formats/table';
import type { Reading } from '../../model/reading';
import { sizeText } from '../../model/source';
import { Field } from '../../model/v4l2-names';
import type { Check } from '../check';
import type { FrameSubject } from './subject';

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

export const decodingCheck: Check<FrameSubject> = {
  codes: {
    'lost-reference':
      'A video stream, such as H.264, lost a frame that later ones are built on. Its pictures are wrong until the next key frame.',
    'size-mismatch':
      "A compressed frame's header gives another size than was negotiated. It is decoded at its own size.",
    // The rest are passed on from the decoders in core/codecs/, which report as they go.
    'jpeg-truncated': 'The JPEG ends before its picture does. The message gives the byte and the pixel.',
    'jpeg-corrupt': "The JPEG's data breaks, at the byte and the pixel that are given.",
    'jpeg-late-start': "There are other bytes before the JPEG's start marker.",
    'jpeg-standard-tables':
      'The JPEG has no Huffman tables, as is usual for webcams. The standard ones are used; some programs cannot do that.',
    'jpeg-extra-bytes': 'There are spare bytes before a marker, of which libjpeg warns. The picture is whole.',
    'jpeg-no-end': 'The JPEG lacks its end marker, FF D9.',
    'trailing-data': "Bytes follow the JPEG's end marker.",
    'broken-frame': 'A frame in another compressed format breaks. The message says where.',
  },
  run: ({ decoded, reading }) => (decoded ? decodedFindings(decoded, reading) : []),
};
