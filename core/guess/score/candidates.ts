/** Every layout that is worth weighing, with the features that it is weighed by. */
import { sum } from '../../common/numbers';
import type { NameHints } from '../../files/name-hints';
import { periodOf } from '../search/differences';
import { Echoes } from '../search/echoes';
import { linearKinds, mayBeIn, namedFormats, tiledKinds, type Kind } from '../search/kinds';
import { paddingIn } from '../search/margins';
import { familiarStrides, rowLengths } from '../search/row-lengths';
import { Rows } from '../search/rows';
import { Shapes, type Shape } from '../search/shapes';
import { likelyTilings, untiled } from '../search/tiles';
import {
  boundaryFeatures,
  echoFeatures,
  edgeFeatures,
  kindFeatures,
  paddingFeatures,
  sizeFeatures,
} from './shape-features';
import { cheapestOf, excessCost, placesIn, Texture, textureFeatures } from './texture';
import { ROUGH_WEIGHTS } from './rough-weights';
import { weigher, type Features } from './features';

export interface Candidate {
  readonly kind: Kind;
  readonly stride: number;
  readonly shape: Shape;
  readonly features: Features;
}

const weightOf = weigher(ROUGH_WEIGHTS);

/** Each step of the search passes only its best on to the next, which costs more. */
const KEPT = { strides: 5, bySize: 11, starts: 4, withGaps: 4, ofAKind: 4, beyondEachKind: 24, unpacked: 36 };
/** A stride whose echoes weigh this much less than the best one's cannot make that up. */
const STRIDE_MARGIN = 7.5;
/** What a stride is credited with before any shape is tried. */
const DIVIDES_FILE = 2.5;
const GIVES_FAMILIAR_SIZE = 2.5;
const GLANCE = 8;

interface WeighedShape {
  readonly shape: Shape;
  readonly parts: readonly Features[];
  readonly weight: number;
}

/** A candidate whose samples have yet to be looked at. */
interface Outline extends WeighedShape {
  readonly kind: Kind;
  readonly stride: number;
  readonly texture: Texture;
}

/** Equal for kinds whose rows and planes have the same lengths, and so the same shapes. */
function geometryOf({ format: { model, planes } }: Kind): string {
  const isPlanarRgb = model === 'rgb' && planes.length > 1;
  return [isPlanarRgb, ...planes.flatMap(({ across, down, bytes }) => [across, down, bytes])].join();
}

const best = <T extends { weight: number }>(list: T[], count: number): T[] =>
  list.sort((a, b) => b.weight - a.weight).slice(0, count);

/** The numbers alone always speak against a header, so the best that have one get their turn as well. */
function worthMeasuring<T extends { shape: Shape; weight: number }>(sized: T[], rows: Rows): T[] {
  const plainest = best(sized, KEPT.bySize);
  const starts = [...new Set(sized.map(({ shape }) => shape.skip))].filter((skip) => rows.isNearBreak(skip));
  const afterBreaks = starts
    .slice(0, KEPT.starts)
    .flatMap((skip) => sized.filter(({ shape }) => shape.skip === skip).slice(0, 2));
  const fullest = sized
    .filter(({ shape }) => shape.step > shape.bytes)
    .sort((a, b) => b.shape.frames * b.shape.bytes - a.shape.frames * a.shape.bytes);
  return [...new Set([...plainest, ...afterBreaks, ...fullest.slice(0, KEPT.withGaps)])];
}

class Search {
  private readonly places: readonly number[];
  private readonly namedKinds: ReadonlySet<string>;

  constructor(
    private readonly data: Uint8Array,
    private readonly size: number,
    private readonly hints: NameHints | undefined,
  ) {
    this.places = placesIn(data);
    const formats = [...linearKinds(), ...tiledKinds()].map(({ format }) => format);
    this.namedKinds = new Set(formats.filter((format) => namedFormats(hints, format).length > 0).map(({ id }) => id));
  }

  inRows(): Outline[] {
    const { data, size, hints } = this;
    const period = periodOf(data);
    const echoes = new Echoes(data, period);
    const texture = new Texture(data, this.places);
    const kinds = linearKinds().filter((kind) => mayBeIn(data, kind));
    const eitherWay = ['grey', 'bayer'].flatMap((model) => kinds.find(({ format }) => format.model === model) ?? []);
    const familiar = familiarStrides(size).slice(0, 4);
    const weighed = rowLengths(echoes, size, hints).map((stride) => {
      const weight = Math.max(...eitherWay.map((kind) => weightOf(echoFeatures(echoes, stride, kind))));
      const credit =
        DIVIDES_FILE * Number((2 * size) % stride === 0) + GIVES_FAMILIAR_SIZE * Number(familiar.includes(stride));
      return { stride, weight: weight + credit };
    });
    const strongest = best(weighed, KEPT.strides).filter(({ weight }) => weight > weighed[0].weight - STRIDE_MARGIN);
    // Dither echoes along a slant, and may hide the rows altogether.
    const plainest = weighed.filter(({ stride }) => familiar.slice(0, 2).includes(stride));
    return [...new Set([...strongest, ...plainest])].flatMap(({ stride }) => {
      const rows = new Rows(data, stride, period);
      const shapes = new Shapes(rows, size, hints);
      const byGeometry = new Map<string, WeighedShape[]>();
      const byKind = kinds.map((kind) => {
        const geometry = geometryOf(kind);
        const weighed = byGeometry.get(geometry) ?? this.bestShapes(kind, shapes.of(kind.format), rows);
        byGeometry.set(geometry, weighed);
        return this.outlines(kind, weighed, stride, texture, echoFeatures(echoes, stride, kind));
      });
      const runnersUp = byKind.flatMap((outlines) => outlines.slice(1));
      return [...byKind.flatMap((outlines) => outlines.slice(0, 1)), ...best(runnersUp, KEPT.beyondEachKind)];
    });
  }

