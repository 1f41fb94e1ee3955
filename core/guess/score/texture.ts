/** How much like a picture the samples are. Every reading is judged on the same places of the file, so that they compare. */
import { clamp, times } from '../../common/numbers';
import type { RawFormat } from '../../formats/format';
import { rowBytesOf } from '../../formats/layout';
import type { Kind } from '../search/kinds';
import { stridesOf, type Shape } from '../search/shapes';
import { scatter } from '../strides';
import type { Features } from './features';
import { planeStarts } from './shape-features';
import { measureStretch, modelOf, STRETCH_BYTES, type Stretch } from './stretch';

const PLACES = 72;
/** Bits a byte that are added to every cost, so that next to nothing is not many times less than very little. */
const FLOOR = 0.25;

/** Spread through the bytes, away from blank stretches where there is a choice. */
export function placesIn(data: Uint8Array): number[] {
  const isBusy = (at: number): boolean =>
    [60, 120, 180].some((far) => data[at + far] !== data[at] || data[at + far + 1] !== data[at + 1]);
  return times(PLACES, (place) => {
    const tries = times(6, (attempt) =>
      Math.floor(((place + scatter(6 * place + attempt)) / PLACES) * (data.length - 1)),
    );
    return tries.find(isBusy) ?? tries[0];
  });
}

/** A reading's stretch at each place; undefined where it has no picture. */
export type Stretches = readonly (Stretch | undefined)[];

export class Texture {
  private readonly known = new Map<string, Map<number, Stretch>>();

  constructor(
    private readonly data: Uint8Array,
    private readonly places: readonly number[],
  ) {}

  stretchesOf(shape: Shape, kind: Kind, stride: number, every: number): Stretches {
    const { skip, step, width, height, frames } = shape;
    const starts = planeStarts(shape, kind, stride);
    const strides = stridesOf(kind.format, stride, width);
    const planes = kind.format.planes.map((plane, index) => {
      const model = modelOf(plane);
      const rowBytes = rowBytesOf(plane, width);
      const bytes = Math.min(STRETCH_BYTES, rowBytes);
      const key = `${strides[index]} ${bytes} ${model.id}`;
      const known = this.known.get(key) ?? new Map<number, Stretch>();
      this.known.set(key, known);
      return { model, rowBytes, bytes, known, lines: Math.ceil(height / plane.down) };
    });
    return this.places
      .filter((_, index) => index % every === every >> 1)
      .map((place) => {
        const within = (place - skip) % step;
        if (place < skip || place >= skip + frames * step || within >= shape.bytes) return undefined;
        const index = starts.findLastIndex((start) => start <= within);
        const { model, rowBytes, bytes, known, lines } = planes[index];
        const line = clamp(Math.floor((within - starts[index]) / strides[index]), 2, lines - 1);
        const column = Math.min((within - starts[index]) % strides[index], rowBytes - bytes);
        const at = place - within + starts[index] + line * strides[index] + column - (column % model.bytes);
        if (at + bytes > this.data.length || line < 2 || bytes < 3 * model.bytes) return undefined;
        const stretch = known.get(at) ?? measureStretch(this.data, model, strides[index], at, bytes);
        known.set(at, stretch);
        return stretch;
      });
  }
}

/** The least that any reading costs at each place. */
export interface Cheapest {
  readonly across: readonly number[];
  readonly down: readonly number[];
}

export function cheapestOf(all: readonly Stretches[]): Cheapest {
  const least = (way: 'across' | 'down'): number[] =>
    times(all[0]?.length ?? 0, (place) =>
      all.reduce((cost, stretches) => Math.min(cost, stretches[place]?.[way] ?? 8), 8),
    );
  return { across: least('across'), down: least('down') };
}

/** The mean over the stretches for which `measure` gives a number. */
function meanOf(stretches: Stretches, measure: (stretch: Stretch, place: number) => number | undefined): number {
  let total = 0;
  let count = 0;
  stretches.forEach((stretch, place) => {
    const value = stretch && measure(stretch, place);
    if (value === undefined || Number.isNaN(value)) return;
    total += value;
    count++;
  });
  return total / Math.max(1, count);
}

/** In doublings of an 8-bit step. */
const steps = (share: number): number => Math.log2(1 + 256 * Math.abs(share));

