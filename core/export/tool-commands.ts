/** A reading as a command for Planescope, and for ffmpeg and GStreamer where they can express it. */
import { Encoding, Quantization, resolveColor } from '../color/colorimetry';
import type { RawFormat } from '../formats/format';
import { layoutOf } from '../formats/layout';
import { toolNames } from '../formats/names';
import { formatOf } from '../formats/table';
import type { Reading } from '../model/reading';
import { flagsOf } from '../model/reading-flags';
import { Field } from '../model/v4l2-names';

/** Names from devices and files stay text in a shell. */
export const shellWord = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

const asPath = (path: string): string => (path.startsWith('-') ? `./${path}` : path);

export const convertCommand = (source: string, reading: Partial<Reading>): string =>
  ['planescope', 'convert', asPath(source), ...flagsOf(reading), '-o', 'frame.png'].map(shellWord).join(' ');

const MATRICES: Partial<Record<number, { ffmpeg: string; gstreamer: number }>> = {
  [Encoding.bt601]: { ffmpeg: 'bt601', gstreamer: 4 },
  [Encoding.bt709]: { ffmpeg: 'bt709', gstreamer: 3 },
  [Encoding.bt2020]: { ffmpeg: 'bt2020', gstreamer: 6 },
  [Encoding.smpte240m]: { ffmpeg: 'smpte240m', gstreamer: 5 },
};

function plainFormat(reading: Reading): RawFormat | undefined {
  const format = formatOf(reading.format);
  const isSequential = reading.field === Field.seqTb || reading.field === Field.seqBt;
  const needsMore =
    reading.shift !== undefined ||
    reading.swapBytes ||
    reading.toSrgb ||
    reading.develop ||
    reading.blackLevel ||
    reading.whiteLevel ||
    reading.bayerOrder ||
    isSequential;
  if (format.kind !== 'raw' || needsMore) return undefined;
  return format.model === 'ycbcr' && !MATRICES[resolveColor(reading, format.model).ycbcrEnc] ? undefined : format;
}

/** ffmpeg has no strides, so padding is read as picture and then cropped. */
export function ffmpegCommand(path: string, reading: Reading): string | undefined {
  const format = plainFormat(reading);
  const name = toolNames(reading.format).ffmpeg;
  if (!format || !name) return undefined;
  const layout = layoutOf(format, reading);
  const [{ stride, plane }] = layout.planes;
  const padded = {
    format: format.id,
    width: (stride * plane.across) / plane.bytes,
    height: reading.paddedHeight ?? reading.height,
  };
  if (!Number.isInteger(padded.width) || (reading.frameBytes ?? layout.bytes) !== layout.bytes) return undefined;
  const same = layoutOf(format, padded).planes.every(
    (tight, index) => tight.start === layout.planes[index].start && tight.stride === layout.planes[index].stride,
  );
  if (!same) return undefined;
  const color = resolveColor(reading, format.model);
  const range = color.quantization === Quantization.full ? 'full' : 'limited';
  const filters = [
    ...(padded.width !== reading.width || padded.height !== reading.height
      ? [`crop=${reading.width}:${reading.height}:0:0`]
      : []),
    ...(format.model === 'ycbcr'
      ? [`scale=in_color_matrix=${MATRICES[color.ycbcrEnc]?.ffmpeg}:in_range=${range}`]
      : []),
  ];
  const input = ['-f', 'rawvideo', '-pixel_format', name, '-video_size', `${padded.width}x${padded.height}`];
  const skip = reading.skip ? ['-skip_initial_bytes', String(reading.skip)] : [];
  return [
    'ffmpeg',
    ...input,
    ...skip,
    '-i',
    `file:${path}`,
    ...(filters.length ? ['-vf', filters.join(',')] : []),
    '-frames:v',
    '1',
    'frame.png',
  ]
    .map(shellWord)
    .join(' ');
}

export function gstreamerCommand(path: string, reading: Reading): string | undefined {
  const format = plainFormat(reading);
  const name = toolNames(reading.format).gstreamer;
  if (!format || !name || format.model === 'bayer' || reading.skip || format.planes[0].arrangement) return undefined;
  const { planes, bytes } = layoutOf(format, reading);
  const color = resolveColor(reading, format.model);
  const matrix = format.model === 'ycbcr' ? MATRICES[color.ycbcrEnc]?.gstreamer : 1;
  const parser = [
    `format=${name.toLowerCase().replaceAll('_', '-')}`,
    `width=${reading.width}`,
    `height=${reading.height}`,
    `plane-strides=<${planes.map((plane) => plane.stride).join(',')}>`,
    `plane-offsets=<${planes.map((plane) => plane.start).join(',')}>`,
    `frame-size=${reading.frameBytes ?? bytes}`,
    ...(format.model === 'grey' ? [] : [`colorimetry=${color.quantization}:${matrix}:0:0`]),
  ];
  return [
    'gst-launch-1.0',
    'filesrc',
    `location=${path}`,
    '!',
    'rawvideoparse',
    ...parser,
    '!',
    'videoconvert',
    '!',
    'imagefreeze',
    '!',
    'autovideosink',
  ]
    .map(shellWord)
    .join(' ');
}
