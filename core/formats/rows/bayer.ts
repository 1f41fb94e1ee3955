import { coded, eachOrder, raw } from '../define';
import type { BayerOrder, CodedFormat, Format, Plane, RawFormat } from '../format';
import { filledWord, group, mipiPacked } from '../packing';

export const A_LAW = {
  curve: 'a-law',
  note: "The curve is not public; G.711's continuous A-law (A = 87.6) is assumed.",
} as const;

export const dpcm = (id: string, name: string, bayerOrder: BayerOrder): CodedFormat =>
  coded(id, name, 'builtin', 'dpcm', {
    bayerOrder,
    storage: raw(id, name, 'S', { bayerOrder }),
    note: "V4L2 does not name the predictor; MIPI CSI-2's 10-8-10 code with its simple predictor is assumed.",
  });

const bayer = (ids: string, name: string, plane: Plane, extras = {}): RawFormat[] =>
  eachOrder(ids, (id, bayerOrder) => raw(id, name.replace('*', bayerOrder), plane, { bayerOrder, ...extras }));

const PISP_NOTES = {
  1: "libcamera's black offset of 2048 is assumed and added back.",
  2: "The companding curve is that of Raspberry Pi's own tools; libcamera's black offset of 2048 is assumed.",
};

function pisp(mode: 1 | 2, id: string, bayerOrder?: BayerOrder): CodedFormat {
  const name = `PISP_COMP${mode}_${bayerOrder ?? 'MONO'}`;
  const storage = raw(id, name, filledWord(bayerOrder ? 'S' : 'Y', 8, 8), { bayerOrder });
  return coded(id, name, 'builtin', `pisp${mode}`, { bayerOrder, storage, note: PISP_NOTES[mode] });
}

const renesas = (bits: number): RawFormat =>
  raw(`CR${bits}`, `RAW_CRU${bits}`, filledWord('S', bits, 8), {
    bayerOrder: 'RGGB',
    note: 'The format does not name a Bayer order; RGGB is assumed unless another is given.',
  });

export const BAYER_FORMATS: readonly Format[] = [
  ...bayer('BA81 GBRG GRBG RGGB', 'S*8', group('S')),
  ...bayer('BG10 GB10 BA10 RG10', 'S*10', group('X6S10')),
  ...bayer('BG12 GB12 BA12 RG12', 'S*12', group('X4S12')),
  ...bayer('BG14 GB14 GR14 RG14', 'S*14', group('X2S14')),
  ...bayer('BYR2 GB16 GR16 RG16', 'S*16', group('S16')),
  ...bayer('pBAA pGAA pgAA pRAA', 'S*10P', mipiPacked('S', 10)),
  ...bayer('pBCC pGCC pgCC pRCC', 'S*12P', mipiPacked('S', 12)),
  ...bayer('pBEE pGEE pgEE pREE', 'S*14P', mipiPacked('S', 14)),
  ...bayer('ip3b ip3g ip3G ip3r', 'IPU3_S*10', filledWord('S', 10, 32)),
  ...bayer('aBA8 aGA8 agA8 aRA8', 'S*10ALAW8', group('S'), A_LAW),
  ...eachOrder('bBA8 bGA8 BD10 bRA8', (id, order) => dpcm(id, `S${order}10DPCM8`, order)),
  ...[10, 12, 14, 20].map(renesas),
  ...eachOrder('PC1B PC1g PC1G PC1R', (id, order) => pisp(1, id, order)),
  pisp(1, 'PC1M'),
  ...eachOrder('PC2B PC2g PC2G PC2R', (id, order) => pisp(2, id, order)),
  pisp(2, 'PC2M'),
];
