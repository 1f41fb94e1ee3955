/** V4L2's own names: fourccs, macros and media-bus codes. */
import type { Format } from './format';
import { typedName } from './fourcc';
import { BUS_CODES, BUS_PREFIX } from './media-bus';
import { FORMATS, findFormat } from './table';

const OTHER_NAMES: Readonly<Record<string, string>> = {
  iyuv: 'YU12',
  y8: 'GREY',
  y800: 'GREY',
  sunxi_tiled_nv12: 'ST12',
  jpg: 'JPEG',
  h265: 'HEVC',
  mpeg1video: 'MPG1',
  mpeg2video: 'MPG2',
  dvvideo: 'dvsd',
};

type Index = Map<string, string[]>;

/** From each name in lower case to the ids that have it. */
function indexOf(pairs: readonly (readonly [name: string, id: string])[]): Index {
  const index: Index = new Map();
  for (const [name, id] of pairs) {
    const lower = name.toLowerCase();
    index.set(lower, [...(index.get(lower) ?? []), id]);
  }
  return index;
}

let indexes: Record<'fourccs' | 'macros' | 'buses', Index> | undefined;

/** An exact fourcc wins; otherwise case is ignored, which may leave several. */
export function v4l2Matches(name: string): Format[] {
  const fourcc = typedName(name);
  const exact = FORMATS.find(({ id }) => id === fourcc);
  if (exact) return [exact];

  indexes ??= {
    fourccs: indexOf(FORMATS.map(({ id }) => [typedName(id), id])),
    macros: indexOf([...Object.entries(OTHER_NAMES), ...FORMATS.map((format) => [format.name, format.id] as const)]),
    buses: indexOf(BUS_CODES.map((bus) => [bus.name, BUS_PREFIX + bus.name])),
  };
  const lower = name.toLowerCase();
  const busName = lower.replace(/^(media_bus|v4l2_mbus)_fmt_/, '').replace(/^argb888_/, 'argb8888_');
  const code = Number(name);
  const alike = indexes.fourccs.get(fourcc.toLowerCase());
  const spaced = alike?.find((id) => typedName(id) === fourcc);
  const ids =
    (spaced ? [spaced] : alike) ??
    indexes.macros.get(lower.replace(/^v4l2_pix_fmt_/, '')) ??
    indexes.buses.get(busName) ??
    (code ? BUS_CODES.filter((bus) => bus.code === code).map((bus) => BUS_PREFIX + bus.name) : []);
  return ids.flatMap((id) => findFormat(id) ?? []);
}
