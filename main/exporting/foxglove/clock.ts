import type { Source } from '../../sources/source';

const USUAL_FPS = 30;

/**
 * Gives each frame in turn its time in the file, in nanoseconds. A camera's and a recording's start at the time of day,
 * so that they line up with a robot's other logs. They advance as the timestamps do, but never stand or go back.
 */
export function logClock(source: Source, fps = source.info.fps): (index: number, timestamp: number) => bigint {
  let last: { time: bigint; timestamp: number } | undefined;

  function startTime(index: number, timestamp: number): bigint {
    if (source.isLive) return BigInt(Date.now()) * 1_000_000n;
    return source.timeOfDay?.(index) ?? BigInt(Math.max(0, Math.round(1000 * timestamp)));
  }

  return (index, timestamp) => {
    const measured = timestamp - (last?.timestamp ?? 0);
    const microseconds = measured >= 1 ? measured : 1e6 / (fps ?? USUAL_FPS);
    const time = last ? last.time + BigInt(Math.round(1000 * microseconds)) : startTime(index, timestamp);
    last = { time, timestamp };
    return time;
  };
}
