/** Asks a driver for a mode, and believes only what it answers. */
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { typedName } from '../../core/formats/names';
import { formatOf } from '../../core/formats/table';
import { gcd } from '../../core/common/numbers';
import { modeChangedFinding } from '../../core/diagnosis/reports/granted-mode';
import { withoutUndefined, type Reading } from '../../core/model/reading';
import { rateText, sizeText, type ModeRequest } from '../../core/model/source';
import { FIELDS, nameOf } from '../../core/model/v4l2-names';
import type { Device } from './device';
import { rateOf, timingsName } from './modes';
import { V4L2, type Answer } from './videodev';

export interface Granted {
  /** As the driver reports it, faults included. */
  readonly reported: Reading;
  readonly sizeimage: readonly number[];
  readonly fps?: number;
}

export function currentMode(device: Device): Granted {
  const { pix, pix_mp } = device.call('G_FMT', { type: device.bufferType }).fmt;
  const { multiplanar } = device.identity;
  const { pixelformat, width, height, field, colorspace } = multiplanar ? pix_mp : pix;
  // Old drivers leave the later members of the single-planar struct undefined.
  const extended = multiplanar
    ? pix_mp
    : pix.priv === V4L2.PIX_FMT_PRIV_MAGIC
      ? pix
      : { flags: 0, ycbcr_enc: 0, quantization: 0, xfer_func: 0 };
  const planes = multiplanar ? pix_mp.plane_fmt.slice(0, pix_mp.num_planes) : [pix];
  const isHue = extended.ycbcr_enc >= 128;
  const reported: Reading = {
    format: pixelformat,
    width,
    height,
    strides: planes.map(({ bytesperline }) => bytesperline),
    field,
    colorspace,
    xferFunc: extended.xfer_func,
    ycbcrEnc: isHue ? 0 : extended.ycbcr_enc,
    hsvEnc: isHue ? extended.ycbcr_enc : undefined,
    quantization: extended.quantization,
    alpha: extended.flags & V4L2.PIX_FMT_FLAG_PREMUL_ALPHA ? 'premultiplied' : undefined,
  };
  const interval = device.optional('G_PARM', { type: device.bufferType })?.parm.capture.timeperframe;
  return {
    reported: withoutUndefined(reported),
    sizeimage: planes.map(({ sizeimage }) => sizeimage),
    fps: (interval && rateOf(interval)) || undefined,
  };
}

function choose<T>(device: Device, what: string, wanted: string, choices: [name: string, value: T][]): T {
  const found = choices.find(([name]) => name.toLowerCase() === wanted.toLowerCase());
  if (found) return found[1];
  const names = [...new Set(choices.map(([name]) => name))];
  throw new Failure(
    'unsupported',
    `${device.address} has no ${what} ${wanted}`,
    names.length ? `choose from ${names.join(', ')}` : 'leave that out',
  );
}

/** A receiver can measure signals that it cannot capture. */
export function takeSignal(device: Device, timings: Answer<'QUERY_DV_TIMINGS'>): void {
  if (device.optional('S_DV_TIMINGS', timings, ['EINVAL', 'ERANGE'])) return;
  throw new Failure(
    'unsupported',
    `The source sends ${timingsName(timings)}, which ${device.address} cannot capture`,
    `set the source to one of the timings that "planescope info ${device.address}" lists`,
  );
}

function setSignal(device: Device, { input, standard, timings }: ModeRequest): void {
  if (input !== undefined && input !== device.optional('G_INPUT', 0)) {
    device.call(
      'S_INPUT',
      choose(
        device,
        'input',
        String(input),
        device.list('ENUMINPUT', {}).map(({ index }) => [String(index), index]),
      ),
    );
  }
  if (standard)
    device.call(
      'S_STD',
      choose(
        device,
        'TV standard',
        standard,
        device.list('ENUMSTD', {}).map(({ name, id }) => [name, id]),
      ),
    );
  if (timings === 'auto') takeSignal(device, device.call('QUERY_DV_TIMINGS', {}));
  else if (timings) {
    device.call(
      'S_DV_TIMINGS',
      choose(
        device,
        'DV timings',
        timings,
        device.list('ENUM_DV_TIMINGS', {}).map((entry) => [timingsName(entry.timings), entry.timings]),
      ),
    );
  }
}

