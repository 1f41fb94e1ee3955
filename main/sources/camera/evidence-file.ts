import type { ControlFact, Evidence } from '../../../core/model/evidence';
import { standardControl } from '../../../core/model/standard-controls';
import type { UsbCamera, UsbDescription } from '../../../core/model/usb';
import { withoutUndefined } from '../../../core/model/reading';
import type { Control, DeviceIdentity, SourceInfo } from '../../../core/model/source';
import { nodeName } from '../../../core/usb/names';
import { withOffered } from '../../../core/usb/offered';
import type { Kernel, Witness } from '../../../native/ffi/kernel';

const LOG_LINES_KEPT = 40;

const numberOrNothing = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);

function factOf({ id, name, value, min, max, problem }: Control): ControlFact {
  const numbers = { value: numberOrNothing(value), min: numberOrNothing(min), max: numberOrNothing(max) };
  return withoutUndefined({ id, name, ...numbers, problem });
}

/** Collects what the system shows of one camera. It judges nothing, and sends nothing to the camera. */
export class EvidenceFile {
  private readonly witness?: Witness;
  private readonly wasSuspended?: boolean;
  private usb?: UsbCamera;
  private offered?: readonly string[];
  private log?: string[];

  /** Make it before the node is opened, which wakes the camera. */
  constructor(kernel: Kernel, path: string) {
    this.witness = kernel.witness?.(path);
    this.usb = this.witness?.usb();
    this.wasSuspended = this.usb && this.usb.link.powerStatus === 'suspended';
  }

  get isUsb(): boolean {
    return this.usb !== undefined;
  }

  get description(): UsbDescription | undefined {
    return this.usbCamera?.description;
  }

  /** The kernel's name for a webcam is doubled and cut short. */
  get productName(): string | undefined {
    return this.usb && nodeName(this.usb);
  }

  get clockHz(): number | undefined {
    const { usb } = this;
    return usb?.description.streams.find((stream) => stream.interface === usb.active?.interface)?.clockHz || undefined;
  }

  metadataNode(): string | undefined {
    return this.witness?.metadataNode();
  }

  noteOffered(fourccs: readonly string[]): void {
    this.offered = fourccs;
  }

  /** The alternate setting and the bus's reservations last only while the stream does. */
  noteBus(): void {
    if (this.usb) this.usb = this.witness?.usb() ?? this.usb;
  }

  /** Whether another device has come up on the camera's port. */
  isPortTakenAgain(): boolean {
    const link = this.usb?.link;
    const address = link && this.witness?.addressAt(link.port);
    return address !== undefined && address !== link?.address;
  }

  /** `info` is absent where the node has no format yet, and `controls` until they have been listed. */
  gather({ path, driver, card, kernel }: DeviceIdentity, info?: SourceInfo, controls?: readonly Control[]): Evidence {
    const { witness, usb, wasSuspended } = this;
    const isUvc = driver === 'uvcvideo';
    const { format, width, height } = info?.claim ?? {};
    return withoutUndefined({
      path,
      driver,
      card,
      kernel,
      mode: format && width && height ? withoutUndefined({ format, width, height, fps: info?.fps }) : undefined,
      sizeimage: info?.sizeimage?.[0],
      buffers: info?.buffers,
      controls: controls?.filter(({ id, problem }) => problem || standardControl(id)).map(factOf),
      parameters: isUvc ? witness?.parameters() : undefined,
      usb: this.usbCamera,
      wasSuspended,
      counters: isUvc && usb ? witness?.counters(usb) : undefined,
      log: this.ownLog(driver),
    });
  }

  close(): void {
    this.witness?.close();
  }

  private get usbCamera(): UsbCamera | undefined {
    const { usb, offered } = this;
    if (!usb?.active || !offered) return usb;
    return { ...usb, description: withOffered(usb.description, usb.active.interface, offered) };
  }

  private ownLog(driver: string): string[] | undefined {
    const lines = this.witness?.newLogLines();
    if (!lines) return this.log;
    const port = this.usb?.link.port;
    // Older kernels name the driver and not the port.
    const isOurs = (line: string): boolean =>
      port ? line.includes(` ${port}:`) || line.startsWith(`${driver}: `) : line.startsWith(driver);
    this.log = [...(this.log ?? []), ...lines.filter(isOurs)].slice(-LOG_LINES_KEPT);
    return this.log;
  }
}
