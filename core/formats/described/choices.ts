/** What a form offers for a description, and how one change to it carries the rest along. */
import { withoutUndefined } from '../../model/reading';
import { BAYER_ORDERS } from '../format';
import { needsSubsampling } from './build';
import { hasByteOrder, hasFields, type Description } from './description';

/** For each way to arrange the planes, its usual orders. The text of a description can give any other. */
export const ORDERS_BY_KIND = {
  Grey: ['Y', 'YA', 'AY'],
  'Bayer mosaic': BAYER_ORDERS,
  "Y'CbCr in one plane": 'YUYV UYVY YVYU VYUY YYUV YUV UYV VUY YVU AYUV VUYA YUVA UYVA UYYVYY'.split(' '),
  'Luma, then chroma pairs': ['Y+UV', 'Y+VU', 'Y+UV+A', 'Y+VU+A'],
  "Y'CbCr, a plane each": ['Y+U+V', 'Y+V+U', 'Y+U+V+A', 'Y+V+U+A'],
  'RGB in one plane': 'RGB BGR GRB GBR RBG BRG RGBA BGRA ARGB ABGR RGBX BGRX XRGB XBGR'.split(' '),
  'RGB, a plane each': ['R+G+B', 'B+G+R', 'G+B+R', 'R+G+B+A', 'B+G+R+A', 'G+B+R+A'],
  'Bit fields of a word': 'R5G6B5 B5G6R5 X1R5G5B5 R5G5B5X1 X4R4G4B4 X2R10G10B10 X2B10G10R10 X2V10Y10U10'.split(' '),
} satisfies Record<string, readonly string[]>;

export type PlaneKind = keyof typeof ORDERS_BY_KIND;

export function planeKindOf(description: Description): PlaneKind {
  const { planes } = description;
  const letters = planes.join('+');
  if (hasFields(description)) return 'Bit fields of a word';
  if (BAYER_ORDERS.some((order) => order === letters)) return 'Bayer mosaic';
  if (letters.includes('R')) return planes.length > 1 ? 'RGB, a plane each' : 'RGB in one plane';
  if (!letters.includes('U')) return 'Grey';
  if (planes.includes('U')) return "Y'CbCr, a plane each";
  return needsSubsampling(planes) ? 'Luma, then chroma pairs' : "Y'CbCr in one plane";
}

/** Drops what no longer applies, and fills in what now must be said. */
export function revised(description: Description, change: Partial<Description>): Description {
  const next = { ...description, ...change };
  const hasChroma = next.planes.some((plane) => plane.includes('U'));
  const parts = { ...next, subsampling: needsSubsampling(next.planes) ? (next.subsampling ?? '420') : undefined };
  if (hasFields(parts))
    return withoutUndefined({ ...parts, bits: undefined, packing: undefined, sampleType: undefined });
  if (hasChroma && parts.sampleType) return revised(parts, { sampleType: undefined, bits: 8 });
  if (change.sampleType) {
    const depths = change.sampleType === 'float' ? [32, 16, 64] : [16, 8, 32];
    parts.bits = depths.find((depth) => depth === parts.bits) ?? depths[0];
    parts.packing = undefined;
  }
  return withoutUndefined({ ...parts, bigEndian: hasByteOrder(parts) ? parts.bigEndian : undefined });
}
