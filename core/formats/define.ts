/** Turns a table row into a format. */
import { times } from '../common/numbers';
import {
  BAYER_ORDERS,
  type Arrangement,
  type BayerOrder,
  type CodedFormat,
  type ColorModel,
  type Component,
  type DecoderRoute,
  type Plane,
  type RawFormat,
} from './format';
import { group } from './packing';

const COMPONENT_ORDER = ['Y', 'U', 'R', 'G', 'B', 'H', 'S', 'V', 'A'];

export function componentsOf(planes: readonly Plane[]): Component[] {
  const rank = (name: string): number => (COMPONENT_ORDER.includes(name) ? COMPONENT_ORDER.indexOf(name) : 99);
  return planes
    .flatMap((plane, index) =>
      [...new Set(plane.samples.map((sample) => sample.component))].map((name) => {
        const samples = plane.samples.filter((sample) => sample.component === name);
        // In a group of several lines, chroma may be on one line only and serve them all.
        const rows = samples.length >= plane.lines ? plane.lines : 1;
        const columns = samples.length / rows;
        const grid = times(rows, (row) => samples.slice(row * columns, (row + 1) * columns));
        const across = plane.across / columns;
        const down = plane.down / rows;
        return { name, plane: index, bits: samples[0].bits, across, down, grid };
      }),
    )
    .sort((a, b) => rank(a.name) - rank(b.name));
}

function modelOf(planes: readonly Plane[]): ColorModel {
  const has = (name: string): boolean => planes.some((plane) => plane.samples.some((s) => s.component === name));
  if (has('H')) return 'hsv';
  if (has('U')) return 'ycbcr';
  if (has('R')) return 'rgb';
  if (has('I')) return 'indexed';
  return has('S') ? 'bayer' : 'grey';
}

type RawExtras = Partial<Omit<RawFormat, 'id' | 'name' | 'kind' | 'planes' | 'components' | 'model'>>;

export function raw(id: string, name: string, layout: string | Plane | Plane[], extras: RawExtras = {}): RawFormat {
  const planes = typeof layout === 'string' ? [group(layout)] : [layout].flat();
  const model = modelOf(planes);
  return { kind: 'raw', id, name, memoryPlanes: 1, model, planes, components: componentsOf(planes), ...extras };
}

/** A row that is made when it is first asked for, since there are hundreds and the table is built at every start. */
export type LazyRow = readonly [id: string, make: () => RawFormat];

export const lazy = (id: string, planes: () => Plane[], extras: RawExtras = {}): LazyRow => [
  id,
  () => raw(id, id, planes(), extras),
];

/** The same planes, each in a buffer of its own. */
export const multi = (id: string, name: string, planes: Plane[], extras: RawExtras = {}): RawFormat =>
  raw(id, name, planes, { memoryPlanes: planes.length, ...extras });

type CodedExtras = Partial<Omit<CodedFormat, 'id' | 'name' | 'kind' | 'decoder' | 'codec'>>;

export const coded = (
  id: string,
  name: string,
  decoder: DecoderRoute,
  codec: string,
  extras: CodedExtras = {},
): CodedFormat => ({ kind: 'coded', id, name, memoryPlanes: 1, decoder, codec, ...extras });

/** One format for each Bayer order; `ids` are in the order BGGR, GBRG, GRBG, RGGB. */
export const eachOrder = <T>(ids: string, make: (id: string, order: BayerOrder) => T): T[] =>
  ids.split(' ').map((id, index) => make(id, BAYER_ORDERS[index]));

/** Three planes. `word` shapes each sample, with `*` for its component. */
export const planar = (order: 'UV' | 'VU', across: number, down: number, word = '*'): Plane[] => [
  group(word.replace('*', 'Y')),
  ...[order[0], order[1]].map((name) => group(word.replace('*', name), across, down)),
];

export const semiPlanar = (order: 'UV' | 'VU', across: number, down: number, word = '*'): Plane[] => [
  group(word.replace('*', 'Y')),
  group(`${word.replace('*', order[0])} ${word.replace('*', order[1])}`, across, down),
];

/** Gives each plane its arrangement; the last one given serves the rest. */
export const arranged = (planes: Plane[], ...arrangements: Arrangement[]): Plane[] =>
  planes.map((plane, index) => ({ ...plane, arrangement: arrangements[Math.min(index, arrangements.length - 1)] }));
