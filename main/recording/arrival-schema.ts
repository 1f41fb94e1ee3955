/** Reads a frame's `Arrival` from its `/frame` message. */
import { z } from 'zod';
import { PAYLOAD_FAULT_KINDS } from '../../core/model/arrival';

const number = z.number();
const whole = z.int().nonnegative();

export const arrivalSchema = z.object({
  dequeuedAt: number.optional(),
  wasLate: z.boolean().optional(),
  wasHeldUp: z.boolean().optional(),
  lacksBytes: z.boolean().optional(),
  clock: z
    .object({
      pts: number.optional(),
      scr: number.optional(),
      hostTime: number.optional(),
      promptest: z.object({ scr: number, hostTime: number }).optional(),
    })
    .optional(),
  metadata: z
    .object({ format: z.string(), data: z.string().transform((text): Uint8Array => Buffer.from(text, 'base64')) })
    .optional(),
  payloadFaults: z
    .array(
      z.object({
        kind: z.enum(PAYLOAD_FAULT_KINDS),
        offset: whole.optional(),
        length: whole.optional(),
        errno: whole.optional(),
      }),
    )
    .optional(),
});
