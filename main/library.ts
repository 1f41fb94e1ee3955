/** What scripts may import from the package. docs/library.md describes it. */
import { probe as probeRaster, type Probe } from '../core/analysis/probe';
import { rasterOf } from '../core/decode/raster';
import { render } from '../core/decode/render';
import type { Picture } from '../core/decode/picture';
import { changesNamed, withNamedPadding } from '../core/model/reading-names';
import { bareFrame, type Frame } from '../core/model/frame';
import { withoutUndefined, type Reading, type ReadingChanges } from '../core/model/reading';
import { measuring } from './measuring/measure-pictures';
import { onePicture, walkFrames } from './sources/walk';
import { heldFrames } from './sources/held-frames';
import { openSource } from './sources/open';

export { formatFacts, listFormats, type FormatFacts, type NameRow } from '../core/formats/catalogue';
export type { BarsResult } from '../core/measure/bars/result';
export type { ChartResult } from '../core/measure/chart/result';
export type { Defects } from '../core/measure/defects/result';
export type { Noise } from '../core/measure/noise/result';
export type { Shading } from '../core/measure/shading/result';
export type { Transfer } from '../core/measure/transfer/result';
export type { FlickerResult } from '../core/measure/flicker/result';
export type { FocusResult } from '../core/measure/focus/measurement';
export type { SharpnessResult } from '../core/measure/sharpness/result';
export { Failure, type Problem } from '../core/model/failure';
export type { Frame, Picture, Probe, Reading };

/** 8-bit RGBA in tight rows. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
}

const NEVER = new AbortController().signal;

/** What the reading gives outright wins over what its format's name implies. */
function named<T extends ReadingChanges>(reading: T): T {
  if (!reading.format) return reading;
  const implied = changesNamed(reading.format);
  const whole = withNamedPadding({ ...implied, ...withoutUndefined(reading), format: implied.format });
  return withoutUndefined({ ...whole, formatName: undefined }) as T;
}

/** The samples of one frame, decoded if its format is compressed. `format` takes any name that `--format` does. */
export async function decode(frame: Frame | Uint8Array, reading: Reading): Promise<Picture> {
  const source = heldFrames([{ frame: frame instanceof Uint8Array ? bareFrame(frame) : frame, claim: named(reading) }]);
  const { picture } = await onePicture(source, 0, {}, NEVER);
  return { ...picture, data: Uint8Array.from(picture.data) };
}

export function toRgba(picture: Picture): Image {
  const { width, height, data } = render(rasterOf(picture));
  return { width, height, data: data.slice() };
}

export const probe = (picture: Picture, x: number, y: number): Probe => probeRaster(rasterOf(picture), x, y);

/** The frames of a recording or a file, each with its reading. `changes` says what a file with no header holds. */
export async function* readFrames(
  path: string,
  changes: ReadingChanges = {},
): AsyncGenerator<{ frame: Frame; reading: Reading }> {
  const opened = await openSource({ paths: [path], changes: named(changes) });
  try {
    for await (const item of walkFrames(opened.source, {
      range: { first: 0, last: Infinity },
      changes: opened.changes,
      decodes: false,
      stop: NEVER,
    })) {
      if (!item.frame) throw item.failure;
      yield {
        frame: { ...item.frame, data: Uint8Array.from(item.frame.data), skipped: Uint8Array.from(item.frame.skipped) },
        reading: item.reading,
      };
    }
  } finally {
    opened.source.close();
  }
}

export const measureBars = measuring(() => import('../core/measure/bars/measurement'));
export const measureChart = measuring(() => import('../core/measure/chart/measurement'));
export const measureNoise = measuring(() => import('../core/measure/noise/measurement'));
export const measureDefects = measuring(() => import('../core/measure/defects/measurement'));
export const measureShading = measuring(() => import('../core/measure/shading/measurement'));
export const measureTransfer = measuring(() => import('../core/measure/transfer/measurement'));
export const measureSharpness = measuring(() => import('../core/measure/sharpness/measurement'));
export const measureFocus = measuring(() => import('../core/measure/focus/measurement'));
export const measureFlicker = measuring(() => import('../core/measure/flicker/measurement'));