function chromaFeatures(stretches: Stretches): Features {
  const mean = (measure: (stretch: Stretch) => number | undefined): number => meanOf(stretches, measure);
  const cb = mean(({ levels }) => levels.U) - 0.5;
  const cr = mean(({ levels }) => levels.V) - 0.5;
  const offNeutral = mean(({ levels: { U, V } }) => Math.abs((U ?? V ?? NaN) - 0.5));
  const chromaRoughness = mean(({ roughness }) => steps(roughness.U ?? roughness.V ?? NaN));
  const lumaRoughness = mean(({ roughness }) => steps(roughness.Y ?? NaN));
  const fromLuma = mean(({ levels: { Y = NaN, U = NaN, V = NaN } }) => steps(Math.abs(Y - U) + Math.abs(Y - V)));
  const isPacked = stretches.some((stretch) => stretch?.levels.Y !== undefined && stretch.levels.U !== undefined);
  return {
    ycbcr: 1,
    chromaOffNeutral: steps(offNeutral),
    chromaFarOffNeutral: Math.max(0, steps(offNeutral) - 5),
    greenOrMagenta: steps(Math.max(0, Math.abs(cb + cr) - Math.abs(cb - cr)) / 2),
    chromaRougherThanLuma: clamp(chromaRoughness - lumaRoughness, -1, 2),
    wastedBits: mean(({ unusedBits }) => unusedBits) / 6,
    chromaAsLuma: isPacked ? Math.max(0, 3 - fromLuma) : 0,
  };
}

function rgbFeatures(stretches: Stretches, { planes }: RawFormat): Features {
  if (planes.length > 1) return {};
  const [red, green, blue] = ['R', 'G', 'B'].map((name) =>
    meanOf(stretches, ({ roughness }) => steps(roughness[name] ?? NaN)),
  );
  const apart = meanOf(stretches, ({ levels: { R = 0, G = 0, B = 0 } }) => steps(Math.abs(R - G) + Math.abs(B - G)));
  return {
    rgb: 1,
    channelsAgree: meanOf(stretches, ({ agreement }) => agreement),
    channelsUnequallyRough: Math.min(3, Math.max(red, green, blue) - Math.min(red, green, blue)),
    channelsAlikeInLevel: Math.max(0, 3 - apart),
  };
}

function patternFeatures(stretches: Stretches, { model }: RawFormat): Features {
  const ofLuma = (measure: (stretch: Stretch) => number): number =>
    meanOf(stretches, (stretch) =>
      (stretch.levels.Y ?? stretch.levels.S) === undefined ? undefined : measure(stretch),
    );
  const chessboard = Math.max(
    0,
    ofLuma((stretch) => stretch.chessboard),
  );
  const stripes = Math.max(
    0,
    ofLuma((stretch) => stretch.stripes),
  );
  const pattern = Math.min(1, 3 * Math.max(chessboard, stripes));
  const depth = ofLuma(({ patternDepth }) => patternDepth);
  // A monochrome sensor that is read through several channels has a 2x2 pattern too, but a far shallower one than colours give.
  const deepness = clamp(Math.log2(depth / 0.01) / 3, 0, 1);
  if (model !== 'bayer')
    return { chessboardInLuma: chessboard, stripesInLuma: stripes, deepPatternInLuma: pattern * deepness };
  return {
    mosaic: 1,
    chessboardInMosaic: chessboard,
    faintChessboardInMosaic: Math.min(0.15, chessboard) / 0.15,
    depthOfMosaic: Math.log2(1 + 30 * depth),
    shallowMosaic: pattern * (1 - deepness),
    greensDiffer: pattern * ofLuma(({ greensApart }) => greensApart),
    onlyStripesInMosaic: Math.max(0, stripes - chessboard),
  };
}

/** How much more a reading's samples cost than the cheapest reading's, in doublings. */
export function excessCost(stretches: Stretches, cheapest: Cheapest, way: 'across' | 'down'): number {
  return meanOf(stretches, (stretch, place) => Math.log2((stretch[way] + FLOOR) / (cheapest[way][place] + FLOOR)));
}

/** `across` and `down` are the excess costs, less the lowest that any reading has. */
export function textureFeatures(stretches: Stretches, { format }: Kind, across: number, down: number): Features {
  const { model, sampleType, components } = format;
  const isDeep = components[0].bits > 8;
  // A picture changes about as fast down as across. Sound, and rows of the wrong length, do not.
  const slant = meanOf(stretches, (stretch) => Math.log2((stretch.down + 1) / (stretch.across + 1)));
  const bits = meanOf(stretches, (stretch) => Math.min(stretch.across, stretch.down));
  return {
    costAcross: Math.min(1.5, across),
    smallCostAcross: Math.min(0.25, across),
    slightCostAcross: Math.min(0.05, across),
    costDown: Math.min(1.5, down),
    smallCostDown: Math.min(0.25, down),
    slightCostDown: Math.min(0.05, down),
    rougherDown: Math.max(0, slant),
    rougherAcross: Math.max(0, -slant),
    incompressible: Math.max(0, bits - 5),
    deep: Number(isDeep),
    noise: Math.max(0, meanOf(stretches, ({ roughness }) => steps(roughness[components[0].name] ?? NaN)) - 4),
    strayBits: Math.sqrt(meanOf(stretches, ({ strayBits }) => strayBits)),
    floats: Number(sampleType === 'float'),
    wildFloats: Math.sqrt(meanOf(stretches, ({ wildFloats }) => wildFloats)),
    ...(model === 'rgb' ? rgbFeatures(stretches, format) : patternFeatures(stretches, format)),
    ...(model === 'ycbcr' && chromaFeatures(stretches)),
  };
}
