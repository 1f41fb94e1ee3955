/** The kinds of layout that are searched for. The formats of one kind differ only in colour order or depth. */
import { rawFormatOf } from '../../decode/raster';
import type { NameHints } from '../../files/name-hints';
import type { RawFormat } from '../../formats/format';
import { parseFormat } from '../../formats/names';
import { findFormat } from '../../formats/table';
import { unlikeScattered } from './differences';

export interface Kind {
  /** The format that stands for it while the layout is sought. */
  readonly format: RawFormat;
  /** About how many dumps in 100 are of this kind. */
  readonly share: number;
  /** Its formats, the commoner colour order first. Mosaics and 16-bit words are settled by their samples instead. */
  readonly orders: readonly string[];
}

// prettier-ignore
const LINEAR: readonly (readonly [share: number, ...orders: string[]])[] = [
  [9, 'YUYV', 'YVYU'], [4, 'UYVY', 'VYUY'], [10, 'NV12', 'NV21'], [10, 'YU12', 'YV12'], [0.6, 'NV16', 'NV61'], [1, '422P', 'YM61'],
  [0.2, 'NV24', 'NV42'], [0.8, 'yuv444p', 'YM42'], [0.05, '411P'], [0.03, 'YUV9', 'YVU9'], [0.2, 'YUV3'], [0.05, 'VUYA'], [0.05, 'AYUV'],
  [0.8, 'P010'], [0.1, 'p016le'], [0.05, 'p210le'], [0.7, 'yuv420p10le'], [0.2, 'yuv422p10le'], [0.1, 'yuv444p10le'], [0.05, 'yuv420p12le'],
  [0.05, 'yuv420p16le'], [0.1, 'Y210'], [0.1, 'v210'], [0.05, 'NV15'],
  [6, 'RGB3', 'BGR3'], [4, 'AB24', 'XR24'], [0.4, 'BX24', 'RX24'], [3, 'RGBP', 'bgr565le'], [1.5, 'RGBR', 'bgr565be'], [0.2, 'XR15'],
  [0.3, 'RGB6', 'BGR6'], [0.05, 'rgba64le'], [0.05, 'AR30', 'x2bgr10le'], [0.5, 'gbrp'], [0.1, 'rgbf32le'],
  [9, 'GREY'], [8, 'Y16 '], [1.5, 'Y16 -BE'], [1, 'grayf32le'], [0.4, 'Y10P'], [0.15, 'Y12P'], [0.03, 'Y14P'], [0.1, 'Y10B'],
  [0.15, 'Mono10p'], [0.15, 'Mono12p'], [0.15, 'Mono12Packed'],
  [5, 'RGGB'], [12, 'RG16'], [0.7, 'bayer_rggb16be'], [3, 'pRAA'], [1, 'pRCC'], [0.1, 'pREE'], [0.05, 'ip3r'],
  [0.05, 'BayerRG10p'], [0.1, 'BayerRG12p'], [0.1, 'BayerRG12Packed'],
];

/** NV12 in tiles. */
const TILED = ['MM21', 'VT12', 'ST12', 'HM12', 'TM12'];
const TILED_SHARE = 0.2;

function kindOf(share: number, names: readonly string[]): Kind {
  const orders = names.map((name) => findFormat(name)?.id ?? parseFormat(name).id);
  return { format: rawFormatOf({ format: orders[0], width: 1, height: 1 }), share, orders };
}

export const linearKinds = (): Kind[] => LINEAR.map(([share, ...orders]) => kindOf(share, orders));

/** Samples that share bytes give the bytes a rhythm of the group's length. Without it, such a kind need not be tried. */
export function mayBeIn(
  data: Uint8Array,
  {
    format: {
      planes: [{ across, bytes }],
    },
  }: Kind,
): boolean {
  if (bytes % across === 0) return true;
  const lag = across % 2 === 0 ? bytes : 2 * bytes;
  const unlikeAt = (distance: number): number => unlikeScattered(data, data.length - lag, distance, 2000);
  return unlikeAt(lag) < 0.97 * unlikeAt(lag - (lag % 4 === 0 ? 4 : 1));
}

export const tiledKinds = (): Kind[] => TILED.map((id) => kindOf(TILED_SHARE, [id]));

const COMMON_NAMES: Readonly<Partial<Record<string, string>>> = { V: 'U', B: 'R', Z: 'Y' };

/** Equal for formats of one kind: the same bytes hold the same sort of sample, whatever its depth in a word. */
export function kindKey({ planes, sampleType, model }: RawFormat): string {
  const isPlanarRgb = model === 'rgb' && planes.length > 1;
  const described = planes.map(({ across, down, bytes, samples, arrangement }) => {
    const places = samples
      .filter(({ component }) => component !== 'A')
      .map(({ component, word, ranges, bits }) => {
        const name = isPlanarRgb ? 'R' : (COMMON_NAMES[component] ?? component);
        const isSwapped = word && word.bytes > 1 && word.bigEndian;
        return word
          ? [name, word.byte, word.bytes, isSwapped].join()
          : [name, bits, ranges[0].byte, ranges[0].bit].join();
      });
    return [across, down, bytes, arrangement?.name, ...places.sort()].join(' ');
  });
  return [sampleType, ...described].join('/');
}

/** The formats that a name gives, as far as they are of this kind. A depth alone suits grey and mosaics alike. */
export function namedFormats(hints: NameHints | undefined, format: RawFormat): RawFormat[] {
  const keyOf = (each: RawFormat): string => (hints?.isOrderOpen ? kindKey(each).replaceAll('S', 'Y') : kindKey(each));
  const raws = (hints?.formats ?? []).filter((named) => findFormat(named.format)?.kind === 'raw');
  return raws
    .map((named) => rawFormatOf({ width: 1, height: 1, ...named }))
    .filter((named) => keyOf(named) === keyOf(format));
}
