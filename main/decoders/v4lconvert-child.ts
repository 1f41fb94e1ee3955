/** The child process that runs libv4lconvert, so that a crash or a hang costs one frame. */
import { attempt } from '../../core/model/failure';
import { openLibv4lconvert, type Conversion, type Convert } from '../../native/ffi/libv4lconvert';

export interface ConvertRequest {
  readonly conversion: Conversion;
  readonly data: Uint8Array;
}

let convert: Convert | undefined;

function run({ conversion, data }: ConvertRequest): Uint8Array {
  const { width, height, to } = conversion;
  // Its decoders do not watch for the end of their input or output.
  const spare = 2 ** 20 + 4 * width * height;
  const input = new Uint8Array(data.length + spare);
  const output = new Uint8Array(spare);
  input.set(data);
  convert ??= openLibv4lconvert();
  convert(conversion, input, data.length, output);
  return output.slice(0, width * height * (to === 'RGB3' ? 3 : 1.5));
}

process.on(
  'message',
  (request: ConvertRequest) => void attempt(() => run(request)).then((outcome) => process.send?.(outcome)),
);
process.send?.('started');
