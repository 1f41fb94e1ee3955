/** What a bus capture shows of one frame's payloads, and whose fault that is. */
import { finding, type Finding, type Remedy } from '../../model/finding';
import type { Arrival, PayloadFault } from '../../model/arrival';
import { counted, grouped, sum } from '../../common/numbers';
import type { Check } from '../check';
import { FIRMWARE } from '../damaged-frames';

const MEND_LINK: Remedy[] = [
  { text: 'use a shorter cable, and no hub' },
  { text: 'use a smaller size or a lower rate' },
];

const BOTH = ['usb-loss', 'camera'] as const;
const LINK = { cause: 'usb-loss', remedies: MEND_LINK } as const;
const LIKELY_LINK = { ...LINK, confidence: 'likely', suspects: BOTH } as const;
const LIKELY_CAMERA = { cause: 'camera', confidence: 'likely', suspects: BOTH, remedies: FIRMWARE } as const;

const Errno = { missed: 18, stalled: 32, overrun: 70, underrun: 63, babble: 75 };
const ERRNOS: Readonly<Partial<Record<number, string>>> = {
  [Errno.missed]: 'EXDEV: the controller missed its turn',
  [Errno.stalled]: 'EPIPE: the camera stalled',
  62: 'ETIME: no answer',
  [Errno.underrun]: 'ENOSR: the controller could not read memory in time',
  [Errno.overrun]: 'ECOMM: the controller could not write to memory in time',
  71: 'EPROTO: a garbled answer, or none',
  [Errno.babble]: 'EOVERFLOW: more data than a packet may hold',
  84: 'EILSEQ: a wrong checksum',
  110: 'ETIMEDOUT: no answer',
};

export const errnoText = (errno: number): string => ERRNOS[errno] ?? `status -${errno}`;

type Faults = readonly PayloadFault[];

function placeText([{ offset }, ...others]: Faults): string {
  if (offset === undefined) return '';
  return others.length > 0 ? `, the first at byte ${grouped(offset)}` : ` at byte ${grouped(offset)}`;
}

function busError(faults: Faults): Finding {
  const { errno } = faults[0];
  const why = errno === undefined ? '' : ` (${errnoText(errno)})`;
  const message = `${counted(faults.length, 'packet')} failed on the bus${placeText(faults)}${why}.`;
  if (errno === Errno.stalled || errno === Errno.babble)
    return finding('error', 'payload-bus-error', message, LIKELY_CAMERA);
  const mayBeHost = errno === Errno.missed || errno === Errno.overrun || errno === Errno.underrun;
  if (!mayBeHost) return finding('error', 'payload-bus-error', message, LINK);
  const remedies = [...MEND_LINK, { text: 'move the camera to another controller, or close busy programs' }];
  return finding('error', 'payload-bus-error', message, {
    cause: 'usb-loss',
    suspects: ['usb-loss', 'host'],
    remedies,
  });
}

function lost(faults: Faults): Finding {
  const { offset, length } = faults[0];
  const amount = length === undefined ? '' : `, ${counted(length, 'byte')}`;
  if (offset !== undefined) {
    const message = `The payload that should end the frame never came: it is missing from byte ${grouped(offset)}${amount}.`;
    return finding('error', 'payload-lost', message, LINK);
  }
  if (length !== undefined) {
    const message = `Payloads were lost${amount} in all. No packet has a bad status, so the capture cannot show where.`;
    return finding('error', 'payload-lost', message, LINK);
  }
  const message =
    'A piece of the JPEG is missing or wrong, as happens when a payload is lost. No packet has a bad status.';
  return finding('error', 'payload-lost', message, LIKELY_LINK);
}

function short([{ offset = 0, length }]: Faults): Finding {
  const lack =
    length === undefined
      ? 'before its picture is whole'
      : `${counted(length, 'byte')} early, which is no whole number of payloads`;
  const message = `The camera ended the frame after ${counted(offset, 'byte')}, ${lack}. No packet has a bad status.`;
  return finding('error', 'frame-ended-early', message, LIKELY_CAMERA);
}

function cut(faults: Faults): Finding {
  const bytes = sum(faults.map(({ length = 0 }) => length));
  const lack =
    bytes > 0
      ? `${counted(bytes, 'byte')} of this frame, which are shown as zeros`
      : 'events in or just before this frame';
  const message = `The capture lacks ${lack}. That is no fault of the camera or the link.`;
  return finding('warning', 'payload-not-captured', message, { cause: 'host' });
}

const EXPLAINERS: Record<PayloadFault['kind'], (faults: Faults) => Finding> = {
  'bus-error': busError,
  lost,
  short,
  cut,
  'error-bit': (faults) => {
    const message = `The camera set the error bit in ${counted(faults.length, 'payload')}${placeText(faults)}, as it does when it could not get its data out in time, or has a fault of its own.`;
    return finding('error', 'payload-error-bit', message, LIKELY_LINK);
  },
  'bad-header': (faults) => {
    const message = `${counted(faults.length, 'payload')} had a header that cannot be right${placeText(faults)}, and went unused.`;
    return finding('error', 'payload-bad-header', message, LIKELY_CAMERA);
  },
  overflow: ([{ offset = 0 }]) => {
    const message = `The camera sent more than the ${counted(offset, 'byte')} that a frame holds.`;
    return finding('error', 'frame-overflow', message, LIKELY_CAMERA);
  },
  'same-fid': () => {
    const message =
      'The frame has the frame bit (FID) of the one before, so uvcvideo would skip it: a whole frame between them was lost, or the camera failed to toggle the bit.';
    return finding('error', 'payload-same-fid', message, { suspects: BOTH, remedies: MEND_LINK });
  },
};

/** One for each kind of fault. None for a frame that is not from a bus capture. */
function payloadFindings(arrival: Arrival): Finding[] {
  const faults = arrival.payloadFaults ?? [];
  const kinds = new Set(faults.map(({ kind }) => kind));
  return [...kinds].map((kind) => EXPLAINERS[kind](faults.filter((fault) => fault.kind === kind)));
}

export const payloadsCheck: Check<Arrival> = {
  codes: {
    'payload-bus-error': 'A USB packet has a bad status, such as `EPROTO` or `EXDEV`.',
    'payload-lost': 'The frame lacks whole payloads, or its JPEG lacks a piece, although no packet has a bad status.',
    'payload-error-bit': "The camera set the error bit in a payload's header.",
    'payload-bad-header': "A payload's header is shorter than 2 bytes, or longer than the payload.",
    'payload-same-fid':
      'The frame ID bit (FID) did not toggle after the frame before, so uvcvideo would skip this one.',
    'frame-ended-early': 'The camera ended the frame too soon, by an amount that lost payloads cannot explain.',
    'frame-overflow': 'The camera sent more data than a frame holds.',
    'payload-not-captured':
      'The host had the data, but the capture lacks it. The camera and the link are not at fault.',
  },
  run: payloadFindings,
};
