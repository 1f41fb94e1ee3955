/** What is known of a camera's USB side. These are schemas because recordings carry them. Speeds are in Mbit/s. */
import { z } from 'zod';

const whole = z.int().nonnegative();

/** An isochronous alternate setting that carries data. */
const alternate = z.object({
  setting: whole,
  bytesPerInterval: whole,
  intervalsPerSecond: z.number(),
});

const frameSize = z.object({
  index: whole,
  width: whole,
  height: whole,
  /** Frames a second, fastest first. */
  rates: z.array(z.number()),
});

const format = z.object({
  index: whole,
  /** The kind of descriptor that declares it. */
  kind: z.enum(['uncompressed', 'mjpeg', 'frame-based', 'stream-based', 'dv', 'mpeg2-ts', 'h264', 'vp8']).optional(),
  /** V4L2's, where there is one; otherwise the four letters that begin the GUID, or null. */
  fourcc: z.string().nullable(),
  /** As `lsusb` spells it, without braces. MJPEG has none. */
  guid: z.string().nullable(),
  /** Absent for a compressed format. */
  bitsPerPixel: whole.optional(),
  /** Whether V4L2 lists it. Null where no driver could be asked. */
  offered: z.boolean().nullable(),
  sizes: z.array(frameSize),
});

/** A streaming interface. Each has a video node of its own. */
const stream = z.object({
  interface: whole,
  /** The control interface that it belongs to. A colour and infrared camera has two. */
  controlInterface: whole.optional(),
  endpoint: whole,
  transfer: z.enum(['isochronous', 'bulk']),
  /** The rate of PTS and SCR, as the camera declares it. */
  clockHz: whole,
  alternates: z.array(alternate),
  formats: z.array(format),
});

const extensionUnit = z.object({
  id: whole,
  /** Only that interface's video nodes reach the unit. */
  controlInterface: whole.optional(),
  guid: z.string(),
  selectors: z.array(whole),
  /** Of a well-known unit. */
  name: z.string().optional(),
});

/** What a camera's descriptors say. */
const description = z.object({
  /** Four lower-case hex digits each. */
  vendorId: z.string(),
  productId: z.string(),
  manufacturer: z.string().optional(),
  product: z.string().optional(),
  serial: z.string().optional(),
  /** `bcdDevice`, `bcdUSB` and `bcdUVC`, like `2.10`. */
  release: z.string().optional(),
  usbVersion: z.string().optional(),
  uvcVersion: z.string().optional(),
  /** The current that it asks of the bus. */
  milliamps: whole.optional(),
  /** The fastest link that the camera says it can use. */
  capableSpeed: z.number().optional(),
  /** Whether its BOS descriptor was read, without which it may be capable of more. */
  hasBos: z.boolean().optional(),
  /** The link that it was on when it was described, where that is known. */
  speed: z.number().optional(),
  /** Whether that speed was told from its endpoints, which differ with the link. */
  isSpeedInferred: z.boolean().optional(),
  /** Whether some `offered` is only what Linux 7.2's driver would say. */
  isOfferedPresumed: z.boolean().optional(),
  /** In the order of their video nodes. */
  streams: z.array(stream),
  extensionUnits: z.array(extensionUnit),
  /** Set where saved text is known to lack nothing, so that any problems are the camera's. */
  isWhole: z.boolean().optional(),
  /** Where the descriptors are cut or contradict themselves, so that the rest is partial. */
  problems: z.array(z.string()),
});

/** Where a camera is plugged in. */
const link = z.object({
  /** Like `1-4.2`: bus 1, root port 4, hub port 2. */
  port: z.string(),
  bus: whole,
  /** A new one on the same port means that it reconnected. */
  address: whole,
  speed: z.number(),
  /** From the root port outwards. */
  hubs: z.array(z.object({ port: z.string(), name: z.string(), speed: z.number() })),
  /** sysfs's `power/control` and `power/runtime_status`. */
  powerControl: z.string().optional(),
  powerStatus: z.string().optional(),
  /** How often its port, or one on the way to it, cut the power. */
  overCurrents: whole.optional(),
  /** Whether its socket has a USB 3 half too. */
  superSpeedSocket: z.boolean().optional(),
});

/** Bus time that an interface holds for its periodic endpoints. */
const reservation = z.object({
  port: z.string(),
  interface: whole,
  name: z.string(),
  /** The video nodes that it feeds. */
  nodes: z.array(z.string()),
  /** From 0 to 1, of what the bus can reserve. */
  share: z.number(),
});

const bus = z.object({
  bus: whole,
  speed: z.number(),
  /** Like `0000:00:14.0`. The two buses of a USB 3 controller share it. */
  controller: z.string(),
  reservations: z.array(reservation),
});

const streamNodes = z.object({
  interface: whole,
  capture: z.string(),
  metadata: z.string().optional(),
  /** Where one device holds several cameras, like colour and infrared. */
  name: z.string().optional(),
});

/** A camera that is plugged in, as it was at one moment. */
export const usbCameraSchema = z.object({
  description,
  link,
  /** The streaming interface of the video node that was asked about, and its alternate setting. */
  active: z.object({ interface: whole, setting: whole }).optional(),
  /** The video nodes of each stream. A camera that the driver refused has none. */
  nodes: z.array(streamNodes).optional(),
  /** All of the machine's. */
  buses: z.array(bus),
});

export type UsbAlternate = z.infer<typeof alternate>;
export type UsbFormat = z.infer<typeof format>;
export type UsbStream = z.infer<typeof stream>;
export type ExtensionUnit = z.infer<typeof extensionUnit>;
export type UsbDescription = z.infer<typeof description>;
export type UsbLink = z.infer<typeof link>;
export type UsbBus = z.infer<typeof bus>;
export type StreamNodes = z.infer<typeof streamNodes>;
export type UsbCamera = z.infer<typeof usbCameraSchema>;

/** As much as is known of a camera: saved text and bus captures have only a description. */
export type UsbSide = Pick<UsbCamera, 'description'> & Partial<UsbCamera>;
