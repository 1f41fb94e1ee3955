import { times } from '../../common/numbers';
import { raw } from '../define';
import type { RawFormat } from '../format';

const opaque = (r: number, g: number, b: number): number =>
  0xff000000 + Math.round(r) * 0x10000 + Math.round(g) * 0x100 + Math.round(b);

const GREY_RAMP = times(256, (index) => opaque(index, index, index));

/** Bt848's cube: 9 greens by 5 reds by 5 blues, from index 16. */
const HI240_CUBE = times(256, (index) => {
  const cell = index - 16;
  if (cell < 0 || cell >= 225) return opaque(0, 0, 0);
  return opaque(((Math.floor(cell / 5) % 5) * 255) / 4, (Math.floor(cell / 25) * 255) / 8, ((cell % 5) * 255) / 4);
});

export const RGB_FORMATS: readonly RawFormat[] = [
  raw('RGB1', 'RGB332', 'R3G3B2'),
  raw('R444', 'RGB444', 'A4R4G4B4'),
  raw('AR12', 'ARGB444', 'A4R4G4B4'),
  raw('XR12', 'XRGB444', 'X4R4G4B4'),
  raw('RA12', 'RGBA444', 'R4G4B4A4'),
  raw('RX12', 'RGBX444', 'R4G4B4X4'),
  raw('AB12', 'ABGR444', 'A4B4G4R4'),
  raw('XB12', 'XBGR444', 'X4B4G4R4'),
  raw('GA12', 'BGRA444', 'B4G4R4A4'),
  raw('BX12', 'BGRX444', 'B4G4R4X4'),
  raw('RGBO', 'RGB555', 'A1R5G5B5'),
  raw('AR15', 'ARGB555', 'A1R5G5B5'),
  raw('XR15', 'XRGB555', 'X1R5G5B5'),
  raw('RA15', 'RGBA555', 'R5G5B5A1'),
  raw('RX15', 'RGBX555', 'R5G5B5X1'),
  raw('AB15', 'ABGR555', 'A1B5G5R5'),
  raw('XB15', 'XBGR555', 'X1B5G5R5'),
  raw('BA15', 'BGRA555', 'B5G5R5A1'),
  raw('BX15', 'BGRX555', 'B5G5R5X1'),
  raw('RGBP', 'RGB565', 'R5G6B5'),
  raw('RGBQ', 'RGB555X', '>A1R5G5B5'),
  raw('AR15-BE', 'ARGB555X', '>A1R5G5B5'),
  raw('XR15-BE', 'XRGB555X', '>X1R5G5B5'),
  raw('RGBR', 'RGB565X', '>R5G6B5'),
  raw('BGRH', 'BGR666', '>B6G6R6X14'),
  raw('BGR3', 'BGR24', 'B G R'),
  raw('RGB3', 'RGB24', 'R G B'),
  raw('BGR4', 'BGR32', 'B G R A'),
  raw('AR24', 'ABGR32', 'B G R A'),
  raw('XR24', 'XBGR32', 'B G R X'),
  raw('RA24', 'BGRA32', 'A B G R'),
  raw('RX24', 'BGRX32', 'X B G R'),
  raw('RGB4', 'RGB32', 'A R G B'),
  raw('AB24', 'RGBA32', 'R G B A'),
  raw('XB24', 'RGBX32', 'R G B X'),
  raw('BA24', 'ARGB32', 'A R G B'),
  raw('BX24', 'XRGB32', 'X R G B'),
  raw('RX30', 'RGBX1010102', 'R10G10B10X2'),
  raw('RA30', 'RGBA1010102', 'R10G10B10A2'),
  raw('AR30', 'ARGB2101010', 'A2R10G10B10'),
  raw('B312', 'BGR48_12', 'B12X4 G12X4 R12X4'),
  raw('BGR6', 'BGR48', 'B16 G16 R16'),
  raw('RGB6', 'RGB48', 'R16 G16 B16'),
  raw('B412', 'ABGR64_12', 'B12X4 G12X4 R12X4 A12X4'),
  raw('HSV3', 'HSV24', 'H S V'),
  raw('HSV4', 'HSV32', 'X H S V'),
  raw('PAL8', 'PAL8', 'I', {
    palette: GREY_RAMP,
    note: 'V4L2 carries no palette: without a palette file, index n shows as grey n.',
  }),
  raw('HI24', 'HI240', 'I', { palette: HI240_CUBE, note: 'Bytes outside the colour cube (16 to 240) show as black.' }),
];
