/** Uncompressed modes that USB holds to a low rate. */
import { finding, type Finding } from '../../model/finding';
import type { UsbStream } from '../../model/usb';
import type { Mode } from '../../model/evidence';
import { rateText, sizeText } from '../../model/source';
import { frameBytes, streamBytesPerSecond } from '../../usb/bandwidth';
import { flowText } from '../../usb/names';
import type { Check } from '../check';
import { leastJpegBytes } from './slow-link';
import type { UsbSubject } from './subject';

/** From here up, nobody calls a rate slow. */
const SMOOTH_RATE = 24;

interface Cap {
  readonly slow: Required<Mode>;
  readonly fast: Required<Mode>;
  readonly needed: number;
  readonly carried: number;
}

/** Uncompressed modes that the endpoint holds to a low rate, while a compressed one of that size is faster. */
function capsOf(stream: UsbStream, speed: number | undefined): Cap[] {
  const carried = streamBytesPerSecond(stream, speed) ?? Infinity;
  const modes = stream.formats
    .filter(({ fourcc, offered }) => fourcc && offered !== false)
    .flatMap((format) =>
      format.sizes.map(({ width, height, rates }) => ({
        mode: { format: format.fourcc ?? '', width, height, fps: rates[0] ?? 0 },
        bytes: frameBytes(format, { width, height }),
      })),
    );
  const compressed = modes
    .filter(({ bytes, mode }) => bytes === undefined && leastJpegBytes(mode) * mode.fps < carried)
    .map(({ mode }) => mode);
  compressed.sort((a, b) => Number(b.format === 'MJPG') - Number(a.format === 'MJPG'));
  return modes.flatMap(({ mode: slow, bytes }) => {
    if (!bytes || slow.fps === 0 || slow.fps >= SMOOTH_RATE) return [];
    const fast = compressed.find(
      ({ width, height, fps }) => width === slow.width && height === slow.height && fps > slow.fps,
    );
    return fast && bytes * fast.fps > carried ? [{ slow, fast, needed: bytes * fast.fps, carried }] : [];
  });
}

/** With a mode in use, a capped rate is mentioned only if it is that mode's. */
function capFindings({ description, link, modeInUse: mode }: UsbSubject): Finding[] {
  const caps = description.streams.flatMap((stream) => capsOf(stream, link?.speed ?? description.speed));
  const isCurrent = ({ slow }: Cap): boolean =>
    !mode ||
    (slow.format === mode.format &&
      sizeText(slow) === sizeText(mode) &&
      Math.round(mode.fps ?? slow.fps) >= Math.round(slow.fps));
  const cap = caps
    .filter(isCurrent)
    .sort((a, b) => b.needed - a.needed)
    .at(0);
  if (!cap) return [];
  const { slow, fast, needed, carried } = cap;
  const message =
    `${slow.format.trimEnd()} ${sizeText(slow)} goes no faster than ${rateText(slow.fps)} fps: ` +
    `${rateText(fast.fps)} fps would take ${flowText(needed)}, and the camera's USB endpoint carries ${flowText(carried)}.`;
  const text = `use ${fast.format} ${sizeText(fast)}, which the camera lists at ${rateText(fast.fps)} fps`;
  return [finding('note', 'link-limits-rate', message, { cause: 'usb-bandwidth', remedies: [{ text, mode: fast }] })];
}

export const cappedRateCheck: Check<UsbSubject> = {
  codes: {
    'link-limits-rate':
      'An uncompressed mode is slow because USB carries no more, as with YUYV 1920x1080 at 5 fps. The same size is faster when compressed.',
  },
  run: capFindings,
};
