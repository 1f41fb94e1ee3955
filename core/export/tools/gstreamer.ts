/** A reading as a GStreamer command. */
import { Encoding, Quantization } from '../../color/colorimetry';
import { takesLevels, type Raster } from '../../decode/raster';
import { isWide } from '../../decode/sample-types';
import { stretchOf } from '../../decode/stretch';
import { toolNames } from '../../formats/names';
import { PICTURE_FILE } from '../tool-commands';
import { MATRICES, plainRaster, releaseFor, type CommandMaker, type Releases } from './tool';

/** Before this, `rawvideoparse` takes no colorimetry. */
const OLDEST = '1.20';

/** From the "Since" notes of its video-format.h. */
const RELEASES: Releases = [
  ['1.28', /^(NV16_10LE40|RGB10x2_LE)$/],
  ['1.26', /^(GRAY10_LE16|Y[24]16_[LB]E)$/],
  ['1.24', /^(A422|A444|RBGA|(A4\d\d_1[26]|GBR_16)[LB]E)$/],
];

const RGB_MATRIX = 1;
/** Chroma is repeated and not interpolated, and nothing is dithered. */
const CONVERT = ['videoconvert', 'chroma-mode=none', 'dither=none'];

function canShow(raster: Raster): boolean {
  const { format, reading, color, colors, alpha } = raster;
  // Its names for floats are newer than any release that was tried.
  if (format.model === 'bayer' || format.planes[0].arrangement || isWide(format)) return false;
  if (stretchOf(raster) || (takesLevels(format) && (reading.blackLevel || reading.whiteLevel))) return false;
  // It misreads the last pixel of such a row.
  if (format.id === 'VYUY' && reading.width % 2 === 1) return false;
  // It widens such short samples in another way.
  if (alpha && alpha.bits < 8) return false;
  return colors[0].bits >= 8 || color.quantization === Quantization.full;
}

/** A range applies only across a change of matrix, and the 8-bit matrices are out by up to 6 steps. */
function converters({ format, color, alpha }: Raster): string[][] {
  const shown = [CONVERT, [`video/x-raw,format=${alpha ? 'RGBA' : 'RGB'}`]];
  if (format.model !== 'rgb') return [CONVERT, ['video/x-raw,format=ARGB64'], ...shown];
  return color.quantization === Quantization.full ? shown : [CONVERT, ['video/x-raw,format=AYUV64'], ...shown];
}

/** Bytes before the first frame are passed over as part of it, which is right for that one frame. */
function parser({ format, reading, layout, color }: Raster, name: string): string[] {
  const skip = reading.skip ?? 0;
  const encoding = format.model === 'ycbcr' ? color.ycbcrEnc : Encoding.bt601;
  const matrix = format.model === 'rgb' ? RGB_MATRIX : MATRICES[encoding]?.gstreamer;
  return [
    'rawvideoparse',
    `format=${name.toLowerCase().replaceAll('_', '-')}`,
    `width=${reading.width}`,
    `height=${reading.height}`,
    `plane-strides=<${layout.planes.map(({ stride }) => stride).join()}>`,
    `plane-offsets=<${layout.planes.map(({ start }) => skip + start).join()}>`,
    `frame-size=${skip + layout.bytes}`,
    `colorimetry=${color.quantization}:${matrix}:0:0`,
  ];
}

/** gst-launch parses its words again, after the shell. */
const propertyText = (text: string): string => (/^[\w./-]+$/.test(text) ? text : `"${text.replace(/["\\]/g, '\\$&')}"`);

export const gstreamerCommand: CommandMaker = (path, reading, planeSizes) => {
  const raster = plainRaster(reading, planeSizes);
  const name = toolNames(reading.format).gstreamer;
  if (!raster || !name || !canShow(raster)) return undefined;
  const elements = [
    ['filesrc', `location=${propertyText(path)}`],
    parser(raster, name),
    ...converters(raster),
    ['pngenc', 'snapshot=true'],
    ['filesink', `location=${PICTURE_FILE}`],
  ];
  const pipeline = elements.flatMap((element) => ['!', ...element]).slice(1);
  return { words: ['gst-launch-1.0', ...pipeline], version: releaseFor(name, RELEASES) ?? OLDEST };
};
