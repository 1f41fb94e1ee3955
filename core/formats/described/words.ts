/** A format's bytes in a few words. */
import { BAYER_ORDERS, type RawFormat } from '../format';
import { hasByteOrder, hasFields, PACKINGS, type Description } from './description';
import { descriptionOf } from './recognise';

const spaced = (plane: string): string => plane.replace(/(?<=[^.])(?=[A-Z])/g, ' ').replaceAll('.', ', ');

function samplesText({ planes, subsampling }: Description): string {
  if (BAYER_ORDERS.some((order) => order === planes[0])) return `an ${planes[0]} mosaic`.replace(/^an ([BG])/, 'a $1');
  if (planes.length === 1) return planes[0] === 'Y' ? 'grey' : spaced(planes[0]);
  const ratio = subsampling ? ` (${[...subsampling].join(':')})` : '';
  return `planes of ${planes.map(spaced).join(', then ')}${ratio}`;
}

function storageText(description: Description): string {
  const { bits = 8, packing = 'low', sampleType, bigEndian } = description;
  const order = bigEndian ? 'big-endian' : 'little-endian';
  if (hasFields(description)) return `from the top bit down, ${order}`;
  const fillsWord = packing === 'low' && [8, 16, 32, 64].includes(bits);
  if (fillsWord && bits === 8) return sampleType ? 'a signed byte each' : 'a byte each';
  if (fillsWord) return [`${bits}-bit`, sampleType, order].filter(Boolean).join(' ');
  return `${bits} bits ${PACKINGS[packing]}${hasByteOrder(description) ? `, ${order}` : ''}`;
}

/** Like `R G B, a byte each`. Undefined where no description fits. */
export function bytesText(format: RawFormat): string | undefined {
  const description = descriptionOf(format);
  if (!description) return undefined;
  const { tile, alignment } = description;
  return [
    samplesText(description),
    storageText(description),
    tile && `in tiles of ${tile[0]} bytes by ${tile[1]} lines`,
    alignment && `rows padded to a multiple of ${alignment} bytes`,
  ]
    .filter(Boolean)
    .join(', ');
}
