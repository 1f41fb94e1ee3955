/** Why frames arrive damaged, whether or not the driver hands them on. */
import { damagedCount, type Damage, type StreamFacts } from '../../analysis/stream-tally';
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { counted, grouped } from '../../common/numbers';
import type { Check } from '../check';
import { FIRMWARE } from '../damaged-frames';
import { alternateOf, capacityOf, deliversDamaged, hasNewNodrop, isUvc, isVirtual, isWebcam } from './clues';
import { quotedLog, rootWouldShow, sentences, shareText } from './clues';
import { mendLink, modesWithin, setNodrop, useMode } from './remedies';
import { starvedLink, type Explanation } from './starved-link';
import type { StreamSubject } from './subject';

/** What is known of the damaged frames. Of those that the driver withheld, that may be nothing. */
export type Wreckage = Pick<StreamFacts, 'damage' | 'shortSizes' | 'wholeBytes' | 'frameBytes'>;

const HEADER_BYTES = 12;
const BULK_PACKET_BYTES = 512;
/** Fewer frames cannot show that a fault is confined to the start. */
const FEWEST_FOR_START = 5;
/** The newer wording, and that of the 6.1 and 6.12 series. */
const PAYLOAD_CLAMPED = /Reducing max payload transfer size|max payload transmission size .* exceeds/;
/** Many cameras ask for absurd sizes, and a stream below this share of its endpoint is not harmed by the cut. */
const HARMLESS_SHARE = 0.5;
const BOTH = ['usb-loss', 'camera'] as const;

const LABELS: Record<Damage, string> = {
  empty: 'empty',
  short: 'short',
  flagged: 'flagged by the driver',
  'no-start': "without the JPEG's start",
  'no-end': "without the JPEG's end",
  inside: 'broken inside the JPEG',
};

function linkRemedies(evidence: Evidence, { frameBytes }: Wreckage): Remedy[] {
  if (isVirtual(evidence)) return [{ text: "set the virtual camera's fault to none", controls: { fault: '0' } }];
  const lighter = modesWithin(evidence, (frameBytes * (evidence.mode?.fps ?? 0)) / 2).at(0);
  const easier = lighter
    ? useMode(lighter, 'which loads the link less')
    : { text: 'use a smaller size or a lower rate' };
  return [mendLink(evidence), easier];
}

/** A bulk payload's size is not known, but it is a whole number of packets. */
function isWholePayloads(missing: number, evidence: Evidence): boolean {
  const alternate = alternateOf(evidence);
  if (!alternate) return (missing + HEADER_BYTES) % BULK_PACKET_BYTES === 0;
  return missing % (alternate.bytesPerInterval - HEADER_BYTES) === 0;
}

function explainShort(evidence: Evidence, wreckage: Wreckage, wholeBytes: number): Explanation {
  const { shortSizes } = wreckage;
  const remedies = linkRemedies(evidence, wreckage);
  const missing = shortSizes.map((size) => wholeBytes - size);
  const lastMissing = grouped(missing[missing.length - 1]);
  if (missing.every((bytes) => isWholePayloads(bytes, evidence))) {
    const text = `Each lacks a whole number of USB payloads (the last, ${lastMissing} bytes), so packets are being lost.`;
    return { cause: 'usb-loss', text, remedies };
  }
  const isAlwaysSame = shortSizes.length > 1 && new Set(shortSizes).size === 1;
  const isOverOnePayload = missing[0] > (alternateOf(evidence)?.bytesPerInterval ?? 0);
  if (isUvc(evidence) && isAlwaysSame && isOverOnePayload) {
    const text = `Each stops at the same place, after ${grouped(shortSizes[0])} of ${grouped(wholeBytes)} bytes, which lost packets would not do: the camera ends them early.`;
    return { cause: 'camera', confidence: 'likely', suspects: BOTH, text, remedies: FIRMWARE };
  }
  const text = `The last lacks ${lastMissing} bytes, as happens when packets are lost.`;
  return { cause: 'usb-loss', confidence: 'likely', suspects: BOTH, text, remedies };
}

function explainJpegs(evidence: Evidence, wreckage: Wreckage): Explanation {
  const { damage } = wreckage;
  const cutAtEnd = damage['no-end'] ?? 0;
  if (cutAtEnd > 1 && cutAtEnd === damagedCount(wreckage)) {
    const text = 'Only their ends are missing, whereas lost packets would strike anywhere: the camera ends them early.';
    const smaller = { text: "use a smaller size, in case the frames overflow the camera's buffer" };
    return { cause: 'camera', confidence: 'likely', suspects: BOTH, text, remedies: [smaller, ...FIRMWARE] };
  }
  const text = 'Pieces are missing from them, as happens when packets are lost. A driver does not flag such a JPEG.';
  return { cause: 'usb-loss', confidence: 'likely', text, remedies: linkRemedies(evidence, wreckage) };
}

