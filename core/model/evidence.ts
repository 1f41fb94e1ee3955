/** Plain facts about the way that frames came. Recordings carry them, so that they can be judged anywhere. */
import { z } from 'zod';
import { usbCameraSchema } from './usb';

const whole = z.int().nonnegative();

const mode = z.object({ format: z.string(), width: whole, height: whole, fps: z.number().positive().optional() });

const control = z.object({
  id: whole,
  name: z.string(),
  /** Each is absent where the control failed or is no plain number. */
  value: z.number().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  problem: z.string().optional(),
});

/** uvcvideo's, since the stream started. */
const counters = z.object({
  frames: whole,
  packets: whole,
  empty: whole,
  /** Payloads in which the camera set the error bit. Packets lost on the bus are not counted. */
  errors: whole,
  /** Payloads with a header that cannot be right. */
  invalid: whole,
});

export const evidenceSchema = z.object({
  path: z.string(),
  driver: z.string(),
  card: z.string().optional(),
  /** Like `6.12.0`. */
  kernel: z.string(),
  mode: mode.optional(),
  sizeimage: whole.optional(),
  buffers: whole.optional(),
  /** Absent until they have been read. */
  controls: z.array(control).optional(),
  /** uvcvideo's module parameters, as sysfs spells them. */
  parameters: z.record(z.string(), z.string()).optional(),
  /** As it was while the camera streamed, if it did. */
  usb: usbCameraSchema.optional(),
  /** It was in autosuspend until it was opened. */
  wasSuspended: z.boolean().optional(),
  /** These two are absent where they need root. The log has the kernel's lines about the device since it was opened. */
  counters: counters.optional(),
  log: z.array(z.string()).optional(),
});

export type Mode = z.infer<typeof mode>;
export type ControlFact = z.infer<typeof control>;
export type DriverCounters = z.infer<typeof counters>;
export type Evidence = z.infer<typeof evidenceSchema>;

/** A system call that failed. */
export interface Refusal {
  readonly call: string;
  readonly errno: string;
  readonly seconds: number;
}

/** What the driver's own buffers show of the frames that it has not delivered. */
export interface Undelivered {
  /** How many it has begun since the last one delivered. */
  readonly begun: number;
  /** How far they filled the buffers that have never been delivered. */
  readonly sizes: readonly number[];
}

/** A stream that has started and sends nothing, or nothing more. */
export interface Silence {
  readonly seconds: number;
  readonly delivered: number;
  readonly undelivered?: Undelivered;
}
