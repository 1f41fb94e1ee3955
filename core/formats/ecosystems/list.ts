/** Every ecosystem's names, each table built when it is first searched. */
import { ANDROID } from './android';
import { APPLE } from './apple';
import { DRM, LIBCAMERA } from './drm';
import type { Ecosystem, Entry } from './ecosystem';
import { FFMPEG } from './ffmpeg';
import { GENICAM } from './genicam';
import { GSTREAMER } from './gstreamer';
import { WINDOWS } from './windows';

/** Of two that spell a name alike, the earlier has it. V4L2 comes before them all. */
export const ECOSYSTEMS: readonly Ecosystem[] = [FFMPEG, GSTREAMER, LIBCAMERA, GENICAM, DRM, ANDROID, APPLE, WINDOWS];

/** One spelling of one entry. */
export interface Spelling {
  readonly name: string;
  readonly entry: Entry;
  readonly ecosystem: Ecosystem;
}

const tables = new Map<Ecosystem, Spelling[]>();

export function spellingsIn(ecosystem: Ecosystem): readonly Spelling[] {
  if (!tables.has(ecosystem)) {
    const spellings = ecosystem.entries().flatMap((entry) => entry.names.map((name) => ({ name, entry, ecosystem })));
    tables.set(ecosystem, spellings);
  }
  return tables.get(ecosystem)!;
}

export const allSpellings = (): Spelling[] => ECOSYSTEMS.flatMap(spellingsIn);

const indexes = new Map<Ecosystem, Map<string, Spelling[]>>();

function indexOf(ecosystem: Ecosystem): Map<string, Spelling[]> {
  if (!indexes.has(ecosystem)) {
    const index = new Map<string, Spelling[]>();
    for (const spelling of spellingsIn(ecosystem)) {
      const lower = spelling.name.toLowerCase();
      index.set(lower, [...(index.get(lower) ?? []), spelling]);
    }
    indexes.set(ecosystem, index);
  }
  return indexes.get(ecosystem)!;
}

/** Whatever their case. */
export const spellingsOf = (name: string, among: readonly Ecosystem[] = ECOSYSTEMS): Spelling[] =>
  among.flatMap((ecosystem) => indexOf(ecosystem).get(name.toLowerCase()) ?? []);

/** The names with more than one meaning, so that the others need no search of every table. A test keeps it whole. */
export const CONTESTED = /^(ayuv|xyuv|(rgb|bgr)(8|16|32)|nv20|v308|y(uv)?444|y416|rgbp|bgrh|ba12|rg16)$/i;

/** A bare number is a media-bus code or a fourcc, and never one of an ecosystem's small constants. */
export const standsAlone = ({ name, entry }: Spelling): boolean => !entry.needsPrefix && !/^\d+$/.test(name);

export const prefixed = ({ name, ecosystem }: Spelling): string => `${ecosystem.prefixes[0]}:${name}`;
