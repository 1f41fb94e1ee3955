/** The commands that talk to device nodes without streaming. */
import { hex } from '../../core/common/numbers';
import { sizeText } from '../../core/model/source';
import { COLORSPACES, FIELDS, nameOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../../core/model/v4l2-names';
import { Device, Handle } from '../../native/v4l2/device';
import { explain } from '../../native/v4l2/device-errors';
import { padsOf, type Pad } from '../../native/v4l2/subdevice';
import { systemKernel } from '../../native/ffi/system';
import { isVirtual, virtualKernel } from '../sources/virtual/virtual-camera';
import type { Flags } from './options';
import { print, printJson } from './terminal';

export async function withNode<T>(path: string, work: (handle: Handle) => T | Promise<T>): Promise<T> {
  const kernel = isVirtual(path) ? virtualKernel : await systemKernel();
  let handle: Handle | undefined;
  try {
    handle = path.includes('subdev') ? new Handle(kernel, path) : new Device(kernel, path);
    return await work(handle);
  } catch (error) {
    throw explain(error, { path, kernel, identity: handle instanceof Device ? handle.identity : undefined });
  } finally {
    handle?.node.close();
  }
}

function padText({ pad, format, codes }: Pad): string {
  const named = format && [
    nameOf(FIELDS, format.field),
    nameOf(COLORSPACES, format.colorspace),
    nameOf(XFER_FUNCS, format.xfer_func),
    nameOf(YCBCR_ENCODINGS, format.ycbcr_enc),
    nameOf(QUANTIZATIONS, format.quantization),
  ];
  const details = named
    ?.map((name, index) => `${['field', 'colorspace', 'xfer-func', 'ycbcr-enc', 'quantization'][index]} ${name}`)
    .join(', ');
  return [
    `Pad ${pad}: ${format ? `${format.name} ${sizeText(format)}\n  ${details}` : 'no format'}`,
    ...codes.map(({ code, name }) => `    0x${hex(code, 4)} ${name}`),
  ].join('\n');
}

export async function showPads(path: string, flags: Flags): Promise<void> {
  const pads = await withNode(path, padsOf);
  if (flags.json) printJson({ kind: 'subdevice', name: path, pads });
  else print(pads.map(padText).join('\n'));
}
