/** A video node as it is listed. */
import type { DeviceEntry } from './source';
import type { UsbDescription, UsbLink, UsbStream } from './usb';

export interface UsbSummary
  extends
    Pick<UsbDescription, 'vendorId' | 'productId' | 'manufacturer' | 'product' | 'serial'>,
    Pick<UsbLink, 'port' | 'speed'> {
  /** Null for a camera that is not UVC. */
  readonly transfer: UsbStream['transfer'] | null;
}

export interface NodeEntry extends DeviceEntry {
  /** The product's own. `card` is the kernel's, which is often that doubled and cut. */
  readonly name: string;
  readonly usb?: UsbSummary;
  /** These three are there if it is in a media graph: its name there, the media node, and that one's sub-devices. */
  readonly entity?: string;
  readonly media?: string;
  readonly subdevices?: readonly { readonly path: string; readonly entity: string; readonly kind: string }[];
}

/** The nodes of a media graph that give no frames. `address` may be a board's, and has no links left in it. */
export function graphNodeKind(address: string): 'media' | 'subdev' | undefined {
  const name = /\/dev\/(media|v4l-subdev)\d+$/.exec(address)?.[1];
  if (!name) return undefined;
  return name === 'media' ? 'media' : 'subdev';
}
