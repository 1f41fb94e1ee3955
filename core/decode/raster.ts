/** A picture with every default of its reading worked out. */
import { resolveColor, type ResolvedColor } from '../color/colorimetry';
import { Failure } from '../model/failure';
import { rowMapOf, type RowMap } from '../formats/fields';
import { bayerChannelAt, type BayerOrder, type Component, type RawFormat } from '../formats/format';
import { layoutOf, lineEnd, type Layout } from '../formats/layout';
import { withWords } from '../formats/shift';
import { formatOf } from '../formats/table';
import type { Reading } from '../model/reading';
import type { Picture } from './picture';
import { fullScale, isWide } from './sample-types';

export interface Raster {
  readonly picture: Picture;
  readonly reading: Reading;
  readonly format: RawFormat;
  readonly layout: Layout;
  readonly color: ResolvedColor;
  readonly rows: RowMap;
  /** The size shown. A view of one field has fewer rows than are stored. */
  readonly width: number;
  readonly height: number;
  /** The components that make the colour, in the order of their model. */
  readonly colors: readonly Component[];
  /** Present when the reading honours it. */
  readonly alpha?: Component;
  readonly bayerOrder?: BayerOrder;
}

export function rawFormatOf(reading: Reading): RawFormat {
  const format = formatOf(reading.format);
  if (format.kind === 'raw' && format.sampleType && reading.shift) {
    const cause = `${format.id}'s ${format.sampleType} samples fill their words, so they cannot be shifted`;
    throw new Failure('impossible-reading', cause, 'leave that out, or choose another format');
  }
  if (format.kind === 'raw') return withWords(format, reading);
  throw new Failure('undecodable', `${format.id} is compressed, so it has no planes of samples`, 'decode it first');
}

function colorsOf(format: RawFormat, part: string | undefined): Component[] {
  const colors = format.components.filter((component) => component.name !== 'A');
  return format.parts ? [colors.find((component) => component.name.toLowerCase() === part) ?? colors[0]] : colors;
}

export const isSensorData = ({ model }: RawFormat): boolean => model === 'bayer' || model === 'grey';

/** Whether a reading's black and white levels apply. Wide colour takes them since it has no other scale. */
export const takesLevels = (format: RawFormat): boolean =>
  isSensorData(format) || (format.model === 'rgb' && isWide(format));

export function rasterOf(picture: Picture): Raster {
  const { reading } = picture;
  const format = rawFormatOf(reading);
  const layout = layoutOf(format, reading, picture.planeSizes);
  const rows = rowMapOf(reading.height, reading.field, reading.fieldView);
  const honoured = reading.alpha !== undefined && reading.alpha !== 'ignore';
  const raster = {
    picture,
    reading,
    format,
    layout,
    rows,
    color: resolveColor(reading, format.model),
    width: reading.width,
    height: rows.height,
    colors: colorsOf(format, reading.part),
    alpha: honoured ? format.components.find((component) => component.name === 'A') : undefined,
    bayerOrder: format.bayerOrder && (reading.bayerOrder ?? format.bayerOrder),
  };
  if (takesLevels(format) && (reading.blackLevel ?? 0) >= whiteLevel(raster)) {
    const whose = reading.whiteLevel ? 'the' : `${format.id}'s`;
    const cause = `A black level of ${reading.blackLevel} is not below ${whose} white level of ${whiteLevel(raster)}`;
    throw new Failure('impossible-reading', cause, "give it in the format's own bit depth");
  }
  return raster;
}

/** A-law samples stand for 10-bit ones. */
export const whiteLevel = ({ format, colors, reading }: Raster): number =>
  reading.whiteLevel ?? (format.curve ? 1023 : fullScale(format, colors[0])[1]);

/** One past the last byte that a plane can take from the frame. */
export const heldEnd = ({ layout, picture }: Raster, plane: number): number =>
  Math.min(layout.planes[plane].limit, picture.data.length);

export function isPlaneWhole(raster: Raster, plane: number): boolean {
  const { start, size } = raster.layout.planes[plane];
  return start + size <= heldEnd(raster, plane);
}

export const isAllThere = (raster: Raster): boolean =>
  !raster.picture.missing?.length && raster.layout.planes.every((_, plane) => isPlaneWhole(raster, plane));

/** Whether the frame has all of the bytes that a plane keeps for a stored row. */
export function hasRow(raster: Raster, plane: number, y: number): boolean {
  const where = raster.layout.planes[plane];
  const { down, lines } = where.plane;
  return lineEnd(where, (Math.floor(y / down) + 1) * lines - 1) <= heldEnd(raster, plane);
}

/** A grid of samples that mean one thing: a component, or one of the four colours of a mosaic. */
export interface Channel {
  readonly name: string;
  readonly component: Component;
  /** Sample (i, j) is at stored pixel (left + i × across, top + j × down). */
  readonly left: number;
  readonly top: number;
  readonly across: number;
  readonly down: number;
  readonly width: number;
  readonly height: number;
}

export function channelOf(
  { reading }: Raster,
  component: Component,
  cell?: { name: string; left: number; top: number },
): Channel {
  const { name, left = 0, top = 0 } = { ...component, ...cell };
  const [across, down] = cell ? [2, 2] : [component.across, component.down];
  const width = Math.ceil((reading.width - left) / across);
  const height = Math.ceil((reading.height - top) / down);
  return { name, component, left, top, across, down, width, height };
}

const BAYER_CHANNELS = ['R', 'Gr', 'Gb', 'B'];

export function channelsOf(raster: Raster): Channel[] {
  const { bayerOrder, format } = raster;
  if (!bayerOrder) return format.components.map((component) => channelOf(raster, component));
  return [0, 1, 2, 3]
    .map((place) => ({ left: place & 1, top: place >> 1, name: bayerChannelAt(bayerOrder, place & 1, place >> 1) }))
    .sort((a, b) => BAYER_CHANNELS.indexOf(a.name) - BAYER_CHANNELS.indexOf(b.name))
    .map((cell) => channelOf(raster, format.components[0], cell));
}
