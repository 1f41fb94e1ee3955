/** GenICam's Pixel Format Naming Convention, with the older names of GigE Vision 1. */
import { Encoding, Quantization } from '../../color/colorimetry';
import type { ReadingChanges } from '../../model/reading';
import { BAYER_ORDERS } from '../format';
import { entriesOf, entry, SECOND_AS_ALPHA, TWO_CHANNELS, unreadable, type Ecosystem, type Entry } from './ecosystem';

const ENDINGS: Readonly<Record<string, string>> = {
  '': 'low',
  p: 'lsb-first',
  Packed: 'gige',
  f: 'float',
  s: 'signed',
};

/** An entry for each depth, like `10p`, which takes the place of the `*` in `name`. */
function depths(name: string, planes: string, list: string, extras: Partial<Entry> = {}): Entry[] {
  return list.split(' ').map((depth) => {
    const [, bits, ending] = /^(\d+)(.*)$/.exec(depth)!;
    return entry(name.replaceAll('*', depth), `${planes},${bits}bit,${ENDINGS[ending]}`, extras);
  });
}

const SENSOR_DEPTHS = '8 10 10p 10Packed 12 12p 12Packed 14 14p 16';
const COLOR_DEPTHS = '10p 12p 14 16';
const DEEP = '8 10 10p 12 12p';

/** The plain names are BT.601 in full range, and the numbered ones are in limited range. */
const MATRICES: Readonly<Record<string, ReadingChanges>> = {
  YCbCr: { quantization: Quantization.full },
  YCbCr601_: { ycbcrEnc: Encoding.bt601, quantization: Quantization.limited },
  YCbCr709_: { ycbcrEnc: Encoding.bt709, quantization: Quantization.limited },
  YCbCr2020_: { ycbcrEnc: Encoding.bt2020, quantization: Quantization.limited },
};

const ycbcr = (): Entry[] =>
  Object.entries(MATRICES).flatMap(([stem, changes]) => [
    ...depths(`${stem}*_CbYCr`, 'UYV', DEEP, { changes }),
    ...depths(`${stem}422_*`, 'YUYV', DEEP, { changes }),
    ...depths(`${stem}422_*_CbYCrY`, 'UYVY', DEEP, { changes }),
    entry(`${stem}411_8_CbYYCrYY`, 'uyyvyy411', { changes }),
  ]);

// prettier-ignore
const PLAIN_YCBCR = {
  YCbCr8: 'YUV3', YCbCr411_8: 'YYUYYV,8bit',
  YCbCr420_8_YY_CbCr_Semiplanar: 'NV12', YCbCr420_8_YY_CrCb_Semiplanar: 'NV21',
  YCbCr422_8_YY_CbCr_Semiplanar: 'NV16', YCbCr422_8_YY_CrCb_Semiplanar: 'NV61',
};

// prettier-ignore
const OTHERS = {
  'Mono8s Mono8Signed': 'grays8', 'RGB10p32 RGB10V2Packed': 'x2bgr10le', RGB565p: 'bgr565le', BGR565p: 'RGBP',
  'YUV422_8 YUV422_YUYV_Packed': 'YUYV', 'YUV422_8_UYVY YUV422Packed': 'UYVY',
  'YUV411_8_UYYVYY YUV411Packed': 'uyyvyy411', 'YUV8_UYV YUV444Packed': 'UYV,8bit', Coord3D_C16: 'Z16 ',
};

const AS_RGB = { note: 'The coordinates A, B and C show as R, G and B.' };
const SPARSE = { note: 'Its colour filter is not a Bayer one, so the samples show as grey.' };
const COORDINATE_DEPTHS = '8 10p 12p 16 32f';

const coordinates = (): Entry[] => [
  ...['A', 'B'].flatMap((axis) => depths(`Coord3D_${axis}*`, 'Y', COORDINATE_DEPTHS)),
  ...depths('Coord3D_C*', 'Y', '8 10p 12p 32f'),
  ...depths('Coord3D_ABC*', 'RGB', COORDINATE_DEPTHS, AS_RGB),
  ...depths('Coord3D_ABC*_Planar', 'R+G+B', COORDINATE_DEPTHS, AS_RGB),
  ...entriesOf({ Coord3D_AC8: 'Y8I ', Coord3D_AC16: 'Y16I' }, { note: TWO_CHANNELS }),
  ...depths('Coord3D_AC*', 'YA', '10p 12p 32f', { note: SECOND_AS_ALPHA }),
  ...depths('Coord3D_AC*_Planar', 'Y+A', COORDINATE_DEPTHS, { note: SECOND_AS_ALPHA }),
  ...depths('Confidence*', 'Y', '1p 8 16 32f'),
  entry('Confidence1', 'Y,1bit'),
];

