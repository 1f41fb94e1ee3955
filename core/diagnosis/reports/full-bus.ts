/** A start that was refused for lack of USB bandwidth: who holds the bus, and what would fit. */
import { finding, type Finding, type Remedy } from '../../model/finding';
import { formatOf } from '../../formats/table';
import type { Evidence, Mode, Refusal } from '../../model/evidence';
import type { UsbBus } from '../../model/usb';
import { sum } from '../../common/numbers';
import { busShare, slotsPerSecond } from '../../usb/bandwidth';
import { forcedQuirks, modeText, Quirk, sentences, streamOf } from '../stream/clues';
import { addQuirk, useMode } from '../stream/remedies';

type Reservation = UsbBus['reservations'][number];

/** Keyboards and the like hold less than this. */
const NOTABLE_SHARE = 0.02;
const HEADER_BYTES = 12;
const LEAST_FORCED_PAYLOAD = 1024;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

const holderName = ({ name, nodes, port }: Reservation): string => `${name} (${nodes[0] ?? `port ${port}`})`;

function moveRemedy({ usb }: Evidence, own: UsbBus | undefined, holders: readonly Reservation[]): Remedy {
  const others = new Set(usb?.buses.map(({ controller }) => controller).filter((name) => name !== own?.controller));
  const which = holders.length > 0 ? `this camera or ${holderName(holders[0])}` : 'this camera';
  if (others.size > 0)
    return { text: `move ${which} to a socket of another USB controller (${[...others].join(', ')})` };
  return {
    text: `move ${which} to another USB controller${usb ? ', such as an add-in card, since this computer has only one' : ''}`,
  };
}

/** With quirks=128 the driver asks for what an uncompressed mode needs, whatever the camera wants. */
function overrideRemedy(evidence: Evidence, held: number): Remedy[] {
  const { mode, sizeimage, usb } = evidence;
  if (!mode?.fps || !sizeimage || !usb || forcedQuirks(evidence) & Quirk.fixBandwidth) return [];
  if (formatOf(mode.format).kind !== 'raw') return [];
  const need = (sizeimage * (Math.floor(mode.fps) + 1)) / slotsPerSecond(usb.link.speed) + HEADER_BYTES;
  const payload = Math.max(LEAST_FORCED_PAYLOAD, need);
  const settings = streamOf(evidence)?.alternates.filter(({ bytesPerInterval }) => bytesPerInterval >= payload) ?? [];
  const fits = settings.some((setting) => held + busShare(setting, usb.link.speed) <= 1);
  return fits ? [addQuirk(evidence, Quirk.fixBandwidth, 'so that the driver reserves only what this mode needs')] : [];
}

function appetiteText(evidence: Evidence): string {
  if (!evidence.mode || formatOf(evidence.mode.format).kind === 'raw') return '';
  const quirk =
    forcedQuirks(evidence) & Quirk.fixBandwidth ? ', and quirks=128 does nothing for a compressed format' : '';
  return `The camera decides how much to reserve, however small its compressed frames are${quirk}.`;
}

/** `fitting` are the modes that were tried and did start, if any were tried. */
export function fullBusFinding({ call, errno }: Refusal, evidence: Evidence, fitting?: readonly Mode[]): Finding {
  const { usb, mode, path } = evidence;
  const bus = usb?.buses.find((each) => each.bus === usb.link.bus);
  const reservations = bus?.reservations ?? [];
  const holders = reservations.filter(({ share }) => share >= NOTABLE_SHARE).sort((a, b) => b.share - a.share);
  const shares = holders.map((holder) => `${holderName(holder)} holds ${percent(holder.share)}`);
  const message = sentences(
    `There is not enough USB bandwidth for ${mode ? modeText(mode) : 'this mode'} on ${path} (${call}: ${errno}).`,
    bus &&
      (shares.length > 0
        ? `Of what bus ${bus.bus} can reserve, ${shares.join(', and ')}.`
        : `Nothing else holds much of bus ${bus.bus}, so the controller or a hub sets the limit.`),
    appetiteText(evidence),
    fitting?.length === 0 && 'No lighter mode that was tried would start either.',
  );
  const stop = holders.length > 0 ? [{ text: `stop ${holderName(holders[0])}, or give it a lighter mode` }] : [];
  const remedies = [
    ...(fitting ?? []).map((each) => useMode(each, 'which was tried and starts')),
    moveRemedy(evidence, bus, holders),
    ...stop,
    ...overrideRemedy(evidence, sum(reservations.map(({ share }) => share))),
  ];
  return finding('error', 'device-error', message, { cause: 'usb-bandwidth', remedies });
}
