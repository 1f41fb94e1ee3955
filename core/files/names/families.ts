/** Formats that differ only in depth and packing, so that `NV12` and `10bit` can make P010. */
import { BAYER_ORDERS } from '../../formats/format';
import type { Traits } from './traits';

/** Each member is a format's name, with `#` for the depth. */
export interface Family {
  readonly eight: string;
  readonly words?: string;
  readonly packed?: string;
  readonly float?: string;
  readonly signed?: string;
  /** For a depth that can only be that of a whole pixel. */
  readonly byPixel?: Readonly<Partial<Record<number, string>>>;
}

export const GREY: Family = { eight: 'GREY', words: 'Y#', packed: 'Y#P', float: 'grayf#le', signed: 'grays#' };
export const RGB: Family = { eight: 'RGB3', words: 'rgb#', float: 'rgbf#le', byPixel: { 16: 'RGBP', 32: 'AB24' } };
export const BGR: Family = { eight: 'BGR3', words: 'bgr#', byPixel: { 32: 'AR24' } };
export const PLANAR_RGB = {
  rgb: { eight: 'gst:RGBP', words: 'genicam:RGB#_Planar' },
  bgr: { eight: 'gst:BGRP' },
} satisfies Record<string, Family>;
export const INTERLEAVED_422: readonly Family[] = [{ eight: 'YUYV', words: 'Y2#' }, { eight: 'UYVY' }];

export const bayer = (order: string): Family => ({ eight: `S${order}8`, words: `S${order}#`, packed: `S${order}#P` });

export const isBayer = ({ eight }: Family): boolean => eight.startsWith('S');

export const planar = (sampling: string): Family => ({ eight: `yuv${sampling}p`, words: `yuv${sampling}p#le` });

export const SEMI_PLANAR: Readonly<Partial<Record<string, readonly [uv: Family, vu: Family]>>> = {
  420: [{ eight: 'NV12', words: 'p0#le', packed: 'NV12_#LE40' }, { eight: 'NV21' }],
  422: [{ eight: 'NV16', words: 'p2#le', packed: 'NV16_#LE40' }, { eight: 'NV61' }],
  444: [{ eight: 'NV24', words: 'p4#le' }, { eight: 'NV42' }],
};

export const FAMILIES: readonly Family[] = [
  GREY,
  RGB,
  BGR,
  ...INTERLEAVED_422,
  ...BAYER_ORDERS.map(bayer),
  ...['420', '422', '440', '444'].map(planar),
  ...Object.values(SEMI_PLANAR).flatMap((pair = [GREY, GREY]) => pair),
];

export const DEEP = [10, 12, 14, 16];

/** The names that it could have at a depth. Some name nothing. */
export function membersOf(family: Family, bits: number, traits: Partial<Traits> = {}): string[] {
  const { isPacked, isFloat, isSigned } = traits;
  const named = (template: string | undefined, depth = bits): string[] =>
    template ? [template.replace('#', String(depth))] : [];
  if (isFloat) return named(family.float);
  if (isSigned && family.signed) return named(family.signed);
  if (bits === 8) return [family.eight];
  const isColour = family.byPixel !== undefined;
  if (isColour) return [...(bits === 16 ? named(family.words, 48) : []), ...named(family.byPixel[bits])];
  const packed = isPacked === false ? [] : named(family.packed);
  const words = isPacked && family.packed && bits < 16 ? [] : named(family.words);
  return [...words, ...packed];
}