const colors = (): Entry[] => [
  ...['RGB', 'BGR'].flatMap((order) => [
    ...depths(`${order}* ${order}*Packed`, order, '8 10 12'),
    ...depths(`${order}*`, order, COLOR_DEPTHS),
    ...depths(`${order}a* ${order}A*Packed`, `${order}A`, '8'),
    ...depths(`${order}a*`, `${order}A`, `10 12 ${COLOR_DEPTHS}`),
  ]),
  ...depths('RGB*_Planar RGB*Planar', 'R+G+B', '8 10 12 16'),
  ...['R', 'G', 'B'].flatMap((name) => depths(`${name}*`, 'Y', '8 10 12 16', { needsPrefix: true })),
];

const biColor = (): string[] =>
  ['RGBG', 'BGRG'].flatMap((order) => DEEP.split(' ').map((depth) => `BiColor${order}${depth}`));

const mosaics = (depth: string): string => 'GR RG GB BG'.replace(/\w+/g, `Bayer$&${depth}`);

/** In the order of their numbers, from 1 up to the last that cameras commonly send. */
const numbered = (): string[] =>
  [
    'Mono8 Mono8s Mono10 Mono10Packed Mono12 Mono12Packed Mono16',
    ...['8', '10', '12'].map(mosaics),
    'RGB8 BGR8 RGBa8 BGRa8 RGB10 BGR10 RGB12 BGR12 RGB10V1Packed RGB10p32 YUV411_8_UYYVYY YUV422_8_UYVY YUV8_UYV',
    'RGB8_Planar RGB10_Planar RGB12_Planar RGB16_Planar Mono14',
    ...['10Packed', '12Packed', '16'].map(mosaics),
    'YUV422_8 RGB16 RGB12V1Packed RGB565p BGR565p Mono1p Mono2p Mono4p',
    ...['', '601_', '709_'].map((matrix) => `YCbCr${matrix}8_CbYCr YCbCr${matrix}422_8 YCbCr${matrix}411_8_CbYYCrYY`),
    'YCbCr422_8_CbYCrY YCbCr601_422_8_CbYCrY YCbCr709_422_8_CbYCrY Mono10p Mono12p',
    'BGR10p BGR12p BGR14 BGR16 BGRa10 BGRa10p BGRa12 BGRa12p BGRa14 BGRa16',
    ...['BG', 'GB', 'GR', 'RG'].map((order) => `Bayer${order}10p Bayer${order}12p`),
    'YCbCr411_8 YCbCr8 RGB10p RGB12p RGB14 RGBa10 RGBa10p RGBa12 RGBa12p RGBa14 RGBa16 YCbCr422_10 YCbCr422_12',
  ].flatMap((names) => names.split(' '));

/** The top byte is 1 for one component and 2 for several, the next counts a pixel's bits, and the rest is a number. */
function nameOfCode(code: number): string | undefined {
  const name = numbered()[(code & 0xffff) - 1] as string | undefined;
  const components = /^(Mono|Bayer)/.test(name ?? '') ? 1 : 2;
  return code >>> 24 === components && ((code >>> 16) & 0xff) <= 64 ? name : undefined;
}

export const GENICAM: Ecosystem = {
  id: 'genicam',
  label: 'GenICam',
  prefixes: ['genicam', 'pfnc', 'gige'],
  macro: /^(PFNC_|GVSP_|ARV_PIXEL_FORMAT_|PixelFormat_|PixelType_(Gvsp_)?|VmbPixelFormat)/i,
  nameOfCode,
  entries: () => [
    ...depths('Mono*', 'Y', `1p 2p 4p ${SENSOR_DEPTHS} 32`),
    ...BAYER_ORDERS.flatMap((order) => depths(`Bayer${order.slice(0, 2)}*`, order, `4p ${SENSOR_DEPTHS}`)),
    ...colors(),
    ...entriesOf(OTHERS),
    entry('RGB12V1Packed', 'RGB,12bit,gige', { note: "Its samples are assumed to be paired as Mono12Packed's are." }),
    ...ycbcr(),
    ...entriesOf(PLAIN_YCBCR, { changes: MATRICES.YCbCr }),
    ...coordinates(),
    ...depths('Data*', 'Y', '8 8s 16 16s 32 32s 32f 64f', { needsPrefix: true }),
    ...['WBWG', 'WGWB', 'WGWR', 'WRWG'].flatMap((order) => depths(`SCF1${order}*`, 'Y', `${DEEP} 14 16`, SPARSE)),
    ...unreadable('Planescope has no decoder for its packing', 'RGB10V1Packed'),
    ...unreadable('each pixel has only two of the three colours; read it as Mono at twice the width', ...biColor()),
  ],
};
