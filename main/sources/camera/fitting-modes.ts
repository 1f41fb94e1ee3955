/**
 * Finds modes that fit beside whatever holds a USB bus. The camera alone decides what it reserves, and V4L2 does not
 * say, so the only way to know is to start each one.
 */
import type { Mode } from '../../../core/model/evidence';
import { sizeText, type FormatModes } from '../../../core/model/source';
import type { Device } from '../../../native/v4l2/device';
import { errnoOf } from '../../../native/ffi/kernel';
import { formatsOf } from '../../../native/v4l2/modes';
import { currentMode, requestMode } from '../../../native/v4l2/negotiate';
import { startStream } from '../../../native/v4l2/stream';

const MOST_TRIALS = 16;
const MOST_OFFERED = 3;

const areaOf = ({ width, height }: Mode): number => width * height;

/** Lightest first. */
function candidatesOf({ fourcc, sizes }: FormatModes, wanted: Mode): { atWantedRate: Mode[]; atWantedSize: Mode[] } {
  const bySize = sizes.map(({ width, height, rates }) => {
    const size = { format: fourcc, width, height };
    const listed = 'min' in rates ? [rates.max, rates.min] : rates;
    return listed.length > 0 ? listed.map((fps): Mode => ({ ...size, fps })) : [size];
  });
  const noLarger = bySize.filter(([mode]) => areaOf(mode) <= areaOf(wanted)).reverse();
  const isNoFaster = ({ fps = 0 }: Mode): boolean => fps <= (wanted.fps ?? Infinity) + 0.01;
  const sameSize = noLarger.find(([mode]) => sizeText(mode) === sizeText(wanted)) ?? [];
  return {
    atWantedRate: noLarger.flatMap((modes) => modes.find(isNoFaster) ?? []),
    atWantedSize: sameSize.filter(isNoFaster).reverse(),
  };
}

function starts(device: Device, mode: Mode): boolean {
  try {
    const differences = requestMode(device, mode);
    if (differences.length > 0) return false;
    startStream(device, { sizeimage: currentMode(device).sizeimage, buffers: 2 }).stop();
    return true;
  } catch (error) {
    if (errnoOf(error) === undefined) throw error;
    return false;
  }
}

/** The lightest is tried first, since a camera that asks for everything does so in every size. */
function heaviestThatStarts(modes: readonly Mode[], attempt: (mode: Mode) => boolean): Mode | undefined {
  if (modes.length === 0 || !attempt(modes[0])) return undefined;
  let starting = 0;
  let failing = modes.length;
  while (failing - starting > 1) {
    const middle = (starting + failing) >> 1;
    if (attempt(modes[middle])) starting = middle;
    else failing = middle;
  }
  return modes[starting];
}

/** It leaves the device in whichever mode it tried last. */
export function fittingModes(device: Device, refused: Mode): Mode[] {
  const keyOf = (mode: Mode): string => `${mode.format} ${sizeText(mode)} ${mode.fps?.toFixed(2)}`;
  const results = new Map([[keyOf(refused), false]]);
  const attempt = (mode: Mode): boolean => {
    const key = keyOf(mode);
    if (!results.has(key) && results.size <= MOST_TRIALS) results.set(key, starts(device, mode));
    return results.get(key) ?? false;
  };
  const isSameFormat = ({ fourcc }: FormatModes): number => Number(fourcc === refused.format);
  const formats = formatsOf(device).sort((a, b) => isSameFormat(b) - isSameFormat(a));
  const found = new Map<string, Mode>();
  for (const format of formats) {
    const { atWantedRate, atWantedSize } = candidatesOf(format, refused);
    for (const modes of [atWantedRate, atWantedSize]) {
      const best = heaviestThatStarts(modes, attempt);
      if (best) found.set(keyOf(best), best);
    }
  }
  const flowOf = (mode: Mode): number => areaOf(mode) * (mode.fps ?? 1);
  return [...found.values()].sort((a, b) => flowOf(b) - flowOf(a)).slice(0, MOST_OFFERED);
}
