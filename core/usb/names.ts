/** A camera's USB side in words, the same for the command line, the window and findings. */
import type { UsbSummary } from '../model/nodes';
import type { ExtensionUnit, UsbCamera, UsbDescription, UsbFormat, UsbSide, UsbStream } from '../model/usb';
import { byteSize, counted } from '../common/numbers';
import { rateText, sizeText } from '../model/source';
import { speedText, streamBytesPerSecond } from './bandwidth';

/** Saved text may begin after the device descriptor. */
export const hasIds = ({ vendorId, productId }: UsbDescription): boolean => vendorId + productId !== '00000000';

export const idsText = ({ vendorId, productId }: Pick<UsbDescription, 'vendorId' | 'productId'>): string =>
  `${vendorId}:${productId}`;

/** The kernel's name for a node is this, doubled and cut to 31 characters. */
export function cameraName(description: UsbDescription): string {
  return description.product ?? (hasIds(description) ? `USB camera ${idsText(description)}` : 'Unnamed camera');
}

/** The stream of the node that was asked about, or else the first. */
export const activeStream = ({ description, active }: UsbSide): UsbStream | undefined =>
  description.streams.find((stream) => stream.interface === active?.interface) ?? description.streams.at(0);

/** Of the node that was asked about. Undefined where the camera does not say. */
export const nodeName = ({ description, nodes, active }: UsbSide): string | undefined =>
  nodes?.find((node) => node.interface === active?.interface)?.name ?? description.product;

/** A video node reaches only the units of its own control interface. */
export function unitsOfNode(camera: UsbSide): ExtensionUnit[] {
  const own = activeStream(camera)?.controlInterface;
  return camera.description.extensionUnits.filter(({ controlInterface }) => controlInterface === own);
}

export function summaryOf(camera: UsbCamera): UsbSummary {
  const { vendorId, productId, manufacturer, product, serial } = camera.description;
  const { port, speed } = camera.link;
  const transfer = transferOfStream(activeStream(camera));
  return { vendorId, productId, manufacturer, product, serial, port, speed, transfer };
}

export function summaryText(summary: UsbSummary): string {
  const { serial, port, speed, transfer } = summary;
  const facts = [idsText(summary), serial && `serial ${serial}`, `port ${port}`, speedText(speed), transfer];
  return facts.filter(Boolean).join(', ');
}

export function identityFacts(description: UsbDescription): string[] {
  const { manufacturer, serial, release, usbVersion, uvcVersion, milliamps } = description;
  const facts = [
    hasIds(description) && idsText(description),
    manufacturer,
    serial && `serial ${serial}`,
    release && `firmware ${release}`,
    usbVersion && `USB ${usbVersion}`,
    uvcVersion && `UVC ${uvcVersion}`,
    milliamps && `${milliamps} mA`,
  ];
  return facts.filter((fact) => typeof fact === 'string' && fact !== '') as string[];
}

/** The link's speed against what the camera can do. */
export function linkText({ description, link }: UsbSide): string {
  const { capableSpeed = 0, hasBos, isSpeedInferred } = description;
  const speed = link?.speed ?? description.speed;
  const capable = `the camera can do ${speedText(capableSpeed)}`;
  if (speed === undefined) return capableSpeed ? `speed not stated; ${capable}` : 'speed not stated';
  const actual = isSpeedInferred ? `${speedText(speed)}, going by its endpoints` : speedText(speed);
  if (capableSpeed > speed) return `${actual}, but ${capable}`;
  return hasBos ? `${actual}; the camera can do no more` : actual;
}

/** Null where the endpoints are missing. */
export function transferOfStream(stream: UsbStream | undefined): UsbStream['transfer'] | null {
  return stream && (stream.transfer === 'bulk' || stream.alternates.length > 0) ? stream.transfer : null;
}

export const flowText = (bytesPerSecond: number): string => `${byteSize(bytesPerSecond)}/s`;

/** `setting` is the alternate setting in use. */
export function streamText(stream: UsbStream, speed: number | undefined, setting?: number): string {
  const transfer = transferOfStream(stream);
  if (!transfer) return 'no endpoint';
  if (transfer === 'bulk') return 'bulk, which reserves no bandwidth';
  const most = flowText(streamBytesPerSecond(stream, speed) ?? 0);
  const used = stream.alternates.find((alternate) => alternate.setting === setting);
  const text = `isochronous, ${counted(stream.alternates.length, 'setting')}, up to ${most}`;
  return used ? `${text}; on setting ${used.setting} (${counted(used.bytesPerInterval, 'byte')})` : text;
}

export const formatName = ({ fourcc, index }: UsbFormat): string => fourcc?.trimEnd() ?? `format ${index}`;

export function largestSize({ sizes }: UsbFormat): UsbFormat['sizes'][number] | undefined {
  return [...sizes].sort((a, b) => b.width * b.height - a.width * a.height).at(0);
}

/** Like "5 sizes, up to 1920x1080 at 5 fps". */
export function sizesText(format: UsbFormat): string {
  const largest = largestSize(format);
  if (!largest) return 'no sizes';
  const mode =
    largest.rates.length > 0 ? `${sizeText(largest)} at ${rateText(largest.rates[0])} fps` : sizeText(largest);
  return format.sizes.length > 1 ? `${format.sizes.length} sizes, up to ${mode}` : mode;
}

export const unitTitle = ({ id, name, guid }: ExtensionUnit): string => `Extension unit ${id}: ${name ?? guid}`;

/** Like "selectors 1-8, 11". */
export function selectorsText({ selectors }: ExtensionUnit): string {
  if (selectors.length === 0) return 'no controls';
  const runs: number[][] = [];
  for (const selector of selectors) {
    if (runs.at(-1)?.at(-1) !== selector - 1) runs.push([]);
    runs[runs.length - 1].push(selector);
  }
  const texts = runs.map((run) => (run.length > 3 ? `${run[0]}-${run.at(-1)}` : run.join(', ')));
  return `${selectors.length > 1 ? 'selectors' : 'selector'} ${texts.join(', ')}`;
}

export const shareText = (share: number): string => (share > 0 && share < 0.01 ? '<1%' : `${Math.round(100 * share)}%`);

export const PRESUMED_NOTE =
  'No driver was asked, so the formats marked as hidden are those that Linux 7.2 does not know.';
