/** What the seven bars from white to blue should be. Black is left out, since SMPTE's patterns have none beside them. */
import { Colorspace, Xfer } from '../../color/colorimetry';
import { apply, invert, mapVector, type Vector } from '../../color/matrix';
import { gamutToSrgb } from '../../color/primaries';
import { SRGB, transferOf } from '../../color/transfer';
import { clamp } from '../../common/numbers';

export const BAR_NAMES = ['white', 'yellow', 'cyan', 'green', 'magenta', 'red', 'blue'];

/** The bits say which of red, green and blue are on. */
export const BAR_HUES = [0b111, 0b110, 0b011, 0b010, 0b101, 0b100, 0b001];

export interface Pattern {
  readonly name: string;
  /** R'G'B', from 0 to 1. */
  readonly colors: readonly Vector[];
}

const barsOf = (white: number, on: number, off: number): Vector[] =>
  BAR_HUES.map((hue, bar) =>
    bar === 0 ? [white, white, white] : mapVector([4, 2, 1], (bit) => (hue & bit ? on : off)),
  );

/** SMPTE EG 1 and RP 219 have the last. */
export const USUAL_PATTERNS: readonly Pattern[] = [
  { name: '100% bars', colors: barsOf(1, 1, 0) },
  { name: '75% bars with full white', colors: barsOf(1, 0.75, 0) },
  { name: '75% bars', colors: barsOf(0.75, 0.75, 0) },
];

/** vivid's "CSC Colorbar" has these sRGB colours, converted to the colourspace and transfer function in use. */
const CSC_IN_SRGB = barsOf(191 / 255, 191 / 255, 50 / 255);

export function cscPattern(colorspace: number, xferFunc: number): Pattern {
  const fromSrgb = invert(gamutToSrgb(colorspace));
  const { fromLinear } = transferOf(xferFunc);
  const linear = CSC_IN_SRGB.map((color) => apply(fromSrgb, mapVector(color, SRGB.toLinear)));
  const colors = linear.map((color) => mapVector(color, (level) => fromLinear(clamp(level, 0, 1))));
  return { name: "vivid's CSC bars", colors };
}

/** One for each set of primaries. */
const GAMUTS = [
  Colorspace.srgb,
  Colorspace.smpte170m,
  Colorspace.system470m,
  Colorspace.system470bg,
  Colorspace.oprgb,
  Colorspace.bt2020,
  Colorspace.dciP3,
];

export const everyCscPattern = (): Pattern[] =>
  GAMUTS.flatMap((colorspace) => Object.values(Xfer).map((xferFunc) => cscPattern(colorspace, xferFunc)));
