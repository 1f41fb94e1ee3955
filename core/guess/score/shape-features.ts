/** What speaks for or against a shape before any sample is unpacked. */
import { alignUp, clamp, startsOf, sum, times } from '../../common/numbers';
import type { NameHints } from '../../files/name-hints';
import { rowBytesOf } from '../../formats/layout';
import type { Echoes } from '../search/echoes';
import type { Kind } from '../search/kinds';
import type { Rows } from '../search/rows';
import { stridesOf, type Shape } from '../search/shapes';
import { familiarityOf } from '../search/sizes';
import type { Features } from './features';

const flag = (holds: boolean): number => Number(holds);
const mean = (values: readonly number[]): number => sum(values) / Math.max(1, values.length);

/** Whether rows of this length echo each other. A mosaic's do so only in pairs. */
export function echoFeatures(echoes: Echoes, stride: number, { format }: Kind): Features {
  const isMosaic = format.model === 'bayer';
  const lag = isMosaic ? 2 * stride : stride;
  const echo = echoes.at(lag);
  const ofPart = Math.max(...[2, 3, 4, 5].map((parts) => echoes.at(stride / parts)));
  const partEcho = clamp(ofPart / Math.max(0.2, echoes.at(stride)), 0, 1.5);
  return {
    echo,
    broadEcho: echoes.broadAt(lag),
    furtherEcho: echoes.furtherAt(lag),
    echoAboveChance: Math.log2(clamp(echoes.significanceAt(lag), 2, 16) / 2),
    clearEcho: echoes.clarityAt(lag),
    strongerEchoBeside: Math.max(0, echoes.besideAt(lag) - echo),
    echoWithinRow: format.planes.length > 2 ? 0 : partEcho,
    echoWithinPlanarRow: format.planes.length > 2 ? partEcho : 0,
    echoOnlyInPairs: isMosaic ? 0 : clamp(echoes.at(2 * stride) - echo, 0, 1),
    mosaicWithoutDetail: isMosaic ? echoes.faintness : 0,
    mosaicEchoesEachRow: isMosaic ? clamp(echoes.at(stride) - echo, 0, 0.5) : 0,
  };
}

const USUAL_ASPECTS = [1, 4 / 3, 16 / 9, 3 / 2, 5 / 4, 16 / 10];

/** A height may have been rounded up to 16 or 32 from the one that the name gives. */
export function hasNamedSize({ width, height }: Shape, hints: Pick<NameHints, 'sizes'> | undefined): boolean {
  const reach = height % 16 === 0 ? 32 : 1;
  return !!hints?.sizes.some(
    (named) => named.width === width && named.height <= height && named.height + reach > height,
  );
}

/** What follows from the numbers alone: how usual they are, and how much of the file they leave over. */
export function sizeFeatures(shape: Shape, size: number, hints?: NameHints): Features {
  const { width, height, skip, step, bytes, frames } = shape;
  const trailer = size - skip - (frames - 1) * step - bytes;
  const stretch = Math.abs(Math.log2(width / height / 1.4));
  const aspect = Math.max(width / height, height / width);
  return {
    familiarSize: familiarityOf(width, height),
    usualAspect: flag(USUAL_ASPECTS.some((usual) => Math.abs(aspect / usual - 1) < 0.01)),
    stretched: Math.max(0, stretch - 0.4),
    veryStretched: Math.max(0, stretch - 1.3),
    tiny: Math.max(0, Math.log2(100 / Math.min(width, height))),
    oddSides: (width % 2) + (height % 2),
    roundSides: flag(width % 8 === 0) + flag(height % 8 === 0),
    namedSize: flag(hasNamedSize(shape, hints)),
    severalFrames: flag(frames > 1),
    header: flag(skip > 0),
    trailer: flag(trailer > 0),
    headerAndTrailer: flag(skip > 0 && trailer > 0),
    gaps: flag(step > bytes),
    lastFrameCut: flag(frames > 1 && step === bytes && trailer > 0),
    oddHeader: flag(skip % 2 > 0) + flag(skip % 4 > 0),
    fillsPages: flag(skip === 0 && trailer > 0 && trailer < 4096 && size % 4096 === 0),
    shareLeftOut: (size - frames * bytes) / size,
  };
}

/** Thermal, depth and monochrome sensors seldom have more pixels than this. */
const LARGE = 1.4e6;

/** How usual the kind is, and how usual at this size. */
export function kindFeatures({ width, height }: Shape, { format, share }: Kind): Features {
  const isSubsampled = format.model === 'bayer' || format.planes.some(({ down }) => down > 1);
  return {
    commonness: Math.log(share),
    oddSubsampledSides: isSubsampled ? (width % 2) + (height % 2) : 0,
    largeGrey: flag(format.model === 'grey' && width * height > LARGE),
  };
}

export function paddingFeatures(rows: Rows, { width, height, skip, padding }: Shape, { format }: Kind): Features {
  const { stride } = rows;
  const [first] = format.planes;
  const rowBytes = rowBytesOf(first, width);
  const spare = stride - rowBytes;
  const isAligned = alignUp(rowBytes, Math.min(4096, stride & -stride)) === stride;
  const keepsFiller = padding.filler >= spare + Math.max(2, first.bytes);
  const isFilled = spare > 0 && padding.filler >= spare - 1;
  const sampled = 2 ** Math.floor(Math.log2(height));
  const seamAt = (column: number): number => clamp(rows.seamAt(skip + column, sampled), 0, 4);
  const inner = Math.max(...[2, 3].map((parts) => (stride % parts === 0 ? seamAt(stride / parts) : 0)));
  return {
    padded: flag(spare > 0),
    paddedToNoRoundNumber: flag(spare > 0 && !isAligned),
    paddingIsFiller: flag(isFilled),
    paddingIsBorder: flag(isFilled && padding.border > Math.max(4, spare / 8)),
    keepsZeros: flag(keepsFiller && padding.isZero),
    keepsFiller: flag(keepsFiller),
    seamAtPadding: spare > 0 ? seamAt(rowBytes) : 0,
    seamAtRowStart: seamAt(0),
    seamWithinRow: inner,
    seamWithinRowAsSharp: flag(inner > 0.7 && inner > 0.7 * seamAt(0)),
  };
}

