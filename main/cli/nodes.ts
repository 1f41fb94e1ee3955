/** The commands that talk to device nodes without streaming. */
import { hex } from '../../core/common/numbers';
import { sizeText } from '../../core/model/source';
import { COLORSPACES, FIELDS, nameOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../../core/model/v4l2-names';
import { endText, entityOf, type Link } from '../../core/pipeline/graph';
import { Device, Handle } from '../../native/v4l2/device';
import { explain } from '../../native/v4l2/device-errors';
import { padsOf, type Pad } from '../../native/v4l2/subdevice';
import { nodeFor } from '../sources/kernel-for';
import { mediaDeviceOf } from '../pipeline/media-device';
import { mediaDevicesAt } from '../pipeline/named-pipelines';
import type { Flags } from './options';
import { showPipelines } from './pipelines';
import { print, printJson } from './terminal';

export async function withNode<T>(address: string, work: (handle: Handle) => T | Promise<T>): Promise<T> {
  const { kernel, path } = await nodeFor(address);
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

/** Its name in the media graph, and its enabled links. */
function placeOf({ kernel, path }: Handle): { entity?: string; media?: string; links?: Link[] } {
  const { topology, focus } = mediaDeviceOf(kernel, path) ?? {};
  if (!topology || focus === undefined) return {};
  const links = topology.links.filter(
    ({ source, sink, enabled }) => enabled && [source.entity, sink.entity].includes(focus),
  );
  return { entity: entityOf(topology, focus)?.name, media: topology.path, links };
}

export async function showMedia(path: string, flags: Flags): Promise<void> {
  const graphs = (await mediaDevicesAt(path)).map((device) => ({ graph: device.described() }));
  showPipelines(path, graphs, !!flags.json);
}

export async function showPads(path: string, flags: Flags): Promise<void> {
  const { pads, place } = await withNode(path, (handle) => ({ pads: padsOf(handle), place: placeOf(handle) }));
  const { entity, media, links = [] } = place;
  const heading = entity === undefined ? [] : [`"${entity}" of ${media}`];
  const linkLines = links.map(({ source, sink }) => `  ${endText(source)} -> ${endText(sink)}`);
  if (flags.json) printJson({ kind: 'subdevice', name: path, pads, ...place });
  else print([...heading, ...linkLines, ...pads.map(padText)].join('\n'));
}
