/** A mode that needs more than its USB endpoint was set up to carry. */
import type { Finding, Remedy } from '../../model/finding';
import { formatOf } from '../../formats/table';
import type { Evidence } from '../../model/evidence';
import { grouped } from '../../common/numbers';
import { Speed, speedText, streamBytesPerSecond } from '../../usb/bandwidth';
import { alternateOf, capacityOf, flowText, forcedQuirks, Quirk, streamOf } from './clues';
import { addQuirk, modesWithin, useMode } from './remedies';

/** Why something happened, and what to do. The text is whole sentences. */
export type Explanation = Pick<Finding, 'cause' | 'suspects' | 'confidence' | 'remedies'> & { readonly text: string };

const CROWDED_SHARE = 0.5;

function lighterModes(evidence: Evidence, capacity: number): Remedy[] {
  const fitting = modesWithin(evidence, capacity);
  const asFast = fitting.find(({ fps = 0 }) => fps >= (evidence.mode?.fps ?? 0));
  const best = asFast ?? fitting.at(0);
  return best ? [useMode(best, 'which fits')] : [{ text: 'use a smaller size or a lower rate' }];
}

/** Undefined where the link has room, or where that cannot be told. */
export function starvedLink(evidence: Evidence, frameBytes: number): Explanation | undefined {
  const { mode, usb } = evidence;
  const stream = streamOf(evidence);
  const capacity = capacityOf(evidence);
  if (!mode?.fps || !usb || !stream || capacity === undefined) return undefined;
  const need = frameBytes * mode.fps;
  if (need <= capacity) return undefined;

  const { speed } = usb.link;
  const alternate = alternateOf(evidence);
  const pipe = alternate
    ? `alternate setting ${alternate.setting} (${grouped(alternate.bytesPerInterval)} bytes a packet)`
    : `a ${speedText(speed)} link`;
  const sums = `This mode needs ${flowText(need)} of USB bandwidth, and ${pipe} carries ${flowText(capacity)}.`;
  const lighter = lighterModes(evidence, capacity);

  const hasRoomierSetting = alternate && (streamBytesPerSecond(stream, speed) ?? 0) > capacity;
  if (hasRoomierSetting) {
    const isForced = (forcedQuirks(evidence) & Quirk.fixBandwidth) !== 0;
    const canOverride = formatOf(mode.format).kind === 'raw' && !isForced;
    const override = canOverride
      ? [addQuirk(evidence, Quirk.fixBandwidth, 'so that the driver works out the need')]
      : [];
    const who = isForced ? 'The setting follows from quirks=128.' : 'The camera asked for too small a setting.';
    return { cause: 'usb-bandwidth', text: `${sums} ${who}`, remedies: [...lighter, ...override] };
  }

  // A camera that lists a mode which its whole link cannot carry was made for a faster one.
  const isLinkSlow = speed < (usb.description.capableSpeed ?? Speed.super);
  if (!isLinkSlow) return { cause: 'usb-bandwidth', text: sums, remedies: lighter };
  const faster = {
    text: `use a ${speed < Speed.high ? 'USB 2 or 3' : 'USB 3'} socket and cable, with no slower hub between`,
  };
  return {
    cause: 'usb-link',
    confidence: usb.description.capableSpeed ? undefined : 'likely',
    text: `${sums} The link came up at only ${speedText(speed)}.`,
    remedies: [faster, ...lighter],
  };
}

/** A mode that fits, but takes so much of the link that a slow rate need not be the camera's own. */
export function crowdedLink(evidence: Evidence, frameBytes: number): Explanation | undefined {
  const stream = streamOf(evidence);
  const most = stream && streamBytesPerSecond(stream, evidence.usb?.link.speed);
  const share = most ? (frameBytes * (evidence.mode?.fps ?? 0)) / most : 0;
  if (share < CROWDED_SHARE) return undefined;
  return {
    suspects: ['camera', 'usb-bandwidth', 'host'],
    text: `This mode takes ${Math.round(100 * share)}% of what the link can carry, so the camera may set this rate itself, or a busy bus or computer may hold it back.`,
    remedies: [
      { text: 'use a compressed format, a smaller size or a lower rate' },
      { text: 'try it alone on its controller, with this computer idle' },
    ],
  };
}
