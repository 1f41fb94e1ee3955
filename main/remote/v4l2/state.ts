/** A node's identity and settings, from one run of `v4l2-ctl`, in the shapes of the ioctls that it made. */
import {
  COLORSPACES,
  FIELDS,
  findName,
  HSV_ENCODINGS,
  QUANTIZATIONS,
  XFER_FUNCS,
  YCBCR_ENCODINGS,
  type Enumeration,
} from '../../../core/model/v4l2-names';
import { V4L2, type Answer } from '../../../native/v4l2/videodev';
import { bigIn, entriesIn, fourccIn, linesOf, sectionOf, wholeIn, type Fields } from './fields';

export const STATE_OPTIONS = [
  '--info',
  '--get-input',
  '--get-standard',
  '--get-dv-timings',
  '--get-fmt-video',
  '--get-selection=target=compose',
  '--get-parm',
  '--list-inputs',
];

const MOST_PLANES = 8;

/** Each is undefined where its ioctl failed, and `text` then says how. */
export interface State {
  readonly text: string;
  readonly capability?: Answer<'QUERYCAP'>;
  readonly format?: Answer<'G_FMT'>['fmt'];
  readonly parameters?: Answer<'G_PARM'>['parm'];
  readonly input?: number;
  readonly inputs: readonly Answer<'ENUMINPUT'>[];
  readonly standard?: bigint;
  readonly timings?: Answer<'G_DV_TIMINGS'>;
  readonly compose?: Answer<'G_SELECTION'>['r'];
}

/** From `Default (maps to sRGB)`, `Rec. 709` or `Unknown (0x0000000d)`. */
export function valueNamed(names: Enumeration, text = ''): number {
  const unknown = /^Unknown \((\w+)\)/.exec(text)?.[1];
  return unknown ? wholeIn(unknown) : (findName(names, text.replace(/ \(maps to.*/, '')) ?? 0);
}

function capabilityOf(fields: Fields): Answer<'QUERYCAP'> {
  const [major = 0, minor = 0, patch = 0] = (fields.text('Driver version') ?? '').split('.').map(wholeIn);
  return {
    driver: fields.text('Driver name') ?? '',
    card: fields.text('Card type') ?? '',
    bus_info: fields.text('Bus info') ?? '',
    version: (major << 16) | (minor << 8) | patch,
    capabilities: fields.number('Capabilities'),
    device_caps: fields.number('Device Caps'),
  };
}

function formatOf(fields: Fields): Answer<'G_FMT'>['fmt'] {
  const [width = 0, height = 0] = (fields.text('Width/Height') ?? '').split('/').map(wholeIn);
  const encoding = fields.text('YCbCr/HSV Encoding') ?? fields.text('YCbCr Encoding');
  const common = {
    width,
    height,
    pixelformat: fourccIn(fields.text('Pixel Format')),
    field: valueNamed(FIELDS, fields.text('Field')),
    colorspace: valueNamed(COLORSPACES, fields.text('Colorspace')),
    flags: fields.text('Flags')?.includes('premultiplied') ? V4L2.PIX_FMT_FLAG_PREMUL_ALPHA : 0,
    ycbcr_enc: valueNamed([...YCBCR_ENCODINGS, ...HSV_ENCODINGS], encoding),
    quantization: valueNamed(QUANTIZATIONS, fields.text('Quantization')),
    xfer_func: valueNamed(XFER_FUNCS, fields.text('Transfer Function')),
  };
  const strides = fields.all('Bytes per Line').map(wholeIn);
  const sizes = fields.all('Size Image').slice(0, MOST_PLANES).map(wholeIn);
  const planes = sizes.map((sizeimage, index) => ({ sizeimage, bytesperline: strides.at(index) ?? 0 }));
  const first = planes.at(0) ?? { sizeimage: 0, bytesperline: 0 };
  // The line of flags is there only if the later members mean anything.
  const priv = fields.text('Flags') === undefined ? 0 : V4L2.PIX_FMT_PRIV_MAGIC;
  return {
    pix: { ...common, ...first, priv },
    pix_mp: { ...common, plane_fmt: planes, num_planes: planes.length },
    meta: { dataformat: '', buffersize: 0 },
  };
}

function parametersOf(fields: Fields): Answer<'G_PARM'>['parm'] {
  const [, frames, seconds] = /\((\d+)\/(\d+)\)/.exec(fields.text('Frames per second') ?? '') ?? [];
  const capability = fields.text('Capabilities')?.includes('timeperframe') ? V4L2.CAP_TIMEPERFRAME : 0;
  return { capture: { capability, timeperframe: { numerator: wholeIn(seconds), denominator: wholeIn(frames) } } };
}

/** It has what names and chooses a timing. */
export function timingsOf(fields: Fields): Answer<'G_DV_TIMINGS'> {
  const ofFields = (name: string): number[] => fields.all(`Vertical ${name}`).map(wholeIn);
  const [vfrontporch = 0, il_vfrontporch = 0] = ofFields('frontporch');
  const [vsync = 0, il_vsync = 0] = ofFields('sync');
  const [vbackporch = 0, il_vbackporch = 0] = ofFields('backporch');
  const unread = { polarities: 0, standards: 0, flags: 0, cea861_vic: 0, hdmi_vic: 0 };
  const bt = {
    width: fields.number('Active width'),
    height: fields.number('Active height'),
    interlaced: Number(fields.text('Frame format') === 'interlaced'),
    pixelclock: bigIn(fields.text('Pixelclock')),
    hfrontporch: fields.number('Horizontal frontporch'),
    hsync: fields.number('Horizontal sync'),
    hbackporch: fields.number('Horizontal backporch'),
    ...{ vfrontporch, vsync, vbackporch, il_vfrontporch, il_vsync, il_vbackporch },
    ...unread,
    picture_aspect: { numerator: 0, denominator: 0 },
  };
  return { type: 0, bt };
}

const inputOf = (fields: Fields, index: number): Answer<'ENUMINPUT'> => ({
  index,
  name: fields.text('Name') ?? '',
  status: fields.number('Status'),
  capabilities: fields.number('Capabilities'),
});

export function selectionIn(text: string): Answer<'G_SELECTION'>['r'] | undefined {
  const match = /^Selection.{0,80} Left (-?\d+), Top (-?\d+), Width (\d+), Height (\d+)/m.exec(text);
  if (!match) return undefined;
  const [left, top, width, height] = match.slice(1).map(Number);
  return { left, top, width, height };
}

export function parseState(text: string): State {
  const lines = linesOf(text);
  const read = <T>(heading: RegExp, parse: (fields: Fields) => T): T | undefined => {
    const section = sectionOf(lines, heading);
    return section && parse(section);
  };
  const input = /^Video input *: (\d+)/m.exec(text)?.[1];
  const standard = /^Video Standard = (\w+)/m.exec(text)?.[1];
  return {
    text,
    capability: read(/^Driver Info/, capabilityOf),
    format: read(/^Format Video Capture/, formatOf),
    parameters: read(/^Streaming Parameters/, parametersOf),
    input: input === undefined ? undefined : wholeIn(input),
    inputs: entriesIn(sectionOf(lines, /^ioctl: VIDIOC_ENUMINPUT/), /^\tInput +:/).map(inputOf),
    standard: standard === undefined ? undefined : bigIn(standard),
    timings: read(/^DV timings:/, timingsOf),
    compose: selectionIn(text),
  };
}
