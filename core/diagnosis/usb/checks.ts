/** What a camera's descriptors and link say, before any frame has come. */
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { UsbDescription, UsbFormat, UsbSide, UsbStream } from '../../model/usb';
import { counted } from '../../common/numbers';
import { rateText, sizeText } from '../../model/source';
import { frameBytes, streamBytesPerSecond } from '../../usb/bandwidth';
import { flowText, formatName, sizesText } from '../../usb/names';
import { driverKnows, formatsIn, hiddenFormats } from '../../usb/offered';
import { leastJpegBytes, linkFindings } from './slow-link';

type Mode = NonNullable<Remedy['mode']>;

/** From here up, nobody calls a rate slow. */
const SMOOTH_RATE = 24;

function hiddenFinding(format: UsbFormat): Finding {
  const hasPlainGuid = format.guid !== null && format.kind !== 'stream-based';
  const reason = hasPlainGuid
    ? `it does not know the GUID ${format.guid}`
    : `it does not read that kind of format descriptor`;
  const why = driverKnows(format) ? '' : `: ${reason}`;
  const message = `The camera has ${formatName(format)} (${sizesText(format)}), which the driver hides${why}.`;
  const remedies = [{ text: 'use a newer or patched kernel, or read the camera with libuvc' }];
  return finding('note', 'hidden-format', message, { cause: 'driver', remedies });
}

/** Where the driver made no node, it hides every format, and that is a finding of its own. */
function hiddenFindings({ description, nodes }: UsbSide): Finding[] {
  const hidden = hiddenFormats(description);
  return (nodes?.length === 0 ? hidden.filter((format) => !driverKnows(format)) : hidden).map(hiddenFinding);
}

interface Cap {
  readonly slow: Required<Mode>;
  readonly fast: Required<Mode>;
  readonly needed: number;
  readonly carried: number;
}

/** Uncompressed modes that the endpoint holds to a low rate, while a compressed one of that size is faster. */
function capsOf(stream: UsbStream, speed: number | undefined): Cap[] {
  const carried = streamBytesPerSecond(stream, speed) ?? Infinity;
  const modes = stream.formats
    .filter(({ fourcc, offered }) => fourcc && offered !== false)
    .flatMap((format) =>
      format.sizes.map(({ width, height, rates }) => ({
        mode: { format: format.fourcc ?? '', width, height, fps: rates[0] ?? 0 },
        bytes: frameBytes(format, { width, height }),
      })),
    );
  const compressed = modes
    .filter(({ bytes, mode }) => bytes === undefined && leastJpegBytes(mode) * mode.fps < carried)
    .map(({ mode }) => mode);
  compressed.sort((a, b) => Number(b.format === 'MJPG') - Number(a.format === 'MJPG'));
  return modes.flatMap(({ mode: slow, bytes }) => {
    if (!bytes || slow.fps === 0 || slow.fps >= SMOOTH_RATE) return [];
    const fast = compressed.find(
      ({ width, height, fps }) => width === slow.width && height === slow.height && fps > slow.fps,
    );
    return fast && bytes * fast.fps > carried ? [{ slow, fast, needed: bytes * fast.fps, carried }] : [];
  });
}

function capFindings({ description, link }: UsbSide, mode: Mode | undefined): Finding[] {
  const caps = description.streams.flatMap((stream) => capsOf(stream, link?.speed ?? description.speed));
  const isCurrent = ({ slow }: Cap): boolean =>
    !mode ||
    (slow.format === mode.format &&
      sizeText(slow) === sizeText(mode) &&
      Math.round(mode.fps ?? slow.fps) >= Math.round(slow.fps));
  const cap = caps
    .filter(isCurrent)
    .sort((a, b) => b.needed - a.needed)
    .at(0);
  if (!cap) return [];
  const { slow, fast, needed, carried } = cap;
  const message =
    `${slow.format.trimEnd()} ${sizeText(slow)} goes no faster than ${rateText(slow.fps)} fps: ` +
    `${rateText(fast.fps)} fps would take ${flowText(needed)}, and the camera's USB endpoint carries ${flowText(carried)}.`;
  const text = `use ${fast.format} ${sizeText(fast)}, which the camera lists at ${rateText(fast.fps)} fps`;
  return [finding('note', 'link-limits-rate', message, { cause: 'usb-bandwidth', remedies: [{ text, mode: fast }] })];
}

const canStream = ({ streams }: UsbDescription): boolean =>
  streams.some(
    ({ transfer, alternates, formats }) =>
      (transfer === 'bulk' || alternates.length > 0) && formats.some(({ sizes }) => sizes.length > 0),
  );

function descriptorFindings({ description, link }: UsbSide): Finding[] {
  if (description.problems.length === 0) return [];
  const problems = description.problems.join('; ');
  // Without a link they came from a file, which may be to blame.
  if (!link && !description.isWhole) {
    const remedies = [{ text: 'get the whole of them with "sudo lsusb -v"' }];
    return [
      finding(
        'warning',
        'bad-descriptors',
        `The descriptors are incomplete, so formats or units may be missing: ${problems}.`,
        { remedies },
      ),
    ];
  }
  const remedies = [{ text: 'plug it in again; if that changes nothing, ask its maker for newer firmware' }];
  const message = `The camera's descriptors are faulty: ${problems}.`;
  return [
    finding(canStream(description) ? 'note' : 'warning', 'bad-descriptors', message, { cause: 'camera', remedies }),
  ];
}

function powerFindings({ link }: UsbSide): Finding[] {
  if (!link?.overCurrents) return [];
  const message = `A port on the way to the camera has reported too much current ${counted(link.overCurrents, 'time')}, with this device or an earlier one.`;
  const remedies = [{ text: 'if the camera disconnects, use a powered hub or another cable' }];
  return [finding('note', 'over-current', message, { cause: 'usb-link', remedies })];
}

function refusalFindings({ description, nodes }: UsbSide): Finding[] {
  if (!nodes || nodes.length > 0) return [];
  const formats = formatsIn(description);
  if (formats.length > 0 && !formats.some(driverKnows)) {
    const message = 'The camera has no video node, since the driver knows none of its formats.';
    const remedies = [{ text: 'use a newer kernel, or open a usbmon capture of a program that can read it' }];
    return [finding('warning', 'no-video-node', message, { cause: 'driver', remedies })];
  }
  const message =
    'The camera is plugged in but has no video node: uvcvideo refused it, is not loaded, or gave way to another program.';
  const remedies = [
    { text: "read the driver's reason", command: 'sudo dmesg | grep -i uvc' },
    { text: 'load the driver and plug the camera in again', command: 'sudo modprobe uvcvideo' },
  ];
  return [finding('warning', 'no-video-node', message, { suspects: ['camera', 'driver'], remedies })];
}

/** With the `mode` in use, a rate that the endpoint caps is mentioned only if it is that mode's. */
export function usbFindings(camera: UsbSide, mode?: Mode): Finding[] {
  return [
    ...refusalFindings(camera),
    ...linkFindings(camera),
    ...descriptorFindings(camera),
    ...powerFindings(camera),
    ...capFindings(camera, mode),
    ...hiddenFindings(camera),
  ];
}
