/** What the checks of a run of pictures are given. The pictures themselves are too large to keep. */
import { rowProfile, type RowProfile } from '../../analysis/row-profile';
import type { Raster } from '../../decode/raster';
import type { Evidence } from '../../model/evidence';
import { hasAllRows, hasSmallIntegers, quickReader } from '../picture/quick-samples';
import { lightMap, type LightMap } from './light-map';

export interface TimedProfile {
  readonly profile: RowProfile;
  /** The frame's, in microseconds. They are all 0 in a file that keeps no times. */
  readonly timestamp: number;
  /** The same picture in finer rows, where its format allows. */
  readonly map?: LightMap;
  /** The picture's, in rows. */
  readonly height?: number;
}

export function timedProfile(raster: Raster, timestamp: number, isMapped = true): TimedProfile | undefined {
  const isQuick = hasSmallIntegers(raster) && hasAllRows(raster);
  const profile = rowProfile(raster, isQuick ? quickReader : undefined);
  return profile && { profile, timestamp, map: isMapped ? lightMap(raster) : undefined, height: raster.reading.height };
}

/** No more than this many profiles are kept. */
export const MOST_PROFILES = 240;
/** Only the newest are judged by their maps. */
export const MOST_MAPS = 24;

/** Without the maps that will not be looked at, which are most of a run's bytes. */
export function lightened(profiles: readonly TimedProfile[]): TimedProfile[] {
  return profiles.map((each, index) => (index < profiles.length - MOST_MAPS ? { ...each, map: undefined } : each));
}

export interface RunSubject {
  readonly frames: number;
  /** How many of the frames were the same as the one before. */
  readonly repeats: number;
  /** Of whole pictures, in the order that they were taken. */
  readonly profiles: readonly TimedProfile[];
  readonly evidence?: Evidence;
  /** Stands in where the frames have no times. */
  readonly fps?: number;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return a.length > 0;
}
