/** A busy machine makes the emulated camera truly slow. These tell that from a fault, without asking Planescope. */

/** Planescope warns at 85% of the nominal rate, so it must not at this. */
const KEPT_UP = 0.9;

/** `run` has the milliseconds between the driver's timestamps. */
export const meanInterval = ({ intervals }) => intervals.reduce((a, b) => a + b, 0) / intervals.length;

/** Whether every frame came when it was due. */
export const wasSteady = ({ intervals }, period) => intervals.every((each) => Math.abs(each / period - 1) < 0.1);

/** Of the records that `uvc-cam streams` prints. */
export const keptTime = (streams) => streams.every(({ planned, took }) => planned >= 0.95 * took);

export const parseStreams = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export const faults = (findings) => findings.filter(({ severity }) => severity !== 'note');

/** A slow rate is excused only where the driver's own timestamps show that it was slow. */
export function faultsBeyondStalls(run) {
  const wasSlow = 1000 / meanInterval(run) < KEPT_UP * run.fps;
  return faults(run.findings).filter(({ code }) => !(wasSlow && code === 'slow-rate'));
}
