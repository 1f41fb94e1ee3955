/** Which modes to try. */
import type { Mode } from '../../model/evidence';
import { clamp } from '../../common/numbers';
import { sizeText, type FormatModes, type Range, type Rates } from '../../model/source';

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

function ratesToTry(rates: Rates, { fps, allRates }: Scope): (number | undefined)[] {
  if (fps && 'min' in rates) return fps >= rates.min && fps <= rates.max ? [fps] : [];
  const listed = 'min' in rates ? [rates.max, rates.min] : rates;
  const usable = [...new Set(listed)].filter((rate) => rate > 0);
  if (usable.length === 0) return [undefined];
  if (fps) return usable.filter((rate) => Math.abs(rate - fps) < 0.05);
  return allRates ? usable : [usable[0]];
}

/** `present` is the size of a device that lists none. */
export function modesToTry(formats: readonly FormatModes[], present: Size, scope: Scope): Mode[] {
  const { format, width, height } = scope;
  const only = width && height ? { width, height } : undefined;
  const modes = formats
    .filter(({ fourcc }) => !format || fourcc === format)
    .flatMap((offered) =>
      sizesOf(offered, only ? [only] : USUAL_SIZES, present)
        .filter((size) => !only || sizeText(size) === sizeText(only))
        .flatMap(({ rates, ...size }) =>
          ratesToTry(rates, scope).map((fps) => ({ format: offered.fourcc, ...size, fps })),
        ),
    );
  // Some cameras list a mode twice.
  return [...new Map(modes.map((mode) => [JSON.stringify(mode), mode])).values()];
}
