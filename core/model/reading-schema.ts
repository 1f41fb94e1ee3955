/** Checks readings that come from outside: from the page, a recording or the settings. */
import { z } from 'zod';
import { BAYER_ORDERS } from '../formats/format';
import {
  ALPHA_MODES,
  BAYER_VIEWS,
  COLORMAPS,
  FIELD_VIEWS,
  LONGEST_FORMAT_NAME,
  type Reading,
  type ReadingChanges,
} from './reading';

export const count = z.number().int().nonnegative();
const gain = z.number().positive();
const matrixRow = z.tuple([z.number(), z.number(), z.number()]);

const changes = z
  .object({
    format: z.string().max(LONGEST_FORMAT_NAME),
    formatName: z.string().max(LONGEST_FORMAT_NAME),
    width: count,
    height: count,
    strides: z.array(count).max(8),
    offsets: z.array(count).max(8),
    paddedHeight: count,
    frameBytes: count,
    skip: count,
    shift: count,
    swapBytes: z.boolean(),
    field: count,
    fieldView: z.enum(FIELD_VIEWS),
    colorspace: count,
    xferFunc: count,
    ycbcrEnc: count,
    quantization: count,
    hsvEnc: count,
    alpha: z.enum(ALPHA_MODES),
    toSrgb: z.boolean(),
    bayerView: z.enum(BAYER_VIEWS),
    bayerOrder: z.enum(BAYER_ORDERS),
    blackLevel: count,
    whiteLevel: count.positive(),
    develop: z.boolean(),
    whiteBalance: z.tuple([gain, gain]),
    colorMatrix: z.tuple([matrixRow, matrixRow, matrixRow]),
    gamma: gain,
    stretch: z.union([z.enum(['auto', 'off']), z.tuple([z.number(), z.number()]).refine(([low, high]) => low < high)]),
    colormap: z.enum(COLORMAPS),
    palette: z.array(count).max(256),
    part: z.string().max(16),
    ajpgQuality: count,
    ajpgSubsampling: z.enum(['444', '420']),
  } satisfies Record<keyof Reading, unknown>)
  .partial();

export const changesSchema: z.ZodType<ReadingChanges> = changes;
export const readingSchema: z.ZodType<Reading> = changes.required({ format: true, width: true, height: true });
