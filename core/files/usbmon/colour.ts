/** The colour that a camera declares for a format, in the descriptor that follows the format's sizes. */
import { Colorspace, Encoding, Xfer } from '../../color/colorimetry';
import { withoutUndefined, type Colorimetry } from '../../model/reading';
import { DescriptorType, FORMAT_KINDS } from '../../usb/records';

const COLOUR_SUBTYPE = 0x0d;
const Field = { type: 1, subtype: 2, interface: 2, format: 3, primaries: 3, transfer: 4, matrix: 5 };

/** By UVC's numbers, of which 0 is "unspecified". */
const { srgb, system470m, system470bg, smpte170m, smpte240m } = Colorspace;
const PRIMARIES = [undefined, srgb, system470m, system470bg, smpte170m, smpte240m];
const TRANSFERS = [undefined, Xfer.rec709, Xfer.rec709, Xfer.rec709, Xfer.rec709, Xfer.smpte240m, Xfer.none, Xfer.srgb];
const MATRICES = [undefined, Encoding.bt709, Encoding.bt601, Encoding.bt601, Encoding.bt601, Encoding.smpte240m];

export function declaredColour(descriptors: Uint8Array, streamInterface: number, formatIndex: number): Colorimetry {
  let isInInterface = false;
  let isInFormat = false;
  for (let at = 0; descriptors[at] >= 2; at += descriptors[at]) {
    const bytes = descriptors.subarray(at, at + descriptors[at]);
    if (bytes[Field.type] === DescriptorType.interface) isInInterface = bytes[Field.interface] === streamInterface;
    if (!isInInterface || bytes[Field.type] !== DescriptorType.classInterface) continue;
    if (FORMAT_KINDS[bytes[Field.subtype]]) isInFormat = bytes[Field.format] === formatIndex;
    if (!isInFormat || bytes[Field.subtype] !== COLOUR_SUBTYPE) continue;
    return withoutUndefined({
      colorspace: PRIMARIES[bytes[Field.primaries]],
      xferFunc: TRANSFERS[bytes[Field.transfer]],
      ycbcrEnc: MATRICES[bytes[Field.matrix]],
    });
  }
  return {};
}
