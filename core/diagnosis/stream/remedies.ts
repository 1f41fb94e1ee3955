/** The remedies that several findings share. */
import type { Remedy } from '../../model/finding';
import { typedName } from '../../formats/names';
import type { Evidence, Mode } from '../../model/evidence';
import { controlName } from '../../model/standard-controls';
import { rateText, sizeText } from '../../model/source';
import { frameBytes } from '../../usb/bandwidth';
import { forcedQuirks, hasNewNodrop, isUvc, modeText, streamOf } from './clues';

const PARAMETERS = '/sys/module/uvcvideo/parameters';
/** A recording's evidence is anybody's text, so only what looks like this goes into a command. */
const PLAIN_DEVICE = /^(ssh:\/\/\w[\w.@:-]*)?\/dev\/[\w/.:-]+$/;
const PLAIN_PORT = /^\d+-[\d.]+$/;

/** `purpose` follows the settings, like "to hold the rate". */
export function setControls({ path }: Pick<Evidence, 'path'>, values: Record<string, number>, purpose: string): Remedy {
  const pairs = Object.entries(values).map(([name, value]) => [controlName(name), String(value)]);
  const settings = pairs.map((pair) => pair.join('='));
  return {
    text: `set ${settings.join(' and ')} ${purpose}`,
    controls: Object.fromEntries(pairs),
    ...(PLAIN_DEVICE.test(path) && { command: `planescope controls ${path} ${settings.join(' ')}` }),
  };
}

export function useMode(mode: Mode, why: string): Remedy {
  const rate = mode.fps ? ` --fps ${rateText(mode.fps)}` : '';
  const flags = `--format ${typedName(mode.format)} --size ${sizeText(mode)}${rate}`;
  return { text: `use ${modeText(mode)} (${flags}), ${why}`, mode };
}

export function setNodrop(evidence: Evidence, value: 0 | 1, purpose: string): Remedy {
  const replug = hasNewNodrop(evidence) ? '' : ' and replug the camera';
  return { text: `set nodrop=${value}${replug}, ${purpose}`, command: `echo ${value} | sudo tee ${PARAMETERS}/nodrop` };
}

export const showDamaged = (evidence: Evidence): Remedy =>
  setNodrop(
    evidence,
    1,
    'so that the driver delivers damaged frames and their sizes tell lost packets from a faulty camera',
  );

export function addQuirk(evidence: Evidence, quirk: number, purpose: string): Remedy {
  const quirks = forcedQuirks(evidence) | quirk;
  return {
    text: `set uvcvideo's quirks=${quirks} and replug the camera, ${purpose} (it replaces the quirks of every camera plugged in afterwards)`,
    command: `echo ${quirks} | sudo tee ${PARAMETERS}/quirks`,
  };
}

export function mendLink({ usb }: Evidence): Remedy {
  const hub = usb?.link.hubs.at(-1);
  const where = hub
    ? `plug it straight into the computer instead of the hub at port ${hub.port}`
    : 'try another socket';
  return { text: `use a shorter cable, and ${where}` };
}

export const REPLUG: Remedy = { text: 'unplug the camera and plug it in again, which restarts its firmware' };

/** None unless it had been asleep. Nearly every camera sleeps, so this is never the first remedy. */
export function forbidSleep({ usb, wasSuspended }: Evidence): Remedy[] {
  if (!wasSuspended || !usb || !PLAIN_PORT.test(usb.link.port)) return [];
  return [
    {
      text: 'if this happens only after it has been idle, forbid autosuspend, since it was asleep until it was opened',
      command: `echo on | sudo tee /sys/bus/usb/devices/${usb.link.port}/power/control`,
    },
  ];
}

/** The uncompressed modes of the present format that need at most so many bytes a second, heaviest first. */
export function modesWithin(evidence: Evidence, budget: number): Mode[] {
  const format = streamOf(evidence)?.formats.find(({ fourcc }) => fourcc === evidence.mode?.format);
  if (!isUvc(evidence) || !format?.fourcc) return [];
  const { fourcc } = format;
  const costed = format.sizes.flatMap(({ width, height, rates }) =>
    rates.map((fps) => ({
      mode: { format: fourcc, width, height, fps },
      cost: fps * (frameBytes(format, { width, height }) ?? Infinity),
    })),
  );
  const fitting = costed.filter(({ cost }) => cost <= budget);
  return fitting.sort((a, b) => b.cost - a.cost).map(({ mode }) => mode);
}
