/** A transport stream's time: 33 bits that wrap, and that not every picture has. */
import type { PesHead } from './pes';

export const CLOCK_HZ = 90_000;
const CLOCK_WRAP = 2 ** 33;

type Stamps = NonNullable<PesHead['stamps']>;

export interface Clock {
  /** Those of the last frame that had any. */
  readonly stamps?: Stamps;
  /** How many frames have come since. Negative before the first that has any. */
  readonly since: number;
  /** The ticks of a frame, between the last two that had stamps. */
  readonly period?: number;
}

const nearestTurn = (ticks: number, near = ticks): number =>
  ticks + CLOCK_WRAP * Math.round((near - ticks) / CLOCK_WRAP);

/** The clock at the next frame. */
export function advanced(clock: Clock, own: Stamps | undefined): Clock {
  const since = clock.since + 1;
  if (!own) return { ...clock, since };
  const pts = nearestTurn(own.pts, clock.stamps?.pts);
  const dts = nearestTurn(own.dts, pts);
  const period = clock.stamps && since > 0 ? Math.max(0, dts - clock.stamps.dts) / since : clock.period;
  return { stamps: { pts, dts }, since: 0, period };
}

export const secondsOf = ({ stamps, since, period = 0 }: Clock): number =>
  ((stamps?.pts ?? 0) + since * period) / CLOCK_HZ;