  inTiles(): Outline[] {
    return likelyTilings(this.data, this.size).flatMap(({ kind, layout, height, fit }) => {
      const plain = untiled(this.data, layout);
      const [{ stride }] = layout.planes;
      const rows = new Rows(plain, stride, 4);
      const padding = paddingIn(rows, 0, height);
      const { bytes } = layout;
      const widths = new Set([stride, stride - padding.filler + (padding.filler % 2)]);
      const shapes = [...widths].map((width) => ({
        width,
        height,
        skip: 0,
        bytes,
        step: bytes,
        frames: this.size / bytes,
        padding,
      }));
      const texture = new Texture(
        plain,
        this.places.map((place) => place % plain.length),
      );
      const features = { ...echoFeatures(new Echoes(plain, 4), stride, kind), tiled: 1, tilesJoin: Math.min(1.5, fit) };
      return this.outlines(kind, this.bestShapes(kind, shapes, rows), stride, texture, features);
    });
  }

  private bestShapes(kind: Kind, shapes: readonly Shape[], rows: Rows): WeighedShape[] {
    const bySize = shapes.map((shape) => {
      const features = sizeFeatures(shape, this.size, this.hints);
      return { shape, features, weight: weightOf(features) };
    });
    const weighed = worthMeasuring(bySize, rows).map(({ shape, features, weight }) => {
      const parts = [
        paddingFeatures(rows, shape, kind),
        boundaryFeatures(rows, shape, kind),
        edgeFeatures(rows, shape, this.size),
      ];
      return { shape, parts: [features, ...parts], weight: weight + sum(parts.map(weightOf)) };
    });
    return best(weighed, KEPT.ofAKind);
  }

  private outlines(
    kind: Kind,
    shapes: readonly WeighedShape[],
    stride: number,
    texture: Texture,
    ofRows: Features,
  ): Outline[] {
    const shared = { ...ofRows, namedFormat: Number(this.namedKinds.has(kind.format.id)) };
    const sharedWeight = weightOf(shared);
    return shapes.map(({ shape, parts, weight }) => {
      const own = kindFeatures(shape, kind);
      return {
        kind,
        stride,
        shape,
        parts: [shared, own, ...parts],
        weight: weight + sharedWeight + weightOf(own),
        texture,
      };
    });
  }
}

/** Looks at the samples of one place in `every`. */
function withTexture(
  outlines: readonly Outline[],
  size: number,
  every: number,
): { outline: Outline; texture: Features; weight: number }[] {
  const stretches = outlines.map(({ texture, shape, kind, stride }) => texture.stretchesOf(shape, kind, stride, every));
  const cheapest = cheapestOf(stretches);
  // A reading that leaves much of the file out may have picked its cheapest part.
  const isWide = outlines.map(({ shape }) => shape.frames * shape.bytes > 0.7 * size);
  const [across, down] = (['across', 'down'] as const).map((way) => {
    const costs = stretches.map((each) => excessCost(each, cheapest, way));
    const least = Math.min(...costs.filter((_, index) => isWide[index] || !isWide.includes(true)));
    return costs.map((cost) => Math.max(0, cost - least));
  });
  return outlines.map((outline, index) => {
    const texture = textureFeatures(stretches[index], outline.kind, across[index], down[index]);
    return { outline, texture, weight: outline.weight + weightOf(texture) };
  });
}

/** `data` is the file's start, and `size` its whole length. */
export function candidatesIn(data: Uint8Array, size: number, hints?: NameHints): Candidate[] {
  const search = new Search(data, size, hints);
  const outlines = [...search.inRows(), ...search.inTiles()];
  const promising = best(withTexture(outlines, size, GLANCE), KEPT.unpacked).map(({ outline }) => outline);
  return withTexture(promising, size, 1).map(({ outline: { kind, stride, shape, parts }, texture }) => {
    const features = Object.assign({}, ...parts, texture) as Features;
    return { kind, stride, shape, features };
  });
}
