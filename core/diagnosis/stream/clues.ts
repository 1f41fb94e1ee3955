/** Questions that the checks of a stream ask of the evidence. */
import { typedName } from '../../formats/names';
import type { ControlFact, Evidence, Mode } from '../../model/evidence';
import type { UsbAlternate, UsbStream } from '../../model/usb';
import { byteSize, grouped } from '../../common/numbers';
import { rateText, sizeText } from '../../model/source';
import { bytesPerSecond, streamBytesPerSecond } from '../../usb/bandwidth';

export const Quirk = { noFrameId: 16, fixBandwidth: 128 } as const;
const QUIRKS_NOT_SET = 4294967295;

export const isUvc = (evidence?: Evidence): evidence is Evidence => evidence?.driver === 'uvcvideo';

export const isVirtual = (evidence?: Evidence): boolean => evidence?.driver === 'planescope';

/** The virtual camera plays a webcam, faults and all. */
export const isWebcam = (evidence?: Evidence): boolean => isUvc(evidence) || isVirtual(evidence);

export const isLoopback = (evidence?: Evidence): boolean => evidence?.driver === 'v4l2 loopback';

export const controlOf = (evidence: Pick<Evidence, 'controls'> | undefined, id: number): ControlFact | undefined =>
  evidence?.controls?.find((control) => control.id === id);

/** Where the parameter cannot be read, or is gone as Linux says that it will be, the kernel's default holds. */
export function deliversDamaged(evidence: Evidence): boolean {
  const nodrop = evidence.parameters?.nodrop;
  return nodrop === undefined ? hasNewNodrop(evidence) : nodrop !== '0';
}

/** From Linux 6.14, `nodrop` is 1 unless changed, and a change counts at once. */
export function hasNewNodrop({ kernel }: Evidence): boolean {
  const [major, minor] = kernel.split('.').map(Number);
  return major > 6 || (major === 6 && minor >= 14);
}

/** The quirks that have been forced on every camera. */
export function forcedQuirks({ parameters }: Evidence): number {
  const quirks = Number(parameters?.quirks);
  return Number.isInteger(quirks) && quirks > 0 && quirks !== QUIRKS_NOT_SET ? quirks : 0;
}

export function streamOf({ usb }: Evidence): UsbStream | undefined {
  return usb?.description.streams.find((stream) => stream.interface === usb.active?.interface);
}

export function alternateOf(evidence: Evidence): UsbAlternate | undefined {
  return streamOf(evidence)?.alternates.find(({ setting }) => setting === evidence.usb?.active?.setting);
}

/** The picture bytes a second that the stream can carry as it was set up. */
export function capacityOf(evidence: Evidence): number | undefined {
  const stream = streamOf(evidence);
  if (stream?.transfer === 'bulk') return streamBytesPerSecond(stream, evidence.usb?.link.speed);
  const alternate = alternateOf(evidence);
  return alternate && bytesPerSecond(alternate);
}

export const modeText = ({ format, fps, ...size }: Mode): string =>
  `${typedName(format)} ${sizeText(size)}${fps ? ` at ${rateText(fps)} fps` : ''}`;

export const flowText = (bytesEachSecond: number): string => `${byteSize(bytesEachSecond)}/s`;

/** Like "14 of 44 frames (32%, 9.5 a second)". */
export function shareText(count: number, total: number, seconds: number): string {
  const percent = (100 * count) / total;
  const share = `${Number(percent.toPrecision(percent < 1 ? 1 : 2))}%`;
  const rate = seconds > 0 ? `, ${frequencyText(count / seconds)}` : '';
  return `${grouped(count)} of ${grouped(total)} frames (${share}${rate})`;
}

function frequencyText(perSecond: number): string {
  if (perSecond >= 1) return `${Number(perSecond.toPrecision(2))} a second`;
  return `one in ${grouped(Number((1 / perSecond).toPrecision(2)))} s`;
}

/** The kernel's latest line that matches, as a sentence. */
export function quotedLog({ log }: Evidence, pattern: RegExp): string {
  const line = log?.findLast((each) => pattern.test(each));
  return line ? `The kernel logged "${line.replace(/\.$/, '')}".` : '';
}

/** What running as root would add, as a sentence. */
export function rootWouldShow(evidence: Evidence, wanted: 'counters' | 'log'): string {
  if (!isUvc(evidence) || evidence[wanted]) return '';
  return wanted === 'counters'
    ? "As root, the driver's counters would show whether the camera itself reports errors."
    : "As root, the kernel's log would show the camera's answer.";
}

/** Joins sentences, leaving out those that do not apply. */
export const sentences = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');
