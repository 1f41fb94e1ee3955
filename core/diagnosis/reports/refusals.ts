/** Why a USB camera refused a mode or a start, or left the bus. */
import { finding, type Finding } from '../../model/finding';
import type { Evidence, Refusal } from '../../model/evidence';
import { counted } from '../../common/numbers';
import { isUvc, quotedLog, rootWouldShow, sentences, streamOf } from '../stream/clues';
import { forbidSleep, mendLink, REPLUG } from '../stream/remedies';
import type { Explanation } from '../stream/starved-link';

/** The request is a number in Linux 6.1, and a name like GET_CUR in 7.2. */
const NEGOTIATION_FAILED = /Failed to (set|query \(\w+\)) UVC (probe|commit) control/;
const OUT_OF_ENDPOINTS = /Not enough host controller resources/;
const NEGOTIATES = /VIDIOC_(S_FMT|S_PARM|STREAMON)/;
const DEFAULT_TIMEOUT_MILLISECONDS = 5000;

/** How the kernel's log spells the errors of a USB transfer. */
const Logged = { stall: '-32', timeout: '-110', garbled: ['-71', '-84', '-62'] };

const OTHER_MODES = { text: 'run "planescope doctor" to see whether it takes other modes' };
const POWERED_HUB = { text: 'use a powered hub, in case the socket gives too little current' };

function explainNegotiation({ call, errno, seconds }: Refusal, evidence: Evidence): Explanation {
  const line = evidence.log?.findLast((each) => NEGOTIATION_FAILED.test(each));
  const status = line && / : (-?\d+)/.exec(line)?.[1];
  const logged = sentences(quotedLog(evidence, NEGOTIATION_FAILED), rootWouldShow(evidence, 'log'));
  const step = call === 'VIDIOC_STREAMON' ? 'commit the mode' : 'probe the mode';
  const timeout = (Number(evidence.parameters?.timeout) || DEFAULT_TIMEOUT_MILLISECONDS) / 1000;
  const sleep = forbidSleep(evidence);
  if (errno === 'EPROTO' || (status && Logged.garbled.includes(status))) {
    const text = sentences(`The request to ${step} was garbled on the USB link.`, logged);
    return {
      cause: 'usb-link',
      confidence: 'likely',
      text,
      remedies: [REPLUG, mendLink(evidence), POWERED_HUB, ...sleep],
    };
  }
  if (status === Logged.timeout || (!status && seconds >= 0.9 * timeout)) {
    const text = sentences(
      `The camera gave no answer in ${timeout} seconds to the request to ${step}: its firmware has hung, or the link is bad.`,
      logged,
    );
    const remedies = [REPLUG, mendLink(evidence), ...sleep];
    return { cause: 'camera', confidence: 'likely', suspects: ['camera', 'usb-link'], text, remedies };
  }
  const remedies = [REPLUG, OTHER_MODES, ...sleep];
  if (status) {
    const answer = status === Logged.stall ? 'refused' : 'gave a wrong answer to';
    return { cause: 'camera', text: sentences(`The camera ${answer} the request to ${step}.`, logged), remedies };
  }
  if (evidence.log && call === 'VIDIOC_STREAMON') {
    const text = 'The camera took the mode, but asked for more bandwidth than any of its alternate settings has.';
    return { cause: 'camera', confidence: 'likely', text, remedies: [OTHER_MODES] };
  }
  const text = sentences(`The request to ${step} failed at once: the camera refused it, or the link is bad.`, logged);
  return { cause: 'camera', confidence: 'likely', suspects: ['camera', 'usb-link'], text, remedies };
}

function explainRefusal(refusal: Refusal, evidence: Evidence): Explanation | undefined {
  const { call, errno } = refusal;
  if (!NEGOTIATES.test(call)) return undefined;
  if (errno === 'EIO') return explainNegotiation(refusal, evidence);
  // Newer drivers pass this one error of a probe on, where older ones make it EIO.
  if (call !== 'VIDIOC_STREAMON') return errno === 'EPROTO' ? explainNegotiation(refusal, evidence) : undefined;
  const remedies = [REPLUG, OTHER_MODES, ...forbidSleep(evidence)];
  if (errno === 'EPIPE')
    return {
      cause: 'camera',
      text: 'The camera refused the alternate setting that carries the video (a USB stall).',
      remedies,
    };
  if (errno === 'ETIMEDOUT') {
    const text = 'The camera did not answer the request for its alternate setting.';
    return { cause: 'camera', confidence: 'likely', suspects: ['camera', 'usb-link'], text, remedies };
  }
  if (errno === 'EPROTO' || errno === 'EILSEQ') {
    const text = 'The request for its alternate setting was garbled on the USB link.';
    return { cause: 'usb-link', confidence: 'likely', text, remedies: [mendLink(evidence), POWERED_HUB, REPLUG] };
  }
  const exhausted = errno === 'ENOMEM' && quotedLog(evidence, OUT_OF_ENDPOINTS);
  if (exhausted) {
    const text = `Memory is not what is short: the USB controller has no room for another endpoint. ${exhausted}`;
    const fewer = { text: 'unplug other USB devices and hubs, or move the camera to another USB controller' };
    return { cause: 'host', text, remedies: [fewer] };
  }
  if (errno === 'ENOMEM' && streamOf(evidence)?.transfer === 'bulk') {
    const text =
      'The buffers were granted, so memory is not what is short: this is what the driver says when a bulk camera asks for payloads of 0 bytes.';
    return { cause: 'camera', confidence: 'likely', text, remedies };
  }
  return undefined;
}

/** Undefined where the refusal has no meaning of its own on uvcvideo. */
export function refusalFinding(refusal: Refusal, evidence: Evidence): Finding | undefined {
  const explained = isUvc(evidence) ? explainRefusal(refusal, evidence) : undefined;
  if (!explained) return undefined;
  const { text, ...verdict } = explained;
  const what = refusal.call === 'VIDIOC_STREAMON' ? 'start' : 'take the mode';
  const message = `${evidence.path} would not ${what} (${refusal.call}: ${refusal.errno}). ${text}`;
  return finding('error', 'device-error', message, verdict);
}

/** `isBack` says that a device has appeared on the same port again. */
export function vanishedFinding(evidence: Evidence, isBack: boolean): Finding {
  const { path, usb } = evidence;
  const overCurrents = usb?.link.overCurrents;
  const errors = quotedLog(evidence, /(error|status \(|\(|: )\s?-(71|84|62)\b|over-current/);
  const message = sentences(
    `${path} was unplugged or disconnected.`,
    isBack && `It came back on port ${usb?.link.port} at once, so it dropped off the bus by itself.`,
    errors,
    !!overCurrents && `Its port has reported too much current ${counted(overCurrents, 'time')}.`,
    !isBack && !errors && 'If nobody pulled it out, its cable or its power failed.',
  );
  const again = isBack ? [] : [{ text: 'plug the camera in again' }];
  return finding('error', 'unplugged', message, {
    cause: 'usb-link',
    confidence: isBack || errors ? 'likely' : 'possible',
    remedies: [...again, POWERED_HUB, mendLink(evidence)],
  });
}
