import { setImmediate as otherWork } from 'node:timers/promises';
import { Timing, type Beat, type Pace } from '../../core/analysis/timing';
import { attempt } from '../../core/model/failure';
import type { StoredSource } from './source';

/** A clock's drift shows only after 10 seconds. */
const MOST_FRAMES = 1800;
const LONGEST_MILLISECONDS = 2000;

/** The timing of a file's first frames. */
export async function pacingOf(source: StoredSource, stop: AbortSignal): Promise<{ beats: Beat[]; pace: Pace }> {
  const timing = new Timing(MOST_FRAMES);
  timing.follow(source.info);
  const deadline = performance.now() + LONGEST_MILLISECONDS;
  let isOver = false;
  for (let index = 0; index < MOST_FRAMES && !isOver && !stop.aborted && performance.now() < deadline; index++) {
    // A frame that cannot be read says so when it is shown.
    await attempt(async () => {
      const delivery = await (source.undecoded ?? source).read(index);
      if (delivery) timing.add(delivery.frame, delivery.arrival);
      else isOver = true;
    });
    await otherWork();
  }
  return { beats: timing.beats, pace: timing.pace() };
}