function setFormat(device: Device, request: ModeRequest): void {
  const { reported } = currentMode(device);
  const {
    format = reported.format,
    width = reported.width,
    height = reported.height,
    field = reported.field,
  } = request;
  if (format.length > 7 && !format.startsWith('0x')) {
    throw new Failure(
      'unknown-format',
      `${format} is not a V4L2 pixel format, so a device cannot be asked for it`,
      `run "planescope info ${device.address}" for its formats`,
    );
  }
  // Padding stays only while the rows do; otherwise 0 leaves it to the driver.
  const kept = format === reported.format && width === reported.width ? reported.strides : undefined;
  const strides = request.strides ?? kept ?? [];
  const common = { pixelformat: format, width, height, field };
  const known = formatOf(format);
  const following = (plane: number): number => {
    const [first, own] = known.kind === 'raw' ? [known.planes[0], known.planes[plane]] : [];
    return first && own ? Math.ceil(((strides[0] ?? 0) * own.bytes * first.across) / (own.across * first.bytes)) : 0;
  };
  const plane_fmt = Array.from({ length: known.memoryPlanes }, (_, plane) => ({
    bytesperline: strides[plane] ?? following(plane),
  }));
  const fmt = device.identity.multiplanar
    ? { pix_mp: { ...common, plane_fmt, num_planes: plane_fmt.length } }
    : { pix: { ...common, bytesperline: strides[0] } };
  device.call('S_FMT', { type: device.bufferType, fmt });
}

function setRate(device: Device, fps: number): void {
  const ticks = 1_000_000;
  const frames = Math.round(fps * 1_000_000);
  const timeperframe = { numerator: ticks / gcd(ticks, frames), denominator: frames / gcd(ticks, frames) };
  device.optional('S_PARM', { type: device.bufferType, parm: { capture: { timeperframe } } });
}

function differences(request: ModeRequest, { reported, fps }: Granted): Finding[] {
  const { format, width, height, strides, field } = request;
  const pairs = [
    [format && typedName(format), typedName(reported.format)],
    [width && height && sizeText({ width, height }), sizeText(reported)],
    [
      strides && `stride ${strides.slice(0, reported.strides?.length).join()}`,
      `stride ${reported.strides?.slice(0, strides?.length).join()}`,
    ],
    [field && `field ${nameOf(FIELDS, field)}`, `field ${nameOf(FIELDS, reported.field ?? 0)}`],
    [request.fps && `${rateText(request.fps)} fps`, fps ? `${rateText(fps)} fps` : 'a rate that cannot be set'],
  ].filter(([asked, granted]) => asked && asked !== granted);
  if (pairs.length === 0) return [];
  const [asked, granted] = [0, 1].map((side) => pairs.map((pair) => pair[side]).join(', '));
  return [modeChangedFinding(asked, granted)];
}

/**
 * Gives how the result differs from the request. Each size has its own rates, so a new one starts at the driver's
 * choice, unless the request has a rate or the user asked for `preferredFps` earlier.
 */
export function requestMode(device: Device, request: ModeRequest, preferredFps?: number): Finding[] {
  const { format, width, strides, field, crop, fps } = request;
  setSignal(device, request);
  if (format || width || strides || field) {
    const before = currentMode(device);
    setFormat(device, request);
    const after = currentMode(device);
    // Setting a format resets some drivers' rate, even if it is the one that they had.
    const isSame =
      before.reported.format === after.reported.format && sizeText(before.reported) === sizeText(after.reported);
    const kept = isSame ? before.fps : preferredFps;
    if (!fps && kept && kept !== after.fps) setRate(device, kept);
  }
  if (crop) {
    const r = { left: crop.x, top: crop.y, width: crop.width, height: crop.height };
    if (!device.optional('S_SELECTION', { type: V4L2.BUF_TYPE_VIDEO_CAPTURE, target: V4L2.SEL_TGT_CROP, r })) {
      throw new Failure('unsupported', `${device.address} cannot crop on this input`, 'leave the crop out');
    }
  }
  if (fps) setRate(device, fps);
  return differences(request, currentMode(device));
}
