/**
 * H.264 as a `CompressedVideo` topic, which has one picture in each message, start codes, parameter sets with every
 * key frame, and no B-frames.
 */
import { SYNTAXES } from '../../codecs/video/syntax';
import { startCodedUnits } from '../../codecs/video/units';
import { codecNameOf } from '../../codecs/registry';
import { Encoding, Quantization } from '../../color/colorimetry';
import { joinBytes } from '../../common/numbers';
import type { Decoded } from '../../decode/picture';
import type { Raster } from '../../decode/raster';
import type { Reading } from '../../model/reading';
import { ADJUSTED, isAdjusted, OTHER_COLOURS } from './pictures';

const Nal = { slice: 1, idr: 5, sps: 7, pps: 8 } as const;

export const isH264 = (reading: Reading): boolean => ['h264', 'avc1'].includes(codecNameOf(reading) ?? '');

/** After first_mb_in_slice = 0, these are the codes of slice types 1 and 6. */
const opensBFrame = (first: number): boolean => first >> 4 === 0b1010 || first >> 2 === 0b100111;

export interface VideoPacket {
  readonly data: Uint8Array;
  readonly isKey: boolean;
  /** Why the viewers cannot play it, to follow "since". */
  readonly flaw?: string;
}

/** Takes a stream's frames in turn. */
export class VideoPackets {
  /** The latest parameter sets, by their type. */
  private readonly sets = new Map<number, Uint8Array>();

  /** Undefined for a frame that holds no picture. */
  add(bytes: Uint8Array, reading: Reading): VideoPacket | undefined {
    const data = SYNTAXES[codecNameOf(reading) ?? ''].prepare?.(bytes) ?? bytes;
    const units = Array.from(startCodedUnits(data), (unit) => ({ ...unit, type: data[unit.start] & 31 }));
    const ofType = (wanted: number): typeof units => units.filter(({ type }) => type === wanted);
    const carried = [Nal.sps, Nal.pps].filter((type) => ofType(type).length > 0);
    for (const type of carried)
      this.sets.set(type, joinBytes(ofType(type).map(({ offset, end }) => data.subarray(offset, end))));

    const isKey = ofType(Nal.idr).length > 0;
    if (!isKey && ofType(Nal.slice).length === 0) return undefined;
    const fromStartCode = data.subarray(units[0].offset);
    if (ofType(Nal.slice).some(({ start }) => opensBFrame(data[start + 1])))
      return { data: fromStartCode, isKey, flaw: 'the viewers do not play B-frames' };
    if (!isKey || carried.length === 2) return { data: fromStartCode, isKey };
    const sets = [Nal.sps, Nal.pps].flatMap((type) => this.sets.get(type) ?? []);
    const flaw = sets.length < 2 ? 'its parameter sets come before these frames' : undefined;
    return { data: joinBytes([...sets, fromStartCode]), isKey, flaw };
  }
}

/** Chromium goes by the stream alone, and believes its matrix only if it names its primaries and transfer too. */
function browsersColor({ color = {}, isColorPartial }: Decoded): { ycbcrEnc: number; quantization: number } {
  const { quantization = Quantization.limited } = color;
  const usual = quantization === Quantization.full ? Encoding.bt601 : Encoding.bt709;
  return { ycbcrEnc: isColorPartial ? usual : (color.ycbcrEnc ?? usual), quantization };
}

/** Why a browser's decoder would not show what Planescope does. `coded` is the reading of the compressed frames. */
export function pictureFlaw(raster: Raster, decoded: Decoded, coded: Reading): string | undefined {
  if (raster.format.id !== 'YU12') return 'the viewers play only 8-bit 4:2:0 H.264';
  if (isAdjusted(raster)) return ADJUSTED;
  const { ycbcrEnc, quantization } = browsersColor(decoded);
  const statesMatrix = Boolean(coded.ycbcrEnc || coded.colorspace || decoded.color?.ycbcrEnc);
  const differs = raster.color.quantization !== quantization || (statesMatrix && raster.color.ycbcrEnc !== ycbcrEnc);
  return differs ? OTHER_COLOURS : undefined;
}

/** Where nothing names the matrix, neither guess is wrong, and the bytes are worth more. */
export const matrixRemark = (raster: Raster, decoded: Decoded): string | undefined =>
  raster.color.ycbcrEnc === browsersColor(decoded).ycbcrEnc
    ? undefined
    : "The stream does not name its Y'CbCr matrix. The viewers take BT.709, where Planescope takes BT.601. If that is the right one, add --ycbcr-enc 601 to have it converted.";
