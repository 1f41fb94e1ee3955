/** Which devices a capture holds, and which of their endpoints carry video. It learns as the file is read. */
import { Failure } from '../../model/failure';
import type { UsbStream } from '../../model/usb';
import { USUAL_HEADER } from '../../usb/payload';
import { VIDEO_CLASS } from '../../usb/records';
import { CapturedDevice } from './device';
import { eventOf, isCancelled, isCut, isUsbmon, mayBeVideo, type UsbEvent } from './events';
import type { FileWindow } from './file-window';
import { PacketReader, type Flaw } from './packets';
import { VideoSniffer } from './recognise';

const VENDOR_CLASS = 0xff;
export const MOST_DEVICES = 1024;
const USBPCAP = 249;
/** Captures of the wires, by hardware analysers, and those of FreeBSD and macOS. */
const OTHER_USB_LINKS = [186, 266, 288, 293, 294, 295];

export interface Endpoint {
  readonly device: CapturedDevice;
  readonly address: number;
  /** The streaming interface whose commits are for it, where that can be told. */
  readonly interface?: number;
  /** Absent if the capture lacks the descriptors. */
  readonly described?: UsbStream;
  /** Of the transfers and packets before its first video. */
  failures: number;
  isVideo: boolean;
  readonly sniffer?: VideoSniffer;
}

const hasPictureData = ({ transfer, packets, length }: UsbEvent): boolean =>
  transfer === 'bulk' ? length > USUAL_HEADER : packets.some((packet) => packet.length > USUAL_HEADER);

function endpointOf(device: CapturedDevice, address: number): Endpoint {
  const described = device.description?.streams.find(({ endpoint }) => endpoint === address);
  const classCode = device.classOf(address);
  const isOpenQuestion = !described && [undefined, VIDEO_CLASS, VENDOR_CLASS].includes(classCode);
  return {
    device,
    address,
    interface: described?.interface ?? device.lastCommit?.interface,
    described,
    failures: 0,
    isVideo: false,
    sniffer: isOpenQuestion ? new VideoSniffer(device.lastCommit !== undefined) : undefined,
  };
}

export class Survey {
  readonly devices: CapturedDevice[] = [];
  readonly endpoints: Endpoint[] = [];
  /** Those that carry video, in the order in which that showed. */
  readonly streams: Endpoint[] = [];
  /** The most data in any event that might be video and was cut. */
  cutAt?: number;
  flaw?: Flaw;
  private readonly byAddress = new Map<number, { device: CapturedDevice; endpoints: Map<number, Endpoint> }>();
  /** The offset of the last event added. */
  private reached = -1;

  /** Reads from the start of the file until `isEnough`. Refuses a capture of another link. */
  constructor(window: FileWindow, name: string, isEnough: (survey: Survey) => boolean = () => false) {
    const reader = new PacketReader(window);
    // A pcap file names its one link in its header.
    while (!isForeignPcap(reader) && !isEnough(this)) {
      const packet = reader.next();
      if (!packet) break;
      const event = eventOf(packet);
      if (event) this.add(event);
    }
    this.flaw = reader.flaw;
    const { linkTypes } = reader.place;
    if (this.reached < 0 && linkTypes.length > 0 && !linkTypes.some(isUsbmon)) throw otherLink(name, linkTypes);
  }

  /** Events must come in order. One that has been added before is passed over. */
  add(event: UsbEvent): void {
    if (event.place.offset <= this.reached) return;
    this.reached = event.place.offset;
    // Every device answers at address 0 before it is given its own.
    if (event.address === 0) return;
    const key = event.bus * 256 + event.address;
    let known = this.byAddress.get(key);
    if (!known || known.device.isReplacedAt(event)) {
      if (this.devices.length >= MOST_DEVICES) return;
      known = { device: known?.device.successor(event) ?? new CapturedDevice(event), endpoints: new Map() };
      this.byAddress.set(key, known);
      this.devices.push(known.device);
    }
    if (event.transfer === 'control') known.device.addControl(event);
    if (!mayBeVideo(event)) return;
    let endpoint = known.endpoints.get(event.endpoint);
    if (!endpoint) {
      endpoint = endpointOf(known.device, event.endpoint);
      known.endpoints.set(event.endpoint, endpoint);
      this.endpoints.push(endpoint);
    }
    if (!endpoint.isVideo && event.kind === 'complete') this.watch(endpoint, event);
  }

  private watch(endpoint: Endpoint, event: UsbEvent): void {
    if (!endpoint.described && !endpoint.sniffer) return;
    if (!isCancelled(event)) {
      endpoint.failures += event.packets.filter(({ status }) => status !== 0).length || Number(event.status !== 0);
      if (isCut(event)) this.cutAt = Math.max(this.cutAt ?? 0, event.data.length);
    }
    endpoint.isVideo = endpoint.sniffer ? endpoint.sniffer.add(event) : hasPictureData(event);
    if (endpoint.isVideo) this.streams.push(endpoint);
  }
}

const isForeignPcap = ({ place }: PacketReader): boolean =>
  place.recordHeaderBytes !== undefined && !place.linkTypes.some(isUsbmon);

function otherLink(name: string, linkTypes: readonly number[]): Failure {
  const linkType = linkTypes.find((type) => type === USBPCAP || OTHER_USB_LINKS.includes(type)) ?? linkTypes[0];
  const otherUsb = OTHER_USB_LINKS.includes(linkType) ? 'USB in another layout' : 'something other than USB';
  const what = linkType === USBPCAP ? "USB from Windows' USBPcap" : otherUsb;
  return new Failure(
    'unsupported',
    `${name} is a capture of ${what} (link type ${linkType}), and Planescope reads those of Linux's usbmon (220 and 189)`,
    'capture the camera on Linux with "tcpdump -i usbmonN -w FILE", where N is its bus',
  );
}
