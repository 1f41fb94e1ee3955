/** Layouts that V4L2 has no fourcc for, under ffmpeg's names. Decoders produce them, and people have files of them. */
import { lazy, planar, semiPlanar, type LazyRow } from '../define';
import { SUBSAMPLINGS } from '../described/description';
import { BAYER_ORDERS, type Plane } from '../format';
import { group } from '../packing';
import { WIDE_FORMATS } from './wide';

type Subsampling = 420 | 422 | 440 | 444;

/** A word for one sample, with `*` for its component. */
const low = (bits: number): string => (bits < 16 ? `X${16 - bits}*${bits}` : '*16');
const high = (bits: number): string => (bits < 16 ? `*${bits}X${16 - bits}` : '*16');

const words = (components: string, word: string): string =>
  [...components].map((name) => word.replace('*', name)).join(' ');

type Shape = (word: string) => Plane[];

const packed =
  (components: string, across = 1): Shape =>
  (word) => [group(words(components, word), across)];
const planes =
  (components: string): Shape =>
  (word) =>
    [...components].map((name) => group(words(name, word)));
const yuv =
  (subsampling: Subsampling): Shape =>
  (word) =>
    planar('UV', SUBSAMPLINGS[subsampling][0], SUBSAMPLINGS[subsampling][1], word);
const yuva =
  (subsampling: Subsampling): Shape =>
  (word) => [...yuv(subsampling)(word), group(words('A', word))];
const twoPlanes =
  (subsampling: Subsampling): Shape =>
  (word) =>
    semiPlanar('UV', SUBSAMPLINGS[subsampling][0], SUBSAMPLINGS[subsampling][1], word);
const oneWord: Shape = (word) => [group(word)];

const bytes = (name: string, shape: Shape): LazyRow => lazy(name, () => shape('*'));

const bigEndian = (name: string, shape: Shape, word: string, extras = {}): LazyRow =>
  lazy(`${name}be`, () => shape(`>${word}`), extras);

const bothOrders = (name: string, shape: Shape, word: string, extras = {}): LazyRow[] => [
  lazy(`${name}le`, () => shape(word), extras),
  bigEndian(name, shape, word, extras),
];

const depths = (name: string, shape: Shape, list: readonly number[]): LazyRow[] =>
  list.flatMap((bits) => bothOrders(`${name}${bits}`, shape, low(bits)));

const EVERY_DEPTH = [9, 10, 12, 14, 16];

/** Three samples to a 32-bit word, and six pixels to four words. Rows are padded to whole groups of 48 pixels. */
const v210 = (): Plane[] => [{ ...group('X2V10Y10U10 X2Y10U10Y10 X2U10Y10V10 X2Y10V10Y10', 6), usualAlignment: 128 }];

const XYZ = { note: "The samples are CIE X', Y' and Z'. They are shown as R, G and B, with no conversion." };

/** Where only the big-endian row is here, the little-endian one has a fourcc. */
export const FFMPEG_ROWS: readonly LazyRow[] = [
  bytes('yuv440p', yuv(440)),
  bytes('yuv444p', yuv(444)),
  ...([420, 422, 444] as const).flatMap((subsampling) => [
    ...depths(`yuv${subsampling}p`, yuv(subsampling), EVERY_DEPTH),
    bytes(`yuva${subsampling}p`, yuva(subsampling)),
    ...depths(`yuva${subsampling}p`, yuva(subsampling), [9, 10, 12, 16]),
  ]),
  ...depths('yuv440p', yuv(440), [10, 12, 16]),
  ...[10, 12].flatMap((bits) => [
    ...bothOrders(`yuv444p${bits}msb`, yuv(444), high(bits)),
    ...bothOrders(`gbrp${bits}msb`, planes('GBR'), high(bits)),
    bigEndian(`p0${bits}`, twoPlanes(420), high(bits)),
  ]),
  ...bothOrders('p016', twoPlanes(420), '*16'),
  ...[10, 12, 16].flatMap((bits) => [
    ...bothOrders(`p2${bits}`, twoPlanes(422), high(bits)),
    ...bothOrders(`p4${bits}`, twoPlanes(444), high(bits)),
    bigEndian(`y2${bits}`, packed('YUYV', 2), high(bits)),
  ]),
  ...bothOrders('nv20', twoPlanes(422), low(10)),
  bytes('uyyvyy411', packed('UYYVYY', 4)),
  bytes('uyva', packed('UYVA')),
  bytes('vyu444', packed('VYU')),
  ...bothOrders('ayuv64', packed('AYUV'), '*16'),
  ...bothOrders('xv30', oneWord, 'X2V10Y10U10'),
  ...bothOrders('v30x', oneWord, 'V10Y10U10X2'),
  ...bothOrders('xv36', (word) => [group(`${words('UYV', word)} X16`)], high(12)),
  ...bothOrders('xv48', (word) => [group(`${words('UYV', word)} X16`)], '*16'),
  lazy('v210', v210),

  bytes('gbrp', planes('GBR')),
  ...depths('gbrp', planes('GBR'), EVERY_DEPTH),
  bytes('gbrap', planes('GBRA')),
  ...depths('gbrap', planes('GBRA'), [10, 12, 14, 16]),
  bigEndian('rgb48', packed('RGB'), '*16'),
  bigEndian('bgr48', packed('BGR'), '*16'),
  ...bothOrders('rgba64', packed('RGBA'), '*16'),
  ...bothOrders('bgra64', packed('BGRA'), '*16'),
  bigEndian('x2rgb10', oneWord, 'X2R10G10B10'),
  ...bothOrders('x2bgr10', oneWord, 'X2B10G10R10'),
  ...bothOrders('bgr565', oneWord, 'B5G6R5'),
  bigEndian('bgr555', oneWord, 'X1B5G5R5'),
  bigEndian('rgb444', oneWord, 'X4R4G4B4'),
  bigEndian('bgr444', oneWord, 'X4B4G4R4'),
  lazy('bgr8', () => oneWord('B2G3R3')),
  lazy('rgb4_byte', () => oneWord('X4R1G2B1')),
  lazy('bgr4_byte', () => oneWord('X4B1G2R1')),
  ...bothOrders('xyz12', packed('RGB'), high(12), XYZ),

  ...depths('gray', packed('Y'), [9]),
  ...[10, 12, 14].map((bits) => bigEndian(`gray${bits}`, packed('Y'), low(bits))),
  bytes('ya8', packed('YA')),
  ...depths('ya', packed('YA'), [16]),

  ...BAYER_ORDERS.map((bayerOrder) =>
    bigEndian(`bayer_${bayerOrder.toLowerCase()}16`, packed('S'), '*16', { bayerOrder }),
  ),
  ...WIDE_FORMATS,
];
