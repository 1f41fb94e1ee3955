/** Settles what a file or a pipe holds and how it is cut into frames. */
import { amend } from '../model/amend';
import { bytesFor, explainBytes } from '../guess/frame-sizes';
import { Failure } from '../model/failure';
import type { Finding } from '../model/finding';
import { storageOf } from '../formats/format';
import { checkFits, layoutOf } from '../formats/layout';
import { typedName } from '../formats/names';
import { formatOf } from '../formats/table';
import { counted, grouped, sum } from '../common/numbers';
import { androidShortfall, isAndroidShort, isNearlyWhole } from '../diagnosis/frame/shortfall';
import {
  largerFramesFinding,
  nearlyWholeFinding,
  partialFrameFinding,
  TAKEN_FROM_V4L2_CTL,
  tooShortFinding,
  trailerFinding,
} from '../diagnosis/reports/files';
import type { Reading, ReadingChanges } from '../model/reading';
import { sizeText } from '../model/source';
import { bareContainer, fixedContainer, type Container, type Peek } from './containers';
import { borrowReading, type Neighbour } from './borrow';
import { inferReading } from './infer';
import type { Described, RawClaim } from './kind';
import { kindOf } from './kinds';
import { withImpliedLayout } from './names/implied';
import { isTrailer } from './trailer';
import type { Description } from './v4l2-ctl-text';

export interface FileOptions {
  readonly changes: ReadingChanges;
  readonly like?: Description;
  /** The source that it is compared with. */
  readonly neighbour?: Neighbour;
  /** Opens a file that is shorter than one frame. */
  readonly partial?: boolean;
}

export interface Identified extends Described {
  readonly isHeaderless: boolean;
  readonly statesLayout?: boolean;
  readonly findings: Finding[];
}

/** A driver's sizeimage places planes and frames, unless the file's size shows that the padding was not saved. */
function likeReading({ reading, sizeimage }: Description, changes: ReadingChanges, bytes: number | undefined): Reading {
  const amended = amend(reading, changes);
  const needed = bytesFor(amended);
  const total = sum(sizeimage);
  const isReshaped = changes.format || changes.width || changes.strides || changes.paddedHeight;
  if (!needed || isReshaped || total <= needed || (bytes !== undefined && bytes % total !== 0)) return amended;
  const offsets = sizeimage.length > 1 ? sizeimage.map((_, plane) => sum(sizeimage.slice(0, plane))) : undefined;
  return { offsets, frameBytes: total, ...amended };
}

export function claimFor(
  name: string,
  head: Uint8Array,
  bytes: number | undefined,
  { changes, like, neighbour }: FileOptions,
  peek?: Peek,
): { claim: Reading; findings: Finding[] } {
  if (like)
    return {
      claim: likeReading(like, changes, bytes),
      findings: [TAKEN_FROM_V4L2_CTL],
    };
  const borrowed = borrowReading({ name, head, bytes }, changes, neighbour);
  const { claim, findings } = inferReading({ name, head, bytes, peek }, borrowed.changes);
  const implied = withImpliedLayout(amend(claim, borrowed.changes), { bytes, peek });
  return { claim: implied.claim, findings: [...findings, ...borrowed.findings, ...implied.findings] };
}

/** `size` is unknown for a pipe. */
export function rawClaimOf(changes: ReadingChanges, size = NaN): RawClaim | undefined {
  const { format, width, height, skip } = changes;
  if (skip !== undefined) return 'skip';
  const frameBytes = format && width && height ? bytesFor({ ...changes, format, width, height }) : undefined;
  return size % (frameBytes ?? NaN) === 0 ? 'size' : undefined;
}

/** Its frames are marked, but their format is found as for a file with no header. */
function identifyMarked(
  container: Container,
  peek: Peek,
  name: string,
  size: number | undefined,
  options: FileOptions,
): Identified {
  const { payloadStart = 0 } = container;
  const firstFrame = size ? container.cut(peek, container.start)?.planes.map(({ length }) => length) : undefined;
  const { claim, findings } = claimFor(name, peek(payloadStart, 10), firstFrame ? sum(firstFrame) : size, options);
  const { changes, like } = options;
  return { claim: { ...claim, offsets: changes.offsets }, findings, fps: like?.fps, container, isHeaderless: false };
}

