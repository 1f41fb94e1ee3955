/** Compares two sources frame by frame. */
import { Comparison } from '../../core/analysis/comparison';
import { commonSize, frameErrors, type FrameErrors } from '../../core/analysis/difference';
import type { Skew } from '../../core/analysis/skew';
import { counted } from '../../core/common/numbers';
import { channelsOf, rasterOf, type Raster } from '../../core/decode/raster';
import { frameFindings } from '../../core/diagnosis/frame/checks';
import { typedName } from '../../core/formats/names';
import { encodingText } from '../../core/model/describe';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { sizeText } from '../../core/model/source';
import { isCamera } from '../sources/open';
import type { DifferencePictures } from './difference-pictures';
import { Pairs, type Item, type PairOptions, type Side } from './pairs';

export type Label = 'A' | 'B';

export interface ComparedFrame {
  readonly frame: number;
  readonly frameB: number;
  /** Absent where either frame has no picture. */
  readonly errors?: FrameErrors;
  readonly problem?: string;
}

export interface CompareJob extends PairOptions {
  readonly pictures?: DifferencePictures;
  onFrame(compared: ComparedFrame): Promise<void>;
  onFinding(label: Label, index: number, found: Finding): void;
}

/** How the sources are unlike, other than in their pixels. */
export type Remarks = Partial<Record<'size' | 'length' | 'planes' | 'color', string>>;

export interface Outcome {
  readonly comparison: Comparison;
  readonly remarks: Remarks;
  /** Like "YUYV 640x480": what each source's first picture was read as. */
  readonly readAs: Partial<Record<Label, string>>;
  readonly skew?: Skew;
  /** What ended it before its time. */
  readonly failure?: Failure;
}

function sizeRemark(a: Raster, b: Raster): string | undefined {
  if (sizeText(a) === sizeText(b)) return undefined;
  const common = sizeText(commonSize(a, b));
  return `The sizes differ: A is ${sizeText(a)} and B is ${sizeText(b)}. The ${common} at the top left was compared.`;
}

function planesRemark(a: Raster, b: Raster, { planes }: FrameErrors): string | undefined {
  if (planes.length === Math.max(channelsOf(a).length, channelsOf(b).length)) return undefined;
  if (planes.length === 0) return 'A and B store no component alike, so only RGB was compared.';
  return `A and B store only ${planes.map(({ name }) => name).join(', ')} alike, so no other plane was compared.`;
}

function colorRemark(a: Raster, b: Raster, { planes }: FrameErrors): string | undefined {
  const first = encodingText(a.reading);
  const second = encodingText(b.reading);
  if (planes.length === 0 || first === second) return undefined;
  return `A is read as ${first} and B as ${second}, so equal samples are not equal colours.`;
}

/** A camera has no length, and a pipe's is not known before its end. */
function lengthRemark(a: Side, b: Side, shorter: Side | undefined, compared: number): string | undefined {
  if (!shorter || isCamera(a.source) || isCamera(b.source)) return undefined;
  const lengthOf = (side: Side): string => {
    if (!side.source.isLive) return `has ${counted(side.source.count(true).frames, 'frame')}`;
    return side === shorter ? 'ended first' : 'has more';
  };
  return `The lengths differ: A ${lengthOf(a)} and B ${lengthOf(b)}. They have ${counted(compared, 'frame')} in common.`;
}

/** The picture, or why there is none. */
function look(item: Item, label: Label, job: CompareJob): Raster | string {
  const lacking = (why = 'It has no picture.'): string => `Frame ${item.index} of ${label} cannot be decoded. ${why}`;
  if (!item.frame || !item.picture) return lacking(item.failure?.message);
  if (item.frame.data.length === 0 && !item.decoded) return lacking('It is empty.');
  const raster = rasterOf(item.picture);
  const findings = frameFindings(item.frame, item.reading, item.decoded, item.arrival);
  for (const found of findings) job.onFinding(label, item.index, found);
  return raster;
}

export async function compareSources(a: Side, b: Side, job: CompareJob): Promise<Outcome> {
  const comparison = new Comparison();
  const remarks: Remarks = {};
  const readAs: Outcome['readAs'] = {};

  function rasterFor(item: Item, label: Label): Raster | string {
    const raster = look(item, label, job);
    if (item.frame && typeof raster !== 'string')
      readAs[label] ??= `${typedName(item.reading.format)} ${sizeText(raster)}`;
    return raster;
  }

  async function compare(first: Item, second: Item): Promise<ComparedFrame> {
    const numbers = { frame: first.index, frameB: second.index };
    const rasterA = rasterFor(first, 'A');
    const rasterB = rasterFor(second, 'B');
    if (typeof rasterA === 'string') return { ...numbers, problem: rasterA };
    if (typeof rasterB === 'string') return { ...numbers, problem: rasterB };
    const errors = frameErrors(rasterA, rasterB);
    remarks.size ??= sizeRemark(rasterA, rasterB);
    remarks.planes ??= planesRemark(rasterA, rasterB, errors);
    remarks.color ??= colorRemark(rasterA, rasterB, errors);
    await job.pictures?.add(first.index, rasterA, rasterB, errors);
    // A short frame may lack a whole plane, which is then not known to be equal.
    const planes = errors.planes.filter(({ samples }) => samples > 0);
    return { ...numbers, errors: { ...errors, planes } };
  }

  const pairs = new Pairs(a, b, job);
  let failure: Failure | undefined;
  try {
    for await (const [first, second] of pairs) {
      const compared = await compare(first, second);
      comparison.add(compared.frame, compared.errors);
      await job.onFrame(compared);
    }
    await job.pictures?.finish();
  } catch (error) {
    if (!(error instanceof Failure) || !comparison.whole) throw error;
    failure = error;
  }
  remarks.length = lengthRemark(a, b, pairs.shorter, comparison.whole?.frames ?? 0);
  return { comparison, remarks, readAs, skew: pairs.skew, failure };
}
