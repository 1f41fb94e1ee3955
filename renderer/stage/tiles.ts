/** Lays the panes out on the stage. All sizes are in the screen's own pixels. */
import { channelsOf, rasterOf, type Raster } from '../../core/decode/raster';
import { widthFor } from '../../core/guess/frame-sizes';
import type { Rect } from '../../core/formats/byte-map';
import type { Focus } from '../workspace/links.svelte';
import type { Pane } from '../workspace/panes.svelte';
import type { Readings } from '../workspace/readings.svelte';
import { ALL_CHANNELS, type View } from '../workspace/view.svelte';
import type { Layer } from '../workers/scene';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Tile {
  readonly pane: Pane;
  readonly paneIndex: number;
  readonly label: string;
  /** The pane's raster, or a wider one that takes in its padding. */
  readonly raster?: Raster;
  readonly channel?: string;
  readonly against?: Raster;
  /** The area whose centre the view's focus is at, and the part of it that is shown. */
  readonly area: Rect;
  readonly clip: Rect;
}

/** Row padding and spare rows, read as though they were picture. */
function withPadding(raster: Raster): Raster {
  const { layout, picture, format, reading } = raster;
  const [{ stride, allocatedLines, plane }] = layout.planes;
  const size = {
    width: Math.max(reading.width, widthFor(format, stride)),
    height: (allocatedLines / plane.lines) * plane.down,
  };
  const places = {
    strides: layout.planes.map((where) => where.stride),
    offsets: format.woven ? reading.offsets : layout.planes.map((where) => where.start),
  };
  try {
    return rasterOf({ ...picture, reading: { ...reading, ...size, ...places, paddedHeight: undefined } });
  } catch {
    return raster;
  }
}

const upright = ({ turns }: View, { width, height }: Size): Size =>
  turns % 2 ? { width: height, height: width } : { width, height };
const zoomToFit = (picture: Size, area: Size): number =>
  Math.min(area.width / picture.width, area.height / picture.height);

/** The grid in which the pictures come out largest. */
function cells(count: number, stage: Size, picture: Size): Rect[] {
  const gap = count > 1 ? Math.round(2 * devicePixelRatio) : 0;
  const grids = Array.from({ length: count }, (_, index) => {
    const columns = index + 1;
    const rows = Math.ceil(count / columns);
    return {
      columns,
      width: Math.floor((stage.width + gap) / columns) - gap,
      height: Math.floor((stage.height + gap) / rows) - gap,
    };
  });
  const { columns, width, height } = grids.reduce((best, grid) =>
    zoomToFit(picture, grid) > zoomToFit(picture, best) ? grid : best,
  );
  return Array.from({ length: count }, (_, index) => ({
    x: (index % columns) * (width + gap),
    y: Math.floor(index / columns) * (height + gap),
    width,
    height,
  }));
}

const extentOf = (tiles: readonly { raster?: Raster }[]): Size => ({
  width: Math.max(1, ...tiles.map(({ raster }) => raster?.width ?? 0)),
  height: Math.max(1, ...tiles.map(({ raster }) => raster?.height ?? 0)),
});

/** `flicker` says which of a pair is up. */
export function tilesOf(
  { view, readings }: { view: View; readings: Readings },
  panes: readonly Pane[],
  stage = view.stage,
  flicker = 0,
): Tile[] {
  const whole = { x: 0, y: 0, ...stage };
  const plain = panes.map((pane, paneIndex): Omit<Tile, 'area' | 'clip'> => {
    const raster = pane.raster && view.showsPadding ? withPadding(pane.raster) : pane.raster;
    const channel = raster && channelsOf(raster).some(({ name }) => name === view.channel) ? view.channel : undefined;
    return { pane, paneIndex, raster, channel, label: channel ? `${channel} of ${pane.label}` : pane.label };
  });
  const [first] = plain;
  const second =
    plain.find(({ pane, paneIndex }) => paneIndex > 0 && pane.comparison === readings.editing) ?? plain.at(1);
  if (second && readings.layout === 'flicker') return [{ ...(flicker % 2 ? second : first), area: whole, clip: whole }];
  if (second && readings.layout === 'difference')
    return [
      { ...first, against: second.raster, label: `${first.label}  −  ${second.label}`, area: whole, clip: whole },
    ];
  if (second && readings.layout === 'wipe') {
    const x = Math.round(view.wipe * stage.width);
    return [
      { ...first, area: whole, clip: { ...whole, width: x } },
      { ...second, area: whole, clip: { ...whole, x, width: stage.width - x } },
    ];
  }
  const channels = view.channel === ALL_CHANNELS && first?.raster ? channelsOf(first.raster) : undefined;
  const shown = channels
    ? [
        first,
        ...channels.map(({ name, width, height }) => ({
          ...first,
          channel: name,
          label: `${name} · ${width}x${height}`,
        })),
      ]
    : plain;
  return shown.length > 0
    ? cells(shown.length, stage, upright(view, extentOf(shown))).map((area, index) => ({
        ...shown[index],
        area,
        clip: area,
      }))
    : [];
}

export function fitOf(view: View, tiles: readonly Tile[]): Focus {
  const extent = extentOf(tiles);
  return {
    x: extent.width / 2,
    y: extent.height / 2,
    zoom: tiles.length > 0 ? zoomToFit(upright(view, extent), tiles[0].area) : 1,
  };
}

/** From a picture's pixels to the stage's, with its corner on a whole pixel so that it stays sharp. */
export function matrixOf(view: View, { area }: Tile, { x, y, zoom }: Focus): DOMMatrix {
  const matrix = new DOMMatrix()
    .translate(area.x + area.width / 2, area.y + area.height / 2)
    .scale(view.flipsAcross ? -zoom : zoom, view.flipsDown ? -zoom : zoom)
    .rotate(90 * view.turns)
    .translate(-x, -y);
  return Object.assign(matrix, { e: Math.round(matrix.e), f: Math.round(matrix.f) });
}

export function layersOf(view: View, tiles: readonly Tile[], focus: Focus): Layer[] {
  return tiles.flatMap((tile) => {
    const { a, b, c, d, e, f } = matrixOf(view, tile, focus).scale(tile.pane.shrink ?? 1);
    const against = tile.against && { picture: tile.against.picture, gain: view.gain };
    const { style, zebra, peaking } = view;
    return tile.raster
      ? {
          picture: tile.raster.picture,
          channel: tile.channel,
          against,
          style,
          zebra,
          peaking,
          matrix: [a, b, c, d, e, f],
          clip: tile.clip,
        }
      : [];
  });
}
