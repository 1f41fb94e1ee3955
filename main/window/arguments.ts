/** What each command may be given. Nothing from the page is used before it has passed here. */
import { z } from 'zod';
import { PRESET_USES, type CommandName } from '../../core/bridge/bridge';
import { EXPORT_KINDS } from '../../core/export/encoder';
import { LONGEST_TEXT } from '../../core/files/saved-text';
import { preferencesSchema } from '../../core/bridge/preferences';
import { SLOTS } from '../../core/bridge/ring';
import { changesSchema, count, readingSchema } from '../../core/model/reading-schema';
import { BOARD_ARGUMENTS } from './board-commands';
import { MEASURE_ARGUMENTS } from './measure-commands';
import { PIPELINE_ARGUMENTS } from './pipeline-commands';
import { USB_ARGUMENTS } from './usb-commands';

const name = z.string().max(200);
const path = z.string().max(4096);
const positive = z.number().positive();
const bytes = z.instanceof(Uint8Array);
const none = z.tuple([]);

const plane = z.object({ bytesused: count, dataOffset: count, length: count, payload: count, skipped: count });
const frame = z.object({
  sequence: count,
  timestamp: z.number(),
  flags: count,
  field: count,
  planes: z.array(plane).max(8),
  data: bytes,
  skipped: bytes,
});
const held = z.object({ frame, claim: readingSchema });

const ticket = z.object({
  ring: z.enum(['frames', 'pictures']),
  slot: count.lt(SLOTS),
  stamp: z.int().positive(),
  offset: z.int().nonnegative(),
  length: z.int().nonnegative(),
});

const mode = z.object({
  format: name,
  width: count,
  height: count,
  strides: z.array(count).max(8),
  fps: positive,
  input: count,
  field: count,
  standard: name,
  timings: name,
  crop: z.object({ x: z.int(), y: z.int(), width: count, height: count }),
  buffers: count.max(64),
  configure: z.boolean(),
});

const found = z.object({
  severity: z.enum(['error', 'warning', 'note']),
  code: name,
  message: z.string(),
  confidence: z.enum(['likely', 'possible']).optional(),
  mend: changesSchema.optional(),
});

const exportIntent = z.object({
  kind: z.enum(Object.keys(EXPORT_KINDS)),
  depth: z.literal([8, 16]).optional(),
  plane: count.optional(),
  tight: z.boolean().optional(),
  changes: changesSchema,
  what: z.union([z.object({ first: count, last: count.or(z.literal(Infinity)) }), held]),
});

export const ARGUMENTS: Record<CommandName, z.ZodType<unknown[]>> = {
  ...BOARD_ARGUMENTS,
  ...USB_ARGUMENTS,
  ...PIPELINE_ARGUMENTS,
  ...MEASURE_ARGUMENTS,
  startup: none,
  savePreferences: z.tuple([preferencesSchema.omit({ recordingFolder: true })]),
  addWorkspace: none,
  removeWorkspace: z.tuple([count]),
  devices: none,
  recentFiles: none,
  chooseFiles: none,
  choosePalette: none,
  open: z.tuple([
    z.object({
      paths: z.array(path),
      changes: changesSchema.optional(),
      like: z.string().max(LONGEST_TEXT).optional(),
    }),
  ]),
  opened: none,
  close: none,
  guess: z.tuple([path]),
  secondOpinion: z.tuple([changesSchema, z.array(found).max(200)]),
  pictureFromFile: z.tuple([readingSchema]),
  seek: z.tuple([count, changesSchema, z.boolean().optional()]),
  readRecord: z.tuple([ticket]),
  pacing: none,
  setWatching: z.tuple([z.enum(['frames', 'status', 'nothing'])]),
  setChanges: z.tuple([changesSchema]),
  modes: none,
  setMode: z.tuple([mode.partial()]),
  controls: none,
  setControls: z.tuple([z.record(name, z.string().max(4096))]),
  retryControl: z.tuple([name]),
  resetControls: none,
  presets: none,
  usePreset: z.tuple([name.min(1), z.enum(PRESET_USES)]),
  vouch: z.tuple([z.array(name).max(10_000)]),
  survey: none,
  lastBadFrame: none,
  clearFaults: none,
  doctor: z.tuple([z.boolean()]),
  stopDoctor: none,
  saveDoctorReport: z.tuple([z.boolean()]),
  ioctlLog: none,
  setRecordingOptions: z.tuple([
    z
      .object({
        frames: positive,
        seconds: positive,
        bytes: positive,
        compress: z.boolean(),
        preRoll: positive,
        onError: z.boolean(),
      })
      .partial(),
  ]),
  recordingFolder: z.tuple([z.boolean()]),
  startRecording: none,
  stopRecording: none,
  exportFrames: z.tuple([exportIntent]),
  cancelExport: none,
  copy: z.tuple([bytes.or(z.string())]),
  savePng: z.tuple([bytes]),
  saveReport: z.tuple([z.array(held).max(8), changesSchema, z.array(z.string().max(4096)).max(200)]),
  feedDecoder: z.tuple([count, readingSchema, bytes.nullable()]),
  closeDecoder: z.tuple([count]),
};
