/** The signal into a TV or HDMI receiver. */
import { noSignalFinding } from '../../../core/diagnosis/reports/granted-mode';
import type { Finding } from '../../../core/model/finding';
import type { Device } from '../../../native/v4l2/device';
import { takeSignal } from '../../../native/v4l2/negotiate';
import { V4L2 } from '../../../native/v4l2/videodev';

export function signalFindings(device: Device): Finding[] {
  const input = device.optional('ENUMINPUT', { index: device.optional('G_INPUT', 0) });
  const isDead = input && input.status & (V4L2.IN_ST_NO_POWER | V4L2.IN_ST_NO_SIGNAL);
  return isDead ? [noSignalFinding(input.name)] : [];
}

/** Takes on the timings of the signal. False while that is not steady. */
export function followSignal(device: Device): boolean {
  if (!device.optional('G_DV_TIMINGS', {})) return true;
  const timings = device.optional('QUERY_DV_TIMINGS', {}, ['ENOLINK', 'ENOLCK', 'ERANGE']);
  if (timings) takeSignal(device, timings);
  return timings !== undefined;
}

/** Empties the queue of events. */
export function takeEvents(device: Device): { changedControls: Set<number>; hasSourceChanged: boolean } {
  const changedControls = new Set<number>();
  let hasSourceChanged = false;
  for (;;) {
    const event = device.optional('DQEVENT', {}, ['ENOENT', 'ENOTTY']);
    if (event?.type === V4L2.EVENT_CTRL) changedControls.add(event.id);
    if (event?.type === V4L2.EVENT_SOURCE_CHANGE) hasSourceChanged = true;
    if (!event?.pending) return { changedControls, hasSourceChanged };
  }
}
