/** What each decoder has been checked against. The tests that do the checking hold these lists to the truth. */
import type { Evidence, Format } from './format';
import { typedName } from './names';

const list = (text: string): string[] => text.trim().split(/\s+/);

export const CHECKED_AGAINST = {
  hardware: list('MJPG GRBG RG10'),
  driver: list(`
    422P AB12 AB15 AB24 AR12 AR15 AR15-BE AR24 AYUV BA10 BA12 BA15 BA24 BA81 BG10 BG12 BGR3 BGR4 BGRH BX12 BX15 BX24
    BYR2 GA12 GB10 GB12 GB16 GBRG GR16 GRBG GREY HSV3 HSV4 NM12 NM16 NM21 NM61 NV12 NV16 NV21 NV24 NV42 NV61 R444
    RA12 RA15 RA24 RG10 RG12 RG16 RGB1 RGB3 RGB4 RGBO RGBP RGBQ RGBR RGGB RX12 RX15 RX24 UYVY VUYA VUYX VYUY XB12
    XB15 XB24 XR12 XR15 XR15-BE XR24 XYUV Y10 Y12 Y16 Y16-BE Y444 YM12 YM16 YM21 YM24 YM42 YM61 YU12 YUV4 YUVA YUVO
    YUVP YUVX YUYV YV12 YVYU`),
  reference: list(`
    YUV9 411P P010 Y210 RGB6 BGR6 AR30 Y14 Z16 Y10B pBAA pGAA pgAA pRAA MM21 MT2R S501 S505 S508 CITV KONI S920 HM12
    CPIA O511 S910 SONX M310 P207 905C S680 S401 JPEG JL20 PJPG JPGL H264 AVC1 HEVC VP80 VP90 AV01 H263 SPK0 MPEG
    MPG1 MPG2 MPG4 XVID dvsd`),
};

export const evidenceOf = ({ id }: Format): Evidence =>
  (['hardware', 'driver', 'reference'] as const).find((kind) => CHECKED_AGAINST[kind].includes(typedName(id))) ??
  'layout';
