/** The one format table. A new ordinary format is one row in a file under rows/. */
import { coded, type LazyRow } from './define';
import type { Format, RawFormat } from './format';
import { BUS_PREFIX, busFormat } from './media-bus';
import { BAYER_FORMATS } from './rows/bayer';
import { CODED_FORMATS } from './rows/coded';
import { FFMPEG_ROWS } from './rows/foreign';
import { GREY_FORMATS } from './rows/grey';
import { REARRANGED_FORMATS } from './rows/rearranged';
import { RGB_FORMATS } from './rows/rgb';
import { YCBCR_FORMATS } from './rows/ycbcr';

export const FAMILIES: Readonly<Record<string, readonly Format[]>> = {
  "Y'CbCr": YCBCR_FORMATS,
  'RGB, HSV and indexed': RGB_FORMATS,
  'Grey and depth': GREY_FORMATS,
  Bayer: BAYER_FORMATS,
  'Tiled and reordered': REARRANGED_FORMATS,
  Compressed: CODED_FORMATS,
};

/** Every fourcc that V4L2 names. */
export const FORMATS: readonly Format[] = Object.values(FAMILIES).flat();

const FOREIGN_ROWS: readonly LazyRow[] = [...FFMPEG_ROWS];

/** The layouts that V4L2 lacks and ffmpeg names. */
export const FFMPEG_IDS: readonly string[] = FOREIGN_ROWS.map(([id]) => id);

const makers = new Map<string, () => RawFormat>(FOREIGN_ROWS);
const byId = new Map(FORMATS.map((format) => [format.id, format]));

export function findFormat(id: string): Format | undefined {
  if (id.startsWith(BUS_PREFIX)) return busFormat(id);
  const made = byId.has(id) ? undefined : makers.get(id)?.();
  if (made) byId.set(id, made);
  return byId.get(id);
}

/** A driver may send a fourcc that no header names. It can still be captured, recorded and seen as bytes. */
export const formatOf = (id: string): Format =>
  findFormat(id) ??
  coded(id, 'unknown', 'none', 'bytes', {
    note: 'V4L2 does not name this format. Try reading it as one that it does.',
  });
