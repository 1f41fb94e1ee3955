/** The system's libv4lconvert. It crashes on some input, so only a child process may load this. */
import koffi from 'koffi';
import { Failure } from '../../core/model/failure';
import { roundTrip } from './struct';
import { IOCTLS, V4L2 } from '../v4l2/videodev';

export interface Conversion {
  readonly from: string;
  readonly to: 'RGB3' | 'YU12';
  readonly width: number;
  readonly height: number;
  /** The library applies it to its own intermediate picture too, so for a compressed format it must be the width. */
  readonly stride: number;
}

function formatStruct(
  pixelformat: string,
  { width, height }: Conversion,
  bytesperline: number,
  sizeimage: number,
): Uint8Array {
  const memory = new Uint8Array(IOCTLS.S_FMT.type.size);
  const { type } = IOCTLS.S_FMT;
  let bytes = memory;
  const pix = { pixelformat, width, height, field: 1, bytesperline, sizeimage };
  roundTrip(type, { type: V4L2.BUF_TYPE_VIDEO_CAPTURE, fmt: { pix } }, memory, 0n, () => (bytes = memory.slice()));
  return bytes;
}

/** `input` may be longer than `length`: the decoders read past the end. The result fills the start of `output`. */
export type Convert = (conversion: Conversion, input: Uint8Array, length: number, output: Uint8Array) => void;

export function openLibv4lconvert(): Convert {
  // Without this, it cannot be made without a device; it also turns off the library's own white balance.
  process.env.LIBV4LCONTROL_CONTROLS = '0';
  let library;
  try {
    library = koffi.load('libv4lconvert.so.0');
  } catch {
    throw new Failure(
      'decoder-missing',
      'This format is decoded by libv4lconvert, which is not installed',
      'install the libv4lconvert0 package (libv4l on Fedora, v4l-utils on Arch)',
    );
  }
  const context: unknown = library.func('void *v4lconvert_create(int)')(-1);
  const convert = library.func('int v4lconvert_convert(void *, void *, void *, void *, int, void *, int)');
  const message = library.func('const char *v4lconvert_get_error_message(void *)');
  return (conversion, input, length, output) => {
    const { from, to, width, height, stride } = conversion;
    const source = formatStruct(from, conversion, stride, length);
    const target = formatStruct(to, conversion, to === 'RGB3' ? 3 * width : width, 3 * width * height);
    if (convert(context, source, target, input, length, output, output.length) > 0) return;
    const said = String(message(context))
      .replace(/^v4l-convert: (error:? )?/, '')
      .trim();
    throw new Failure(
      'decoder-failed',
      `libv4lconvert could not decode the ${from} frame (${said})`,
      'check the size, or look at its bytes',
    );
  };
}
