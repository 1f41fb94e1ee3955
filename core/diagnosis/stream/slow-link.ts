/** Frames that a board's driver skipped while its buffers waited for the network. */
import type { StreamFacts } from '../../analysis/stream-tally';
import { byteSize } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import { rateText } from '../../model/source';
import { sentences } from './clues';

const FEWEST_HELD_UP = 5;

const REMEDIES = [
  { text: 'use a smaller size, a lower rate or a compressed format' },
  { text: 'use a faster link, such as a cable in place of Wi-Fi' },
];

function why({ frameBytes, pace }: StreamFacts): string {
  const flow = pace.fps > 0 ? ` It carried about ${byteSize(Math.round(frameBytes * pace.fps))} a second.` : '';
  return `The network was too slow for them, or the board's ssh was, and the camera is not at fault.${flow}`;
}

/** `skipped` says how many. */
export const skippedByLinkFinding = (skipped: string, facts: StreamFacts): Finding =>
  finding('warning', 'dropped-frames', sentences(skipped, why(facts)), {
    cause: 'network',
    remedies: REMEDIES,
    count: facts.missed.network,
  });

/** The few intervals that are left then say nothing of the camera. */
export const isPacedByLink = ({ heldUp, intervals }: StreamFacts): boolean =>
  heldUp >= Math.max(FEWEST_HELD_UP, intervals.length);

/** Some drivers number only the frames that they had a buffer for, so that no gap shows. */
export function slowedByLinkFindings(facts: StreamFacts): Finding[] {
  const { missed, pace } = facts;
  if (missed.network > 0) return [];
  const rate = `Frames come at only ${rateText(pace.fps)} fps, since the driver skips those that it has no buffer for.`;
  return [finding('warning', 'slow-rate', sentences(rate, why(facts)), { cause: 'network', remedies: REMEDIES })];
}