const FRAMES_SEEN = 3;

export function planeStarts({ width, height }: Shape, { format }: Kind, stride: number): number[] {
  const strides = stridesOf(format, stride, width);
  return startsOf(format.planes.map(({ down }, index) => strides[index] * Math.ceil(height / down)));
}

/** A picture jumps where its planes and frames begin, and nowhere else; and one frame is like the next. */
export function boundaryFeatures(rows: Rows, shape: Shape, kind: Kind): Features {
  const { skip, step, bytes, frames } = shape;
  const { stride } = rows;
  const starts = planeStarts(shape, kind, stride);
  const frameStarts = times(Math.min(frames, FRAMES_SEEN), (frame) => skip + frame * step);
  const jumpAt = (start: number, firsts = frameStarts): number =>
    mean(firsts.flatMap((first) => rows.jumpAt(first + start) ?? []).map((jump) => clamp(jump, 0, 4)));
  const isPlanar = starts.length > 1;
  const isPlanarRgb = isPlanar && kind.format.model === 'rgb';
  const secondPlane = isPlanar ? jumpAt(starts[1]) : 0;
  const nextFrame = frames > 1 ? jumpAt(0, frameStarts.slice(1)) : 0;
  let unexplained = 0;
  for (const { offset, strength, isAtBlank } of rows.breaks) {
    const within = (offset - skip) % step;
    const isInside = offset > skip && offset < skip + frames * step && within < bytes - 2 * stride;
    if (
      isInside &&
      !isAtBlank &&
      strength > unexplained &&
      starts.every((start) => Math.abs(start - within) > 2 * stride)
    )
      unexplained = strength;
  }
  const likeness = frames > 1 ? clamp(rows.likenessAt(step), -0.5, 3) : 0;
  const parts = [2, 3, 5].filter((count) => bytes % (count * stride) === 0 && !(isPlanarRgb && count === 3));
  const repeats = Math.max(0, ...parts.map((count) => rows.likenessAt(bytes / count)));
  const levelStep = (distance: number): number =>
    Math.log2(1 + Math.abs(rows.levelAt(skip, distance) - rows.levelAt(skip + distance, distance))) || 0;
  return {
    planar: flag(isPlanar),
    jumpToSecondPlane: secondPlane,
    noJumpToSecondPlane: isPlanar ? Math.max(0, 1 - secondPlane) : 0,
    threePlanes: flag(starts.length > 2),
    jumpToThirdPlane: starts.length > 2 ? Math.min(2, jumpAt(starts[2])) : 0,
    planarRgb: flag(isPlanarRgb),
    rgbPlanesAlike: isPlanarRgb ? clamp(rows.likenessAt(starts[1]), 0, 0.6) : 0,
    rgbPlanesDifferInLevel: isPlanarRgb ? Math.min(3, levelStep(starts[1])) : 0,
    frameCount: Math.log2(frames),
    jumpToNextFrame: Math.min(2, nextFrame),
    framesAlike: likeness,
    framesUnalike: frames > 1 ? Math.max(0, 0.4 - likeness) : 0,
    framesDifferInLevel: frames > 1 ? levelStep(step) : 0,
    jumpWithinPlane: Math.min(5, unexplained),
    repeatsWithinFrame: Math.min(2, repeats),
    repeatsClearly: Math.min(0.5, repeats),
  };
}

const EDGE_BYTES = 32;

/** Bytes outside the frames need a reason: they do not go on with the picture, and it is whole without them. */
export function edgeFeatures(rows: Rows, shape: Shape, size: number): Features {
  const { skip, step, bytes, frames } = shape;
  const gap = step - bytes;
  const end = skip + (frames - 1) * step + bytes;
  const trailer = size - end;
  const isCut = frames > 1 && gap === 0 && trailer > 0;
  const strange = (start: number, count: number, direction: 1 | -1): number =>
    clamp(rows.strangenessAt(start, count, direction), 0, 4);
  const before = Math.min(skip, 8 * EDGE_BYTES);
  const after = Math.min(gap || trailer, 8 * EDGE_BYTES);
  const headerStrangeness = skip > 0 ? strange(skip - before, before, 1) : 0;
  const trailerStrangeness = after > 0 ? strange(skip + bytes, after, -1) : 0;
  return {
    leavesWholeRows: flag(frames * bytes < size && skip % rows.stride === 0 && (gap || trailer) % rows.stride === 0),
    headerIsStrange: headerStrangeness,
    headerIsPicture: skip > 0 ? Math.max(0, 1 - headerStrangeness) : 0,
    trailerIsStrange: trailerStrangeness,
    trailerIsPicture: after > 0 && !isCut ? Math.max(0, 1 - trailerStrangeness) : 0,
    startIsStrange: Math.max(0, strange(skip, EDGE_BYTES, 1) - 1),
    endIsStrange: Math.max(0, strange(skip + bytes - EDGE_BYTES, EDGE_BYTES, -1) - 1),
  };
}
