/** The usual suspects: sets of readings of which one is likely to be right. */
import { Colorspace, Encoding, Quantization } from '../color/colorimetry';
import { colorspaceText, encodingText } from '../model/describe';
import { withOrder } from './mosaic-phase';
import { BAYER_ORDERS, type Format, type RawFormat } from '../formats/format';
import { FORMATS, formatOf } from '../formats/table';
import type { Reading, ReadingChanges } from '../model/reading';

export const MOST_PANES = 9;

export const MATRIX_SUSPECTS: readonly ReadingChanges[] = [Quantization.limited, Quantization.full].flatMap(
  (quantization) => [Encoding.bt601, Encoding.bt709, Encoding.bt2020].map((ycbcrEnc) => ({ ycbcrEnc, quantization })),
);

export const RANGE_SUSPECTS: readonly ReadingChanges[] = [
  { quantization: Quantization.full },
  { quantization: Quantization.limited },
];

export const COLORSPACE_SUSPECTS: readonly ReadingChanges[] = (
  ['srgb', 'rec709', 'smpte170m', 'smpte240m', 'system470m', 'system470bg', 'oprgb', 'bt2020', 'dciP3'] as const
).map((name) => ({ colorspace: Colorspace[name], xferFunc: 0, ycbcrEnc: 0, toSrgb: true }));

const describeBits = ({ planes, memoryPlanes }: RawFormat, rename: (component: string) => string): string =>
  JSON.stringify([
    memoryPlanes,
    planes.map((plane) => [
      plane.across,
      plane.down,
      plane.arrangement?.name,
      plane.samples.map(({ component, ranges }) => [rename(component), ranges]),
    ]),
  ]);

/** The format that has U and V, or red and blue, the other way round. */
function mirrorOf(format: RawFormat): Format | undefined {
  const wanted = describeBits(format, (component) => ({ U: 'V', V: 'U', R: 'B', B: 'R' })[component] ?? component);
  return FORMATS.find(
    (other) => other !== format && other.kind === 'raw' && !other.woven && describeBits(other, String) === wanted,
  );
}

const PACKED_422 = ['YUYV', 'YVYU', 'UYVY', 'VYUY'];

/** None where the format has no other order. */
export function orderSuspects({ format: id }: Reading): ReadingChanges[] {
  const format = formatOf(id);
  if (format.bayerOrder)
    return BAYER_ORDERS.map((bayerOrder) =>
      format.kind === 'raw' ? { bayerOrder, ...withOrder(id, bayerOrder) } : { bayerOrder },
    );
  if (PACKED_422.includes(id)) return PACKED_422.map((other) => ({ format: other }));
  const mirror =
    format.kind === 'raw' && !format.woven && (format.model === 'rgb' || format.model === 'ycbcr')
      ? mirrorOf(format)
      : undefined;
  return mirror ? [{ format: id }, { format: mirror.id }] : [];
}

/** Whether two readings agree on all that the suspects vary, once their defaults are resolved. */
export const readsAlike = (a: Reading, b: Reading): boolean =>
  a.format === b.format && encodingText(a) === encodingText(b) && colorspaceText(a) === colorspaceText(b);
