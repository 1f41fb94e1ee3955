/** Starts the header's `library`. A recording's starts in lower case, and every release tells them apart by that. */
export const EXPORTER = 'Planescope';

/** The pixel formats that both Foxglove and Lichtblick know, under their names in a `RawImage`. */
const ENCODINGS: readonly (readonly [format: string, encoding: string])[] = [
  ['GREY', 'mono8'],
  ['Y16 ', 'mono16'],
  ['Z16 ', '16UC1'],
  ['grayf32le', '32FC1'],
  ['RGB3', 'rgb8'],
  ['BGR3', 'bgr8'],
  ['AB24', 'rgba8'],
  ['XB24', 'rgba8'],
  ['AR24', 'bgra8'],
  ['XR24', 'bgra8'],
  ['BGR4', 'bgra8'],
  ['YUYV', 'yuv422_yuy2'],
  ['UYVY', 'yuv422'],
  ['BA81', 'bayer_bggr8'],
  ['GBRG', 'bayer_gbrg8'],
  ['GRBG', 'bayer_grbg8'],
  ['RGGB', 'bayer_rggb8'],
];

/** Those that are only read: other spellings, and NV12, which Lichtblick lacks. */
const MORE_ENCODINGS: typeof ENCODINGS = [
  ['GREY', '8UC1'],
  ['BGR3', '8UC3'],
  ['YUYV', 'yuyv'],
  ['UYVY', 'uyvy'],
  ['NV12', 'nv12'],
];

export const encodingOf = (format: string): string | undefined => ENCODINGS.find(([id]) => id === format)?.[1];

export const formatOfEncoding = (encoding: string): string | undefined =>
  [...ENCODINGS, ...MORE_ENCODINGS].find(([, name]) => name === encoding)?.[0];
