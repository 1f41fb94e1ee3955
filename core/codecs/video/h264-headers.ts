/** The fields of H.264's headers that say which pictures a picture relies on. Section numbers are those of ITU-T H.264. */
import { BitReader } from '../bits';

/** Reads the start of a NAL unit, without the bytes that keep start codes out of it. */
class NalReader extends BitReader {
  constructor(nal: Uint8Array) {
    super(unescaped(nal), 1);
  }

  flag(): boolean {
    return this.read(1) === 1;
  }

  /** An Exp-Golomb code (9.1). A signed one takes the same bits, so this also skips those. */
  unsigned(): number {
    let zeros = 0;
    while (zeros < 32 && !this.flag()) zeros++;
    let value = 1;
    for (let bit = 0; bit < zeros; bit++) value = 2 * value + this.read(1);
    return value - 1;
  }

  signed(): number {
    const code = this.unsigned();
    return code % 2 ? (code + 1) / 2 : -code / 2;
  }

  skipCodes(count: number): void {
    for (let index = 0; index < count && !this.overrun; index++) this.unsigned();
  }
}

const MOST_HEADER_BYTES = 1024;

function unescaped(nal: Uint8Array): Uint8Array {
  const head = nal.subarray(0, MOST_HEADER_BYTES);
  return head.filter((byte, at) => byte !== 3 || head[at - 1] !== 0 || head[at - 2] !== 0);
}

export interface SequenceSet {
  readonly id: number;
  readonly hasChroma: boolean;
  readonly hasSeparatePlanes: boolean;
  readonly frameNumBits: number;
  readonly orderType: number;
  readonly orderBits: number;
  readonly hasOrderDeltas: boolean;
  readonly mostReferences: number;
  readonly allowsGaps: boolean;
  readonly mayHaveFields: boolean;
}

const PROFILES_WITH_CHROMA_FORMAT = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];

function skipScalingLists(bits: NalReader, count: number): void {
  for (let list = 0; list < count; list++) {
    if (!bits.flag()) continue;
    let scale = 8;
    for (let left = list < 6 ? 16 : 64; left > 0 && scale !== 0; left--) scale = (scale + bits.signed()) & 255;
  }
}

/** 7.3.2.1.1. Undefined if it is cut or impossible. */
export function readSequenceSet(nal: Uint8Array): SequenceSet | undefined {
  const bits = new NalReader(nal);
  const profile = bits.read(8);
  bits.position += 16; // The constraints and the level.
  const id = bits.unsigned();
  let chromaFormat = 1;
  let hasSeparatePlanes = false;
  if (PROFILES_WITH_CHROMA_FORMAT.includes(profile)) {
    chromaFormat = bits.unsigned();
    hasSeparatePlanes = chromaFormat === 3 && bits.flag();
    bits.skipCodes(2); // The depths.
    bits.position += 1;
    if (bits.flag()) skipScalingLists(bits, chromaFormat === 3 ? 12 : 8);
  }
  const frameNumBits = bits.unsigned() + 4;
  const orderType = bits.unsigned();
  const orderBits = orderType === 0 ? bits.unsigned() + 4 : 0;
  const hasOrderDeltas = orderType === 1 && !bits.flag();
  if (orderType === 1) {
    bits.skipCodes(2);
    bits.skipCodes(bits.unsigned());
  }
  const mostReferences = bits.unsigned();
  const allowsGaps = bits.flag();
  bits.skipCodes(2); // The size.
  const mayHaveFields = !bits.flag();
  if (bits.overrun || id > 31 || frameNumBits > 16) return undefined;
  const hasChroma = chromaFormat > 0 && !hasSeparatePlanes;
  const order = { orderType, orderBits, hasOrderDeltas };
  return { id, hasChroma, hasSeparatePlanes, frameNumBits, ...order, mostReferences, allowsGaps, mayHaveFields };
}

export interface PictureSet {
  readonly id: number;
  readonly sequenceId: number;
  readonly hasBottomOrder: boolean;
  readonly listLengths: readonly number[];
  readonly weighsP: boolean;
  readonly weighsB: boolean;
  readonly hasRedundancy: boolean;
}

/** 7.3.2.2. Undefined if it is cut, or has slice groups, which none of our decoders reads. */
export function readPictureSet(nal: Uint8Array): PictureSet | undefined {
  const bits = new NalReader(nal);
  const id = bits.unsigned();
  const sequenceId = bits.unsigned();
  bits.position += 1;
  const hasBottomOrder = bits.flag();
  const hasSliceGroups = bits.unsigned() > 0;
  const listLengths = [bits.unsigned() + 1, bits.unsigned() + 1];
  const weighsP = bits.flag();
  const weighsB = bits.read(2) === 1;
  bits.skipCodes(3); // The quantisers.
  bits.position += 2;
  const hasRedundancy = bits.flag();
  if (bits.overrun || id > 255 || hasSliceGroups) return undefined;
  return { id, sequenceId, hasBottomOrder, listLengths, weighsP, weighsB, hasRedundancy };
}

