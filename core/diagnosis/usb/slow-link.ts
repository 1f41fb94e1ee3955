/** Whether a camera's link is slower than the camera. */
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { UsbDescription, UsbFormat, UsbLink, UsbSide, UsbStream } from '../../model/usb';
import { rateText, sizeText } from '../../model/source';
import { frameBytes, Speed, speedText } from '../../usb/bandwidth';
import { flowText, formatName } from '../../usb/names';
import type { Check } from '../check';
import type { UsbSubject } from './subject';

/** No usable JPEG is smaller than this. */
const LEAST_JPEG_BITS_PER_PIXEL = 0.25;

interface Demand {
  readonly stream: UsbStream;
  readonly mode: string;
  readonly bytesPerSecond: number;
}

export const leastJpegBytes = ({ width, height }: { width: number; height: number }): number =>
  (width * height * LEAST_JPEG_BITS_PER_PIXEL) / 8;

function leastFrameBytes(format: UsbFormat, size: UsbFormat['sizes'][number]): number {
  if (format.fourcc === 'MJPG') return leastJpegBytes(size);
  return frameBytes(format, size) ?? 0;
}

function heaviestMode({ streams }: UsbDescription): Demand | undefined {
  const demands = streams.flatMap((stream) =>
    stream.formats.flatMap((format) =>
      format.sizes.map((size) => ({
        stream,
        mode: `${formatName(format)} ${sizeText(size)} at ${rateText(size.rates[0] ?? 0)} fps`,
        bytesPerSecond: leastFrameBytes(format, size) * (size.rates[0] ?? 0),
      })),
    ),
  );
  return demands.sort((a, b) => b.bytesPerSecond - a.bytesPerSecond).at(0);
}

function remediesFor(speed: number, link: UsbLink | undefined): Remedy[] {
  const slowHub = link?.hubs.find((hub) => hub.speed <= speed);
  const texts = slowHub
    ? [`plug it straight into the computer: the hub at ${slowHub.port} runs at ${speedText(slowHub.speed)}`]
    : [];
  if (speed < Speed.high) texts.push('use another cable and socket, with no extension, isolator or USB 1.1 hub');
  else if (speed > Speed.high) texts.push('use a socket and a cable that are made for 10 Gbit/s');
  else if (link?.superSpeedSocket)
    texts.push('its socket has USB 3, so use a USB 3 cable and push both plugs fully home');
  else texts.push('use a USB 3 socket and a USB 3 cable');
  return texts.map((text) => ({ text }));
}

function linkFindings({ description, link }: UsbSide): Finding[] {
  const speed = link?.speed ?? description.speed;
  if (!speed) return [];
  const opening = `The USB link runs at ${speedText(speed)}`;
  const remedies = remediesFor(speed, link);
  const { capableSpeed = 0, usbVersion, hasBos } = description;
  const heaviest = heaviestMode(description);
  const isOverrun = heaviest !== undefined && heaviest.bytesPerSecond > (speed * 1e6) / 8;

  if (capableSpeed > speed) {
    // Few cameras have a mode that needs more than 5 Gbit/s.
    const severity = speed < Speed.super || isOverrun ? 'warning' : 'note';
    const message = `${opening}, and the camera can do ${speedText(capableSpeed)}, so large or fast modes may be missing or slow.`;
    return [finding(severity, 'slow-link', message, { cause: 'usb-link', remedies })];
  }
  if (speed > Speed.high) return [];

  if (isOverrun && !(hasBos && speed === Speed.high)) {
    const evidence = `${opening}, yet the camera lists ${heaviest.mode}, which needs at least ${flowText(heaviest.bytesPerSecond)}`;
    // Plain USB 2 webcams often list rates that they never reach.
    if (speed === Speed.high && heaviest.stream.transfer === 'isochronous' && usbVersion !== '2.10') {
      const message = `${evidence}. Either it is made for USB 3, or it promises more than it can deliver.`;
      return [finding('note', 'slow-link', message, { suspects: ['usb-link', 'camera'], remedies })];
    }
    const message = `${evidence}: it seems to be made for a faster link.`;
    return [finding('warning', 'slow-link', message, { confidence: 'likely', cause: 'usb-link', remedies })];
  }
  if (speed < Speed.high) {
    const message = `${opening}, which carries about 1 MB/s. Some small cameras can do no more; others drop their larger modes on such a link.`;
    const text = `if modes are missing, ${remedies[0].text}`;
    return [finding('note', 'slow-link', message, { remedies: [{ text }] })];
  }
  if (usbVersion !== '2.10' || hasBos) return [];
  const message = `${opening}. The camera reports USB 2.10, as USB 3 cameras do on a USB 2 link, and as some USB 2 cameras do too.`;
  const text = 'run "sudo lsusb -v | planescope usb -", which shows what the camera can do';
  return [finding('note', 'slow-link', message, { remedies: [{ text }] })];
}

export const slowLinkCheck: Check<UsbSubject> = {
  codes: {
    'slow-link':
      'The link is slower than the camera, as with a USB 3 camera on a USB 2 cable. Large or fast modes may be missing.',
  },
  run: linkFindings,
};
