/** What some drivers are known to do, which saved text cannot show. A live node is asked instead, where it can be. */
import { suitability, usualFormats } from './codes';
import type { Graph, Link } from './graph';

/** Rockchip's own kernels scale in the node. Jetson's set the sensor from the node's format. */
const SCALES_AFTER = /^rkisp1?-isp-subdev$/;
const SETS_SENSOR = /^vi-output\b/;

/** How a video node makes up for a size that is not its pad's, if it does. */
export function adaptation({ source, sink }: Link): string | undefined {
  if (SCALES_AFTER.test(source.name)) return 'this driver scales in the node';
  return SETS_SENSOR.test(sink.name) ? "this driver sets the sensor from the node's format" : undefined;
}

const IPU3_PACKING = /^ip3/;
const MIPI_PACKING = /^p|^Y1\dP$/;
/** Where a driver writes only one of a bus code's usual formats, or favours one. */
const FAVOURITES: readonly (readonly [driver: RegExp, format: RegExp])[] = [
  [/unicam|rp1-cfe|camss/, MIPI_PACKING],
  [/^vimc$/, /^RGB3$/],
];

/** The formats that a bus code commonly lands in on this driver, the likeliest first. */
export function likelyFormats({ driver }: Graph, code: string): string[] {
  const all = usualFormats(code);
  const others = all.filter((id) => !IPU3_PACKING.test(id));
  if (driver === 'ipu3-cio2' && others.length < all.length) return all.filter((id) => IPU3_PACKING.test(id));
  const rank = (id: string): number =>
    Number(FAVOURITES.some(([whose, format]) => whose.test(driver) && format.test(id)));
  return others.sort((a, b) => rank(b) - rank(a));
}

/** The format for a video node that is fed this code: its present one, if that will do. */
export function formatFor(
  graph: Graph,
  code: string,
  present?: string,
  suited: readonly string[] = [],
): string | undefined {
  if (present !== undefined && suitability(code, present, suited) !== 'no') return present;
  const likely = likelyFormats(graph, code);
  return suited.length === 0 ? likely.at(0) : (likely.find((id) => suited.includes(id)) ?? suited[0]);
}