const RECOVERY_POINT = 6;

/** D.1.8: how many steps of `frame_num` later the pictures are right again, if this SEI unit says. */
export function readRecoveryCount(nal: Uint8Array): number | undefined {
  const bits = new NalReader(nal);
  function longNumber(): number {
    let total = 0;
    for (let byte = 255; byte === 255; total += byte) byte = bits.read(8);
    return total;
  }
  for (;;) {
    const type = longNumber();
    const size = longNumber();
    if (bits.overrun) return undefined;
    if (type === RECOVERY_POINT) return bits.unsigned();
    bits.position += 8 * size;
  }
}

export interface Slice {
  readonly sequenceSet: SequenceSet;
  /** How many lists of references it has: none in an I slice, one in P, and two in B. */
  readonly lists: number;
  readonly isIdr: boolean;
  readonly isReference: boolean;
  readonly frameNum: number;
  readonly field?: 'top' | 'bottom';
  /** After it, `frame_num` counts from 0 again. */
  readonly resetsCount: boolean;
}

/** By slice type: P, B, I, SP, SI. */
const LISTS = [1, 2, 0, 1, 0];
const END_OF_REORDERING = 3;
const RESET_OPERATION = 5;
/** How many numbers follow each memory management operation. */
const OPERANDS = [0, 1, 1, 2, 1, 0, 1];

function skipWeights(bits: NalReader, references: number, hasChroma: boolean): void {
  bits.skipCodes(hasChroma ? 2 : 1);
  for (let index = 0; index < references && !bits.overrun; index++) {
    if (bits.flag()) bits.skipCodes(2);
    if (hasChroma && bits.flag()) bits.skipCodes(4);
  }
}

function skipReferenceLists(bits: NalReader, lists: number, set: PictureSet, hasChroma: boolean): void {
  if (lists === 0) return;
  if (lists === 2) bits.position += 1;
  const hasOwnLengths = bits.flag();
  let references = 0;
  for (let list = 0; list < lists; list++) references += hasOwnLengths ? bits.unsigned() + 1 : set.listLengths[list];
  for (let list = 0; list < lists; list++) {
    if (!bits.flag()) continue;
    while (bits.unsigned() < END_OF_REORDERING) bits.skipCodes(1);
  }
  if (lists === 1 ? set.weighsP : set.weighsB) skipWeights(bits, references, hasChroma);
}

function hasResetOperation(bits: NalReader): boolean {
  if (!bits.flag()) return false;
  for (let operation = bits.unsigned(); operation > 0 && operation < OPERANDS.length; operation = bits.unsigned()) {
    if (operation === RESET_OPERATION) return true;
    bits.skipCodes(OPERANDS[operation]);
  }
  return false;
}

/** 7.3.3. Undefined if its parameter sets have not come. */
export function readSlice(
  nal: Uint8Array,
  sequenceSets: ReadonlyMap<number, SequenceSet>,
  pictureSets: ReadonlyMap<number, PictureSet>,
): Slice | undefined {
  const bits = new NalReader(nal);
  const isIdr = (nal[0] & 31) === 5;
  const isReference = (nal[0] & 0x60) !== 0;
  bits.skipCodes(1); // The first macroblock.
  const lists = LISTS[bits.unsigned() % LISTS.length];
  const pictureSet = pictureSets.get(bits.unsigned());
  const sequenceSet = pictureSet && sequenceSets.get(pictureSet.sequenceId);
  if (!pictureSet || !sequenceSet) return undefined;
  if (sequenceSet.hasSeparatePlanes) bits.position += 2;
  const frameNum = bits.read(sequenceSet.frameNumBits);
  let field: Slice['field'];
  if (sequenceSet.mayHaveFields && bits.flag()) field = bits.flag() ? 'bottom' : 'top';
  const slice = { sequenceSet, lists, isIdr, isReference, frameNum, field, resetsCount: false };
  if (isIdr || !isReference) return slice;

  const bottomOrders = pictureSet.hasBottomOrder && !field ? 1 : 0;
  bits.position += sequenceSet.orderBits;
  if (sequenceSet.orderType === 0) bits.skipCodes(bottomOrders);
  if (sequenceSet.hasOrderDeltas) bits.skipCodes(1 + bottomOrders);
  if (pictureSet.hasRedundancy) bits.skipCodes(1);
  skipReferenceLists(bits, lists, pictureSet, sequenceSet.hasChroma);
  return { ...slice, resetsCount: hasResetOperation(bits) };
}
