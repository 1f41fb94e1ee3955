/** A reading as an ffmpeg command. */
import { Quantization } from '../../color/colorimetry';
import { levelsFor } from '../../decode/plain';
import type { Raster } from '../../decode/raster';
import { fullScale } from '../../decode/sample-types';
import type { RawFormat } from '../../formats/format';
import { layoutOf } from '../../formats/layout';
import { toolNames } from '../../formats/names';
import type { Reading } from '../../model/reading';
import { PICTURE_FILE } from '../tool-commands';
import { MATRICES, plainRaster, releaseFor, type CommandMaker, type Releases } from './tool';

const OLDEST = '4.4';
const WITH_STRIDES = '8.1';

/** Found by running the commands on 4.4, 5.1, 6.1, 7.1, 8.0, 8.1 and 9.0. */
const RELEASES: Releases = [
  // Older ones read these too, but 8.1 gives wrong colours.
  ['9.0', /555be$/],
  ['8.0', /msb|^(ayuv|ayuv64be|uyva|uyyvyy411|vyu444|y216le|v30xle|xv36be|(nv20|xv48|gbra?pf16|rgbf16|rgbf32)[lb]e)$/],
  ['6.1', /^(nv16|vuy[ax]|y212le|xv3[06]le|(p[024]12|gbrap14|rgbaf16)[lb]e)$/],
  ['5.1', /^(p[24]1[06][lb]e|x2bgr10le)$/],
];

/** ffmpeg has names for these, but cannot convert them. Grey floats it takes for limited range, whatever it is told. */
const UNCONVERTED =
  /^((y21\d|xv30|v30x|x2rgb10|x2bgr10)be|(rgbaf32|gray32|rgb96|rgba128|gbrap32|grayf\d+|yaf\d+)[lb]e)$/;

/** Chroma is repeated and not interpolated, and nothing is dithered. */
const EXACT = 'flags=neighbor+accurate_rnd+full_chroma_int';

/** A curve has 16 bits, and one that is steeper than this would be out by more than a few steps. */
const NARROWEST_CURVE = 1 / 1024;

type Shape = Pick<Reading, 'width' | 'height' | 'strides'>;

/** ffmpeg needs a whole Bayer cell, and misplaces 4:1:1 and 4:1:0 chroma whose last group is not whole. */
function suitsColors({ model, components }: RawFormat, { width, height }: Shape): boolean {
  if (model === 'bayer') return width > 1 && height > 1;
  return components.every(
    ({ across, down }) => (across <= 2 || width % across === 0) && (down <= 2 || height % down === 0),
  );
}

/** The picture that ffmpeg must be told of, for it to find the planes where they are. It is cropped afterwards. */
function shapeOf({ format, layout, reading }: Raster): Shape | undefined {
  const [first, second] = layout.planes;
  const width = (first.stride * first.plane.across) / first.plane.bytes;
  const height = second ? (second.start - first.start) / first.stride : reading.height;
  if (!Number.isInteger(height) || height < reading.height) return undefined;
  const fits = (shape: Shape): boolean =>
    layoutOf(format, { format: format.id, ...shape }).planes.every(
      ({ start, stride }, index) =>
        first.start + start === layout.planes[index].start && stride === layout.planes[index].stride,
    );
  const shapes = [
    { width, height },
    { width: reading.width, height },
    { width: reading.width, height, strides: layout.planes.map(({ stride }) => stride) },
  ];
  return shapes.find((shape) => Number.isInteger(shape.width) && suitsColors(format, shape) && fits(shape));
}

/** ffmpeg knows no range for RGB, and no levels at all, so a straight curve applies them. Empty if none is needed. */
function levelCurve(raster: Raster): string[] | undefined {
  const { format, colors } = raster;
  const [{ bits }] = colors;
  const [, top] = fullScale(format, colors[0]);
  const { zero: black, span } = levelsFor(raster, colors[0]);
  const white = black + span;
  const isWholeScale = black === 0 && white === top;
  // ffmpeg only shifts samples of 4 bits, so that their white is 240.
  if (format.model === 'ycbcr' || (isWholeScale && bits !== 4)) return [];
  // On their way to 16 bits, so are those of 5 and 6.
  const scale = bits < 8 ? 255 * 2 ** (bits - 8) : top;
  if (bits < 4 || black < 0 || white > scale || span / scale < NARROWEST_CURVE) return undefined;
  return [`curves=all=${(black / scale).toFixed(6)}/0 ${(white / scale).toFixed(6)}/1`];
}

/**
 * ffmpeg spreads the 11 chroma samples of 21 pixels evenly, so they drift by up to a pixel.
 * Told that each lies under its second pixel, it takes the right one throughout.
 */
function chromaPlaces({ colors }: Raster, { width, height }: Shape): string[] {
  const { across, down } = colors[colors.length - 1];
  return [
    ...(across === 2 && width % 2 === 1 ? ['in_h_chr_pos=256'] : []),
    ...(down === 2 && height % 2 === 1 ? ['in_v_chr_pos=256'] : []),
  ];
}

function colorFilters(raster: Raster, shape: Shape): string[] | undefined {
  const { format, color, alpha } = raster;
  const curve = levelCurve(raster);
  if (!curve) return undefined;
  const isYcbcr = format.model === 'ycbcr';
  const scale = [
    ...(isYcbcr ? [`in_color_matrix=${MATRICES[color.ycbcrEnc]?.ffmpeg}`] : []),
    `in_range=${isYcbcr && color.quantization === Quantization.limited ? 'limited' : 'full'}`,
    ...chromaPlaces(raster, shape),
    EXACT,
  ];
  const [shallow, deep] = alpha ? ['rgba', 'rgba64le'] : ['rgb24', 'rgb48le'];
  return [`scale=${scale.join(':')}`, `format=${curve.length > 0 ? deep : shallow}`, ...curve];
}

export const ffmpegCommand: CommandMaker = (path, reading, planeSizes) => {
  const raster = plainRaster(reading, planeSizes);
  const name = toolNames(reading.format).ffmpeg;
  if (!raster || !name || UNCONVERTED.test(name)) return undefined;
  const shape = shapeOf(raster);
  const filters = shape && colorFilters(raster, shape);
  if (!shape || !filters) return undefined;
  // After the conversion, since a crop of subsampled planes is rounded to whole chroma samples.
  if (shape.width !== reading.width || shape.height !== reading.height)
    filters.push(`crop=${reading.width}:${reading.height}:0:0`);
  const skip = (reading.skip ?? 0) + raster.layout.planes[0].start;
  const words = [
    ['ffmpeg'],
    ['-f', 'rawvideo'],
    ['-pixel_format', name],
    ['-video_size', `${shape.width}x${shape.height}`],
    shape.strides ? ['-stride', shape.strides.join()] : [],
    skip > 0 ? ['-skip_initial_bytes', String(skip)] : [],
    ['-i', `file:${path}`],
    ['-vf', filters.join()],
    ['-frames:v', '1', '-update', '1', PICTURE_FILE],
  ];
  const needed = [OLDEST, releaseFor(name, RELEASES) ?? OLDEST, shape.strides ? WITH_STRIDES : OLDEST];
  return { words: words.flat(), version: Math.max(...needed.map(Number)).toFixed(1) };
};
