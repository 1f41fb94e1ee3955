/** Why a stream that has started sends no frame, or no more. */
import { wholeBytesOf } from '../../analysis/stream-tally';
import { finding, type Finding } from '../../model/finding';
import type { Evidence, Silence } from '../../model/evidence';
import { counted, grouped } from '../../common/numbers';
import {
  deliversDamaged,
  forcedQuirks,
  hasNewNodrop,
  isLoopback,
  isUvc,
  Quirk,
  quotedLog,
  rootWouldShow,
  sentences,
} from '../stream/clues';
import { explainDamage } from '../stream/damage';
import { addQuirk, forbidSleep, mendLink, REPLUG, showDamaged } from '../stream/remedies';
import type { Explanation } from '../stream/starved-link';

/** The sizes are where the buffers' bytes stop being 0, and a whole frame may end in a few. */
const MAY_BE_ZEROS = 16;
const LINK_ERROR = /Non-zero status|Failed to resubmit|disconnect|reset \S+ USB device/;
const CHECK_SIGNAL = { text: 'check the signal into a capture device, any trigger mode, and any privacy switch' };

function countersText({ counters }: Evidence): string {
  if (!counters) return '';
  return `The driver's counters have ${counted(counters.frames, 'frame')} in ${counted(counters.packets, 'packet')}.`;
}

function allWithheld(evidence: Evidence, begun: number, sizes: readonly number[]): Explanation {
  const nodrop = deliversDamaged(evidence) ? 'nodrop was 0 when the camera was plugged in' : 'nodrop is 0';
  const fact = `The camera did send about ${grouped(begun)} frames, but all were damaged, and uvcvideo withholds those because ${nodrop}.`;
  const wholeBytes = evidence.mode && wholeBytesOf(evidence.mode);
  const { sizeimage } = evidence;
  if (wholeBytes && sizeimage && sizeimage !== wholeBytes) {
    const why = `The camera declares frames of ${grouped(sizeimage)} bytes where this mode has ${grouped(wholeBytes)}, and the driver takes any other size for damage.`;
    return { cause: 'camera', confidence: 'likely', text: sentences(fact, why), remedies: [showDamaged(evidence)] };
  }
  const shortSizes = sizes.filter((size) => size < (wholeBytes ?? 0) - MAY_BE_ZEROS);
  const areMostShort = 2 * shortSizes.length > sizes.length;
  const damage = areMostShort ? { short: shortSizes.length } : { flagged: sizes.length };
  const wreckage = { damage, shortSizes: areMostShort ? shortSizes : [], wholeBytes, frameBytes: wholeBytes ?? 0 };
  const { text, remedies = [], ...verdict } = explainDamage(evidence, wreckage);
  return {
    ...verdict,
    text: sentences(fact, countersText(evidence), text),
    remedies: [showDamaged(evidence), ...remedies],
  };
}

/** A driver that withholds nothing still waits for a frame's first byte. */
function allEmpty(evidence: Evidence, begun: number): Explanation {
  const fact = `The camera began about ${grouped(begun)} frames, and sent no picture data in any.`;
  return {
    cause: 'camera',
    confidence: 'likely',
    text: sentences(fact, countersText(evidence)),
    remedies: [CHECK_SIGNAL, REPLUG],
  };
}

function oneFrameOnly(evidence: Evidence): Explanation {
  const isTried = (forcedQuirks(evidence) & Quirk.noFrameId) !== 0;
  const quirk = isTried
    ? []
    : [addQuirk(evidence, Quirk.noFrameId, 'so that the driver parts frames by their end marks')];
  return {
    cause: 'camera',
    confidence: 'likely',
    text: 'The driver saw one frame begin and never another: the camera does not toggle the frame ID (FID) in its payloads, or has stopped.',
    remedies: [...quirk, REPLUG],
  };
}

function explainWebcam(evidence: Evidence, { delivered, undelivered }: Silence): Explanation {
  const begun = undelivered?.begun ?? 0;
  if (begun > 1 && hasNewNodrop(evidence) && deliversDamaged(evidence)) return allEmpty(evidence, begun);
  if (undelivered && begun > 1) return allWithheld(evidence, begun, undelivered.sizes);
  const logged = quotedLog(evidence, LINK_ERROR);
  if (logged) return { cause: 'usb-link', confidence: 'likely', text: logged, remedies: [mendLink(evidence), REPLUG] };
  if (delivered + begun === 1) return oneFrameOnly(evidence);
  const text =
    delivered === 0
      ? 'The camera accepted the mode and then sent nothing: no frame has even begun in the buffers.'
      : 'The camera has stopped sending: no further frame has come into the buffers.';
  return {
    cause: 'camera',
    confidence: 'likely',
    suspects: ['camera', 'usb-link'],
    text: sentences(text, countersText(evidence), rootWouldShow(evidence, 'log')),
    remedies: [REPLUG, CHECK_SIGNAL, ...forbidSleep(evidence)],
  };
}

function explainSilence(evidence: Evidence, silence: Silence): Explanation {
  if (isUvc(evidence)) return explainWebcam(evidence, silence);
  if (isLoopback(evidence))
    return {
      text: 'Nothing is writing to this loopback device.',
      remedies: [{ text: 'start the program that feeds it' }],
    };
  const remedies = [{ text: 'check the signal, the cable and any trigger mode, or try a smaller size' }];
  return { text: quotedLog(evidence, /./), remedies };
}

export function silenceFinding(silence: Silence, evidence: Evidence): Finding {
  const { seconds, delivered } = silence;
  const fact =
    delivered === 0
      ? `${evidence.path} started streaming but has sent no frame for ${seconds} seconds.`
      : `${evidence.path} delivered ${counted(delivered, 'frame')}, and then no frame for ${seconds} seconds.`;
  const { text, ...verdict } = explainSilence(evidence, silence);
  return finding('error', 'no-frames', sentences(fact, text), verdict);
}

/** For a pipe or a network sender, of which nothing more is known. */
export const quietSenderFinding = (seconds: number): Finding =>
  finding('warning', 'no-frames', `No frame has come for ${seconds} seconds.`);