/** `size` is unknown for a pipe. */
export function identify(peek: Peek, name: string, size: number | undefined, options: FileOptions): Identified {
  const head = peek(0, 10);
  if (head.length === 0)
    throw new Failure('file-too-short', `${name} is empty`, 'check that the capture or copy succeeded');
  const kind = kindOf(peek, rawClaimOf(options.changes, size));
  if (kind?.refusePipe) throw kind.refusePipe();
  if (kind?.refuse) throw kind.refuse(name, peek, ' (--skip 0 reads its bytes as they are)');
  if (kind?.describe) return { ...kind.describe(peek), isHeaderless: false, statesLayout: true, findings: [] };
  if (kind?.container) return identifyMarked(kind.container, peek, name, size, options);
  const { claim, findings } = claimFor(name, head, size, options, size === undefined ? undefined : peek);
  return { claim, findings, fps: options.like?.fps, container: bareContainer(claim), isHeaderless: true };
}

const PAGE = 4096;
const COUNTS_TRIED = 64;

function tooShort(name: string, reading: Reading, available: number, needed: number): Failure {
  const cause = `${name} is too short: it has ${counted(available, 'byte')}${reading.skip ? ' after those skipped' : ''}, and one ${sizeText(reading)} ${typedName(reading.format)} frame takes ${grouped(needed)}`;
  return new Failure(
    'file-too-short',
    cause,
    'check the size and format, or add --partial to see the rows that it has',
  );
}

/** Cuts a headerless file of known size, and says what does not add up. Without `peek`, no trailer is looked for. */
export function sliceFile(
  name: string,
  size: number,
  reading: Reading,
  partial = false,
  peek?: Peek,
): { container: Container; findings: Finding[] } {
  const container = bareContainer(reading);
  const format = formatOf(reading.format);
  const available = Math.max(0, size - container.start);
  const storage = storageOf(format);
  const { start, step } = container;
  if (available === 0)
    throw new Failure(
      'file-too-short',
      `${name} has ${counted(size, 'byte')}, and ${grouped(start)} are to be skipped`,
      'skip fewer',
    );
  if (!storage || !step) return { container, findings: [] };
  const layout = layoutOf(storage, reading);
  if (reading.frameBytes && !partial && !isNearlyWhole(layout, step))
    checkFits(layout, step, 'give a larger --frame-bytes, or check the size, strides and offsets');
  if (available < layout.neededBytes) {
    const isSampled = format.kind === 'raw';
    // The frame's own check tells of Android's last byte, which is no fault.
    if (isSampled && isAndroidShort(layout, available)) return { container, findings: [] };
    if (isSampled && isNearlyWhole(layout, available))
      return { container, findings: [nearlyWholeFinding(layout.neededBytes - available)] };
    if (reading.offsets && !partial) checkFits(layout, available, 'check the offsets, size and strides');
    const failure = tooShort(name, reading, available, layout.bytes);
    if (!partial) throw failure;
    return {
      container,
      findings: [tooShortFinding(failure.problem)],
    };
  }
  const whole = Math.floor(available / step);
  const rest = available % step;
  if (rest === 0 || rest >= layout.neededBytes) return { container, findings: [] };
  const unpadded = [layout.neededBytes, layout.neededBytes - androidShortfall(layout)];
  const tight = reading.frameBytes ? undefined : unpadded.find((bytes) => available % bytes === 0);
  if (tight) {
    const why = { text: 'each frame stops at its last sample', mend: { frameBytes: tight } };
    return { container, findings: [largerFramesFinding(step, available / tight, tight, why)] };
  }
  for (
    let count = whole;
    count > Math.max(0, whole - COUNTS_TRIED) && !reading.frameBytes && format.kind === 'raw';
    count--
  ) {
    const each = available / count;
    if (!Number.isInteger(each) || each > 1.5 * step) continue;
    const paged = each % PAGE === 0 &&
      each - step < PAGE && { text: 'whole pages fit exactly', mend: { frameBytes: each } };
    const why = explainBytes(reading, each).find(({ isLikely }) => isLikely) ?? paged;
    // One frame with bytes to spare is more likely than a sliver of a second.
    if (whole === 1 && (why || rest < step / 100)) return { container: fixedContainer(start, available), findings: [] };
    if (!why) continue;
    return {
      container,
      findings: [largerFramesFinding(step, count, each, why)],
    };
  }
  const end = start + whole * step;
  if (peek && isTrailer(peek, end, rest, step, layout.planes[0].stride))
    return { container: fixedContainer(start, step, end), findings: [trailerFinding(whole, rest)] };
  return { container, findings: [partialFrameFinding(whole, rest, step)] };
}
