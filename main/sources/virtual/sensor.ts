/** How the virtual camera exposes a frame, given its light and its controls. Times are in microseconds. */
import type { Lighting } from '../../../core/patterns/lighting';
import type { VirtualFault } from '../../../core/patterns/virtual-faults';
import { Id, type Controls } from './controls';

/** The exposure that gives a right picture. Daylight's fits the fastest rate. */
const DAYLIGHT_NEED = 4000;
const NEEDS: Partial<Record<VirtualFault, number>> = { 'dim-light': 100_000, flicker: 12_000 };
/** Lamps on 50 Hz mains pulse a hundred times a second. */
const LAMP_PULSE = 10_000;
/** The pulse that each value of power_line_frequency expects. */
const EXPECTED_PULSES = [0, 1e6 / 100, 1e6 / 120];
const EXPOSURE_UNIT = 100;
const MOST_AUTOMATIC_GAIN = 2;
const GAIN_PER_STEP = 0.04;
const READOUT_SHARE = 0.9;
const LONGEST_READOUT = 30_000;
const FAINTEST_RIPPLE = 0.002;

export interface Exposure {
  /** Until the next frame. */
  readonly interval: number;
  readonly lighting: Lighting;
}

function automaticTime(controls: Controls, need: number, period: number): number {
  const time = controls.get(Id.dynamicFramerate) ? need : Math.min(need, period);
  const pulse = EXPECTED_PULSES[controls.get(Id.powerLineFrequency)];
  return pulse && time >= pulse ? pulse * Math.floor(time / pulse + 1e-9) : time;
}

/** An exposure of whole pulses gives every row the same light. */
function rippleOf(time: number, period: number, start: number): Lighting['ripple'] {
  const angle = (Math.PI * time) / LAMP_PULSE;
  const depth = Math.abs(Math.sin(angle) / angle);
  const readout = Math.min(READOUT_SHARE * period, LONGEST_READOUT);
  return depth < FAINTEST_RIPPLE ? undefined : { depth, bands: readout / LAMP_PULSE, phase: (start / LAMP_PULSE) % 1 };
}

/** `start` counts from the stream's first frame. */
export function expose(controls: Controls, period: number, start: number): Exposure {
  const { fault, isExposureManual } = controls;
  const need = (fault && NEEDS[fault]) ?? DAYLIGHT_NEED;
  const time = isExposureManual ? controls.get(Id.exposureTime) * EXPOSURE_UNIT : automaticTime(controls, need, period);
  const level = isExposureManual ? time / need : Math.min(1, (MOST_AUTOMATIC_GAIN * time) / need);
  const lighting = {
    gain: level * (1 + GAIN_PER_STEP * controls.get(Id.gain)),
    offset: controls.get(Id.brightness) / 255,
    ripple: fault === 'flicker' ? rippleOf(time, period, start) : undefined,
  };
  return { interval: Math.max(period, time), lighting };
}
