/** A picture's brightness from top to bottom, from a few thousand samples whatever its size. */
import { levelsFor } from '../decode/plain';
import type { Component } from '../formats/format';
import { channelsOf, type Raster } from '../decode/raster';
import { sampleReader } from '../decode/samples';

export const PROFILE_ROWS = 48;
/** Side by side, so that what spans the width can be told from what moves across a part of it. */
export const PROFILE_ZONES = 7;
const SAMPLES_PER_CELL = 8;

/** Cell `row * PROFILE_ZONES + zone` runs from 0 for black to 1 for white. */
export type RowProfile = Float32Array;

type Reader = (x: number, y: number) => number | undefined;

function plainReader(raster: Raster, component: Component): Reader {
  const read = sampleReader(raster);
  return (x, y) => read(component, x, y);
}

/** Undefined for a picture that is too small, has parts missing, or has no channel for brightness. */
export function rowProfile(raster: Raster, readerOf = plainReader): RowProfile | undefined {
  const names = raster.format.model === 'hsv' ? ['V'] : ['Y', 'G', 'Gr'];
  const channel = channelsOf(raster).find(({ name }) => names.includes(name));
  if (!channel || channel.height < PROFILE_ROWS || raster.picture.missing?.length) return undefined;
  const { component, left, top, across, down, width, height } = channel;
  const { zero, span } = levelsFor(raster, component);
  const read = readerOf(raster, component);
  const profile = new Float32Array(PROFILE_ROWS * PROFILE_ZONES);
  for (let cell = 0; cell < profile.length; cell++) {
    const row = Math.floor(cell / PROFILE_ZONES);
    const zone = cell % PROFILE_ZONES;
    let total = 0;
    for (let index = 0; index < SAMPLES_PER_CELL; index++) {
      // Along the cell's diagonal.
      const along = (index + 0.5) / SAMPLES_PER_CELL;
      const x = Math.floor(((zone + along) * width) / PROFILE_ZONES);
      const y = Math.floor(((row + along) * height) / PROFILE_ROWS);
      const sample = read(left + x * across, top + y * down);
      if (sample === undefined || !Number.isFinite(sample)) return undefined;
      total += sample;
    }
    profile[cell] = (total / SAMPLES_PER_CELL - zero) / span;
  }
  return profile;
}
