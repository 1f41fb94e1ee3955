/** The code points of ITU-T H.273, which Matroska and MP4 share, as V4L2's colorimetry. */
import { Colorspace, Encoding, Xfer } from '../../color/colorimetry';
import { withoutUndefined, type Colorimetry } from '../../model/reading';
import { Field } from '../../model/v4l2-names';

type Codes = Partial<Record<number, number>>;

const PRIMARIES: Codes = {
  1: Colorspace.rec709,
  4: Colorspace.system470m,
  5: Colorspace.system470bg,
  6: Colorspace.smpte170m,
  7: Colorspace.smpte240m,
  9: Colorspace.bt2020,
  11: Colorspace.dciP3,
};

const TRANSFERS: Codes = {
  1: Xfer.rec709,
  6: Xfer.rec709,
  7: Xfer.smpte240m,
  8: Xfer.none,
  13: Xfer.srgb,
  14: Xfer.rec709,
  15: Xfer.rec709,
  16: Xfer.pq,
};

const MATRICES: Codes = {
  1: Encoding.bt709,
  5: Encoding.bt601,
  6: Encoding.bt601,
  7: Encoding.smpte240m,
  9: Encoding.bt2020,
  10: Encoding.constantLuminance,
};

export const colorFromCodes = (primaries = 0, transfer = 0, matrix = 0, quantization?: number): Colorimetry =>
  withoutUndefined({
    colorspace: PRIMARIES[primaries],
    xferFunc: TRANSFERS[transfer],
    ycbcrEnc: MATRICES[matrix],
    quantization,
  });

/** QuickTime's numbers for the order of fields, which Matroska took over. ffmpeg writes woven rows under all four. */
export const FIELD_ORDERS: Codes = {
  1: Field.interlacedTb,
  9: Field.interlacedTb,
  6: Field.interlacedBt,
  14: Field.interlacedBt,
};
