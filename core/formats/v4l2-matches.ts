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

/** An exact fourcc wins; otherwise case is ignored, which may leave several. */
export function v4l2Matches(name: string): Format[] {
  const fourcc = typedName(name);
  const exact = FORMATS.find(({ id }) => typedName(id) === fourcc);
  if (exact) return [exact];

  const lower = name.toLowerCase();
  const busName = lower.replace(/^(media_bus|v4l2_mbus)_fmt_/, '').replace(/^argb888_/, 'argb8888_');
  const macro = lower.replace(/^v4l2_pix_fmt_/, '');
  const tiers = [
    FORMATS.filter(({ id }) => typedName(id).toLowerCase() === fourcc.toLowerCase()).map(({ id }) => id),
    FORMATS.filter((format) => format.name.toLowerCase() === macro).map(({ id }) => id),
    Object.hasOwn(OTHER_NAMES, macro) ? [OTHER_NAMES[macro]] : [],
    BUS_CODES.filter((bus) => bus.name.toLowerCase() === busName || bus.code === Number(name)).map(
      (bus) => BUS_PREFIX + bus.name,
    ),
  ];
  return (tiers.find((tier) => tier.length > 0) ?? []).flatMap((id) => findFormat(id) ?? []);
}