/** Where sizes say nothing, the driver's counters may. */
function explainByCounters(evidence: Evidence, wreckage: Wreckage): Explanation {
  const { counters } = evidence;
  const lost = {
    cause: 'usb-loss',
    confidence: 'likely',
    suspects: BOTH,
    remedies: linkRemedies(evidence, wreckage),
  } as const;
  if (counters?.errors) {
    const text = `The camera set the error bit in ${counted(counters.errors, 'payload')} (the driver's "errors"), as it does when it could not get its data out in time, or has a fault of its own.`;
    return { ...lost, text };
  }
  if (counters?.invalid)
    return { ...lost, text: `The driver counted ${counted(counters.invalid, 'payload')} with a garbled header.` };
  const isFullSize = wreckage.damage.flagged && wreckage.wholeBytes !== undefined;
  if (counters && isFullSize) {
    // The driver flags a frame for any isochronous packet with a bad status, and counts none of them.
    const orIdle = alternateOf(evidence) ? ', or a packet with no picture data in it failed on the link' : '';
    const text = `No bytes are missing and the camera reported no error, so it sent more than a frame holds${orIdle}.`;
    const remedies = orIdle ? [...FIRMWARE, mendLink(evidence)] : FIRMWARE;
    return { cause: 'camera', confidence: 'likely', suspects: BOTH, text, remedies };
  }
  const text = counters
    ? 'The camera reported no error, so packets were lost or it sent frames of the wrong size.'
    : sentences('Packets were lost, or the camera sent faulty frames.', rootWouldShow(evidence, 'counters'));
  return { ...lost, text };
}

function explainClamped(evidence: Evidence, wreckage: Wreckage): Explanation | undefined {
  const logged = quotedLog(evidence, PAYLOAD_CLAMPED);
  const need = wreckage.frameBytes * (evidence.mode?.fps ?? 0);
  const hasRoom = need > 0 && need < HARMLESS_SHARE * (capacityOf(evidence) ?? 0);
  if (!logged || hasRoom) return undefined;
  const text = `The camera asked for more bandwidth than its endpoint has, and the driver gave it what there is. ${logged}`;
  const remedies = linkRemedies(evidence, wreckage).toReversed();
  return { cause: 'usb-bandwidth', confidence: 'likely', text, remedies };
}

export function explainDamage(evidence: Evidence | undefined, wreckage: Wreckage): Explanation {
  if (!evidence) return { text: '' };
  if (!isWebcam(evidence)) {
    const text = `The cause is not known: ${evidence.driver} gives no reason.`;
    return {
      text: sentences(text, quotedLog(evidence, /./)),
      remedies: [{ text: 'read "dmesg", and check the cable' }],
    };
  }
  const { damage, shortSizes, wholeBytes, frameBytes } = wreckage;
  const starved = starvedLink(evidence, frameBytes);
  if (starved) return { ...starved, confidence: 'likely' };
  const clamped = explainClamped(evidence, wreckage);
  if (clamped) return clamped;
  if (shortSizes.length > 0 && wholeBytes !== undefined) return explainShort(evidence, wreckage, wholeBytes);
  if (damage['no-start'] || damage['no-end'] || damage.inside) return explainJpegs(evidence, wreckage);
  return explainByCounters(evidence, wreckage);
}

/** Many sound webcams start in the middle of a frame. */
export const isStartUpHiccup = (facts: StreamFacts, evidence?: Evidence): boolean =>
  isUvc(evidence) && facts.isOnlyAtStart && facts.frames >= FEWEST_FOR_START;

function nodropAdvice(evidence: Evidence | undefined, facts: StreamFacts): Pick<Explanation, 'text' | 'remedies'> {
  const { short, flagged } = facts.damage;
  if (!isUvc(evidence) || !deliversDamaged(evidence) || !(short || flagged)) return { text: '' };
  // Linux says that the parameter will go.
  if (evidence.parameters && !('nodrop' in evidence.parameters)) return { text: '' };
  const since = hasNewNodrop(evidence) ? ', as it is by default from Linux 6.14' : '';
  return {
    text: `They are delivered because nodrop is 1${since}, so a program that ignores the error flag shows glitches.`,
    remedies: [setNodrop(evidence, 0, 'to have the driver hide them from such programs')],
  };
}

function damageFindings({ facts, evidence }: StreamSubject): Finding[] {
  const count = damagedCount(facts);
  if (count === 0) return [];
  if (isStartUpHiccup(facts, evidence))
    return [finding('note', 'damaged-frames', 'Only the first frame is damaged, as it often is when a webcam starts.')];
  const kinds = Object.entries(facts.damage).map(([kind, each]) => `${grouped(each)} ${LABELS[kind as Damage]}`);
  const judged = Math.max(count, facts.frames - (facts.unjudged ?? 0));
  const summary = `${shareText(count, judged, (facts.seconds * judged) / Math.max(1, facts.frames))} arrived damaged: ${kinds.join(', ')}.`;
  const { text, remedies = [], ...verdict } = explainDamage(evidence, facts);
  const nodrop = nodropAdvice(evidence, facts);
  return [
    finding('error', 'damaged-frames', sentences(summary, text, nodrop.text), {
      ...verdict,
      remedies: [...remedies, ...(nodrop.remedies ?? [])],
      count,
    }),
  ];
}

export const damageCheck: Check<StreamSubject> = {
  codes: {
    'damaged-frames':
      "Frames arrived empty, short, flagged or as broken JPEGs. Their sizes and the driver's counters tell lost USB packets from a faulty camera.",
  },
  run: damageFindings,
};
