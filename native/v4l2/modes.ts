/** What a device offers. */
import type { Rect } from '../../core/formats/byte-map';
import { rateText, type FormatModes, type Modes, type Rates } from '../../core/model/source';
import type { Device } from './device';
import { V4L2, type Answer } from './videodev';

export const rateOf = ({ numerator, denominator }: { numerator: number; denominator: number }): number =>
  numerator ? denominator / numerator : 0;

function ratesOf(device: Device, pixel_format: string, size: { width: number; height: number }): Rates {
  const intervals = device.list('ENUM_FRAMEINTERVALS', { pixel_format, ...size });
  const range = intervals.find(({ type }) => type !== V4L2.FRMSIZE_TYPE_DISCRETE)?.stepwise;
  if (range) return { min: rateOf(range.max), max: rateOf(range.min) };
  return intervals.map(({ discrete }) => rateOf(discrete)).sort((a, b) => b - a);
}

export function formatsOf(device: Device): FormatModes[] {
  return device.list('ENUM_FMT', { type: device.bufferType }).map(({ pixelformat: fourcc, description }) => {
    const listed = device.list('ENUM_FRAMESIZES', { pixel_format: fourcc });
    const range = listed.find(({ type }) => type !== V4L2.FRMSIZE_TYPE_DISCRETE)?.stepwise;
    if (!range) {
      const sizes = listed.map(({ discrete }) => ({ ...discrete, rates: ratesOf(device, fourcc, discrete) }));
      return { fourcc, description, sizes: sizes.sort((a, b) => b.width * b.height - a.width * a.height) };
    }
    const width = { min: range.min_width, max: range.max_width, step: range.step_width || 1 };
    const height = { min: range.min_height, max: range.max_height, step: range.step_height || 1 };
    return {
      fourcc,
      description,
      sizes: [],
      sizeRange: { width, height, rates: ratesOf(device, fourcc, { width: width.max, height: height.max }) },
    };
  });
}

/** Like `1920x1080p59.94`. */
export function timingsName({ bt }: Answer<'G_DV_TIMINGS'>): string {
  const lines =
    bt.height +
    bt.vfrontporch +
    bt.vsync +
    bt.vbackporch +
    (bt.interlaced ? bt.il_vfrontporch + bt.il_vsync + bt.il_vbackporch : 0);
  const frames = Number(bt.pixelclock) / (lines * (bt.width + bt.hfrontporch + bt.hsync + bt.hbackporch));
  return `${bt.width}x${bt.height}${bt.interlaced ? 'i' : 'p'}${rateText(bt.interlaced ? 2 * frames : frames)}`;
}

function selectionOf(device: Device, target: number): Rect | undefined {
  const rect = device.optional('G_SELECTION', { type: V4L2.BUF_TYPE_VIDEO_CAPTURE, target })?.r;
  return rect && { x: rect.left, y: rect.top, width: rect.width, height: rect.height };
}

export function modesOf(device: Device): Modes {
  const standards = device.list('ENUMSTD', {});
  const standardId = device.optional('G_STD', 0n) ?? 0n;
  const timings = device.optional('G_DV_TIMINGS', {});
  const parameters = device.optional('G_PARM', { type: device.bufferType })?.parm.capture;
  return {
    formats: formatsOf(device),
    inputs: device.list('ENUMINPUT', {}).map(({ name }) => name),
    input: device.optional('G_INPUT', 0),
    standards: standards.map(({ name }) => name),
    standard: (standards.find(({ id }) => id === standardId) ?? standards.find(({ id }) => id & standardId))?.name,
    timingsList: [...new Set(device.list('ENUM_DV_TIMINGS', {}).map((entry) => timingsName(entry.timings)))],
    timings: timings && timingsName(timings),
    crop: selectionOf(device, V4L2.SEL_TGT_CROP),
    cropBounds: selectionOf(device, V4L2.SEL_TGT_CROP_BOUNDS),
    canSetRate: ((parameters?.capability ?? 0) & V4L2.CAP_TIMEPERFRAME) !== 0,
  };
}
