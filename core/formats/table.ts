/** The one format table. A new ordinary format is one row in a file under rows/. */
import { recent } from '../common/memo';
import { Failure } from '../model/failure';
import { coded, type LazyRow } from './define';
import { describedFormat } from './described/build';
import { isDescription, parseDescription } from './described/description';
import type { Format, RawFormat } from './format';
import { BUS_PREFIX, busFormat } from './media-bus';
import { BAYER_FORMATS } from './rows/bayer';
import { CODED_FORMATS } from './rows/coded';
import { FFMPEG_ROWS } from './rows/foreign';
import { GREY_FORMATS } from './rows/grey';
import { MACHINE_VISION_ROWS } from './rows/machine-vision';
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

const FOREIGN_ROWS: readonly LazyRow[] = [...FFMPEG_ROWS, ...MACHINE_VISION_ROWS];

/** The layouts that V4L2 lacks and that go by a name. Any other goes by its description. */
export const FOREIGN_IDS: readonly string[] = FOREIGN_ROWS.map(([id]) => id);

const makers = new Map<string, () => RawFormat>(FOREIGN_ROWS);
const byId = new Map(FORMATS.map((format) => [format.id, format]));
const described = recent<RawFormat>(64);

/** Undefined for a fourcc that merely has a comma in it, or for a damaged recording's text. */
function findDescribed(id: string): RawFormat | undefined {
  try {
    return described(id, () => describedFormat(parseDescription(id)));
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

export function findFormat(id: string): Format | undefined {
  if (id.startsWith(BUS_PREFIX)) return busFormat(id);
  if (isDescription(id)) return findDescribed(id);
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
