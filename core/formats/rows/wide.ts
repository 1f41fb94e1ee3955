/** Float, signed and 32-bit samples, under ffmpeg's names or, for what only NumPy and TIFF hold, names like them. */
import { lazy, type LazyRow } from '../define';
import type { Plane, RawFormat } from '../format';
import { group } from '../packing';

/** Each of `planes` lists its components: `['RGB']` is packed, and `['G', 'B', 'R']` planar. */
function bothOrders(
  stem: string,
  planes: readonly string[],
  bits: number,
  sampleType?: RawFormat['sampleType'],
): LazyRow[] {
  return Object.entries({ le: '', be: '>' }).map(([suffix, order]) => {
    const words = (components: string): string[] => Array.from(components, (name) => `${order}${name}${bits}`);
    const layout = (): Plane[] => planes.map((components) => group(words(components).join(' ')));
    return lazy(stem + suffix, layout, { sampleType });
  });
}

const PACKED = { gray: ['Y'], rgb: ['RGB'], rgba: ['RGBA'] };
const FLOAT_LAYOUTS = { ...PACKED, ya: ['YA'], gbrp: ['G', 'B', 'R'], gbrap: ['G', 'B', 'R', 'A'] };

const floats = (layouts: Record<string, string[]>, bits: number): LazyRow[] =>
  Object.entries(layouts).flatMap(([stem, planes]) => bothOrders(`${stem}f${bits}`, planes, bits, 'float'));

export const WIDE_FORMATS: readonly LazyRow[] = [
  ...floats(FLOAT_LAYOUTS, 16),
  ...floats(FLOAT_LAYOUTS, 32),
  ...floats(PACKED, 64),
  ...bothOrders('gray32', ['Y'], 32),
  ...bothOrders('rgb96', ['RGB'], 32),
  ...bothOrders('rgba128', ['RGBA'], 32),
  ...bothOrders('gbrap32', ['G', 'B', 'R', 'A'], 32),
  lazy('grays8', () => [group('Y')], { sampleType: 'signed' }),
  ...bothOrders('grays16', ['Y'], 16, 'signed'),
  ...bothOrders('grays32', ['Y'], 32, 'signed'),
];
