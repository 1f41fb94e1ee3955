/** Why the sequence numbers skip frames. */
import { damagedCount, type StreamFacts } from '../../analysis/stream-tally';
import { finding, type Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { counted } from '../../common/numbers';
import type { Check } from '../check';
import { deliversDamaged, hasNewNodrop, isLoopback, isUvc, quotedLog, sentences, shareText } from './clues';
import { explainDamage, isStartUpHiccup } from './damage';
import { showDamaged } from './remedies';
import { skippedByLinkFinding } from './slow-link';
import type { StreamSubject } from './subject';

const MOST_BUFFERS = 32;
const FEWEST_FOR_PATTERN = 4;

function missedText(count: number, { frames, missed, seconds }: StreamFacts): string {
  const sent = frames + missed.late + missed.network + missed.queued + missed.unknown;
  return `The sequence numbers skip ${shareText(count, sent, seconds)}.`;
}

function lateFinding(facts: StreamFacts, evidence?: Evidence): Finding {
  const count = facts.missed.late;
  const why =
    'Every buffer was full at the time: Planescope had not read them in time, and the camera is not at fault.';
  const more =
    (evidence?.buffers ?? 0) < MOST_BUFFERS ? [{ text: `ask for more buffers, with --buffers ${MOST_BUFFERS}` }] : [];
  const remedies = [...more, { text: 'close other busy programs, or use a smaller size or a lower rate' }];
  return finding('warning', 'dropped-frames', sentences(missedText(count, facts), why), {
    cause: 'host',
    remedies,
    count,
  });
}

const NEWER_KERNEL = 'use a kernel with the uvcvideo fix of 2026, "Fix sequence number when no EOF"';

function doubledFinding(): Finding {
  const message =
    "The sequence numbers rise by 2 for each frame, in one frame's time. An older uvcvideo counts a frame twice when the camera does not mark its end (EOF). Planescope allows for that, but other programs will report half of the frames as dropped. A camera that ran at twice the rate set, and lost every second frame, would look the same.";
  return finding('note', 'sequence-doubled', message, {
    cause: 'driver',
    confidence: 'likely',
    remedies: [{ text: NEWER_KERNEL }],
  });
}

/** The driver has seen enough errors to account for the missing numbers, and has withheld the frames that had them. */
const hasWithheldHalf = (facts: StreamFacts, evidence: Evidence): boolean =>
  !deliversDamaged(evidence) && (evidence.counters?.errors ?? 0) >= facts.frames - 1;

function withheldHalfFinding(evidence: Evidence): Finding {
  const message =
    'Every second sequence number is missing, though frames come at the rate set, and the camera has reported as many errors. It may be running faster than it was told to, with half of its frames damaged and withheld.';
  const suspects = ['usb-loss', 'camera', 'driver'] as const;
  return finding('warning', 'dropped-frames', message, { suspects, remedies: [showDamaged(evidence)] });
}

function numberingFindings(facts: StreamFacts, evidence?: Evidence): Finding[] {
  if (facts.numbering !== 'doubled' || facts.frames < FEWEST_FOR_PATTERN) return [];
  const isUnexplained = evidence && facts.missed.queued === 0 && hasWithheldHalf(facts, evidence);
  return [isUnexplained ? withheldHalfFinding(evidence) : doubledFinding()];
}

/** Below two thirds of the nominal rate, the times cannot tell double counting from loss. */
const mayBeDoubled = (facts: StreamFacts): boolean =>
  facts.numbering === 'open' && facts.frames >= FEWEST_FOR_PATTERN && facts.missed.queued === facts.frames - 1;

function everyOtherFinding(facts: StreamFacts, evidence: Evidence): Finding {
  const count = facts.missed.queued;
  const why =
    'Exactly every second number is missing. Either those frames were damaged or lost, or the camera is slow and does not mark the ends of its frames (EOF), which makes an older uvcvideo count each twice.';
  const remedies = [
    { text: 'add light or shorten the exposure: if the rate comes back and the numbers still skip, no frame is lost' },
    ...(deliversDamaged(evidence) ? [] : [showDamaged(evidence)]),
    { text: NEWER_KERNEL },
  ];
  const suspects = ['usb-loss', 'camera', 'driver'] as const;
  return finding('warning', 'dropped-frames', sentences(missedText(count, facts), why), { suspects, remedies, count });
}

function webcamFinding(facts: StreamFacts, evidence: Evidence): Finding {
  const count = facts.missed.queued;
  if (isStartUpHiccup(facts, evidence))
    return finding(
      'note',
      'dropped-frames',
      `${counted(count, 'frame')} went missing as the stream started, as is common.`,
    );
  // The error bit is evidence of real damage.
  if (mayBeDoubled(facts) && !evidence.counters?.errors) return everyOtherFinding(facts, evidence);
  const skipped = missedText(count, facts);
  const { text, remedies = [], ...verdict } = explainDamage(evidence, facts);
  if (!deliversDamaged(evidence)) {
    const why =
      'Buffers were waiting, so those frames arrived damaged, and uvcvideo withheld them because nodrop is 0.';
    const more = { ...verdict, remedies: [...remedies, showDamaged(evidence)], count };
    return finding('error', 'dropped-frames', sentences(skipped, why, text), more);
  }
  const mayBeStale = !hasNewNodrop(evidence) && damagedCount(facts) === 0;
  const why = mayBeStale
    ? 'Buffers were waiting, so those frames were lost whole, or withheld as damaged: nodrop is 1, but that counts only from the next time the camera is plugged in.'
    : 'Buffers were waiting and nodrop is 1, so none of their data arrived.';
  const replug = mayBeStale ? [{ text: 'replug the camera, if nodrop was set after it was plugged in' }] : [];
  return finding('error', 'dropped-frames', sentences(skipped, why, text), {
    ...verdict,
    remedies: [...remedies, ...replug],
    count,
  });
}

function driverFinding(facts: StreamFacts, evidence?: Evidence): Finding {
  const count = facts.missed.queued;
  const skipped = missedText(count, facts);
  if (isLoopback(evidence)) {
    const why = 'A loopback device overwrites frames that were not read in time, whatever buffers are waiting.';
    return finding('warning', 'dropped-frames', sentences(skipped, why), {
      cause: 'host',
      confidence: 'likely',
      count,
    });
  }
  const why = 'Buffers were waiting, so the driver or its hardware dropped them.';
  return finding('warning', 'dropped-frames', sentences(skipped, why, evidence && quotedLog(evidence, /./)), {
    cause: 'driver',
    confidence: 'likely',
    remedies: [{ text: 'read "dmesg" for receiver errors, and try a lower rate' }],
    count,
  });
}

function unexplainedFinding({ missed, frames }: StreamFacts): Finding {
  const message = `The sequence numbers skip ${counted(missed.unknown, 'frame')} among ${frames} delivered. Nothing tells whether the driver had buffers for them, so the cause is not known.`;
  return finding('warning', 'dropped-frames', message, { count: missed.unknown });
}

function gapFindings({ facts, evidence }: StreamSubject): Finding[] {
  const { late, network, queued, unknown } = facts.missed;
  const findings = [];
  if (queued > 0) findings.push(isUvc(evidence) ? webcamFinding(facts, evidence) : driverFinding(facts, evidence));
  if (network > 0) findings.push(skippedByLinkFinding(missedText(network, facts), facts));
  if (late > 0) findings.push(lateFinding(facts, evidence));
  if (unknown > 0) findings.push(unexplainedFinding(facts));
  return [...findings, ...numberingFindings(facts, evidence)];
}

export const gapsCheck: Check<StreamSubject> = {
  codes: {
    'dropped-frames':
      "The sequence numbers skip. If every buffer was full, this computer was late, or a board's network too slow; if buffers were waiting, the frames were lost on their way or withheld by the driver.",
    'sequence-doubled':
      "A webcam's sequence numbers rise by 2 with no frame lost. Before a fix of 2026, uvcvideo counts a frame twice if the camera does not mark its end.",
  },
  run: gapFindings,
};
