/** Which modes to try. */
import type { Mode } from '../../model/evidence';
import { clamp } from '../../common/numbers';
import { sizeText, type FormatModes, type Range, type Rates, type SourceInfo } from '../../model/source';

interface Size {
  readonly width: number;
  readonly height: number;
}

/** Each member narrows the modes. */
export interface Scope extends Partial<Mode> {
  /** Otherwise only each size's fastest. */
  readonly allRates?: boolean;
}

/** What stands for a device that takes any size. */
const USUAL_SIZES: readonly Size[] = [
  { width: 1920, height: 1080 },
  { width: 1280, height: 720 },
  { width: 640, height: 480 },
];

const USUAL_FPS = 30;
/** The virtual camera's 198 formats all come from one pattern, so these stand for them. */
const VIRTUAL_FORMATS = ['YUYV', 'NV12', 'MJPG'];

const nearestIn = ({ min, max, step }: Range, value: number): number =>
  min + step * Math.floor((clamp(value, min, max) - min) / step);

function sizesOf({ sizes, sizeRange }: FormatModes, wanted: readonly Size[], present: Size): FormatModes['sizes'] {
  if (!sizeRange) return sizes.length > 0 ? sizes : [{ width: present.width, height: present.height, rates: [] }];
  const nearest = wanted.map(({ width, height }) => ({
    width: nearestIn(sizeRange.width, width),
    height: nearestIn(sizeRange.height, height),
    rates: sizeRange.rates,
  }));
  return [...new Map(nearest.map((size) => [sizeText(size), size])).values()];
}

/** A range's top is what the device can do in some mode, and no promise for each. So the present rate stands for it. */
function listOf(rates: Rates, { fps, allRates }: Scope, present: Mode): readonly number[] {
  if (!('min' in rates)) return rates;
  const usual = clamp(fps ?? present.fps ?? USUAL_FPS, rates.min, rates.max);
  return allRates ? [rates.max, usual, rates.min] : [usual];
}

function ratesToTry(rates: Rates, scope: Scope, present: Mode): (number | undefined)[] {
  const { fps, allRates } = scope;
  const listed = listOf(rates, scope, present);
  const usable = [...new Set(listed)].filter((rate) => rate > 0);
  if (usable.length === 0) return [undefined];
  if (fps) return usable.filter((rate) => Math.abs(rate - fps) < 0.05);
  return allRates ? usable : [usable[0]];
}

export function modesToTry(
  formats: readonly FormatModes[],
  { claim, fps: rate, kind }: SourceInfo,
  scope: Scope,
): Mode[] {
  const present = { format: claim.format, width: claim.width, height: claim.height, fps: rate };
  const { format, width, height } = scope;
  const only = width && height ? { width, height } : undefined;
  const modes = formats
    .filter(({ fourcc }) => (format ? fourcc === format : kind !== 'virtual' || VIRTUAL_FORMATS.includes(fourcc)))
    .flatMap((offered) =>
      sizesOf(offered, only ? [only] : USUAL_SIZES, present)
        .filter((size) => !only || sizeText(size) === sizeText(only))
        .flatMap(({ rates, ...size }) =>
          ratesToTry(rates, scope, present).map((fps) => ({ format: offered.fourcc, ...size, fps })),
        ),
    );
  // Some cameras list a mode twice.
  return [...new Map(modes.map((mode) => [JSON.stringify(mode), mode])).values()];
}
