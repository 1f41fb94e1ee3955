/** An element that a reader does not know must be skipped. Damage often reads as one too, and is told apart here. */
import type { Peek } from '../../containers';
import { MOST_RECORD_BYTES } from '../track';
import { childrenOf, elementAt, Id, numberAt, type Element } from './ebml';

export interface Place {
  readonly at: number;
  /** Of the last cluster that was entered. */
  readonly clusterEnd?: number;
  /** That cluster has not given its time yet. */
  readonly lacksTime?: boolean;
}

export const PASSED_OVER = new Set<number>([
  ...[Id.ebml, Id.seekHead, Id.info, Id.tracks, Id.cues, Id.tags, Id.chapters, Id.attachments],
  ...[Id.position, Id.previousSize, Id.silentTracks, Id.crc, Id.void],
]);

const BLOCKS = new Set<number>([Id.simpleBlock, Id.blockGroup]);
const KNOWN = new Set<number>([...PASSED_OVER, ...BLOCKS, Id.segment, Id.cluster, Id.timestamp]);
const MOST_IN_A_ROW = 16;

/** Whether it is a block, a group or a cluster that has lost only its ID. */
function holdsFrames(peek: Peek, { id, start, end }: Element, track: number): boolean {
  const isShortId = id <= 0xff;
  if (isShortId && end - start > 4 && numberAt(peek(start, 8), 0) === track) return true;
  for (const child of childrenOf(peek, start, end)) {
    if (child.end > end) return false;
    if (child.id === Id.block || BLOCKS.has(child.id)) return true;
  }
  return false;
}

/** It must fit in its cluster, and lead to a known element or to the very end of the data. */
export function isSoundUnknown(peek: Peek, place: Place, track: number): boolean {
  const { clusterEnd = 0, lacksTime = false } = place;
  let { at } = place;
  for (let count = 0; count <= MOST_IN_A_ROW; count++) {
    const element = elementAt(peek, at);
    if (!element) return peek(at - 1, 2).length === 1;
    if (KNOWN.has(element.id)) return count > 0 && !(lacksTime && BLOCKS.has(element.id));
    const limit = Math.min(at < clusterEnd ? clusterEnd : Infinity, at + MOST_RECORD_BYTES);
    if (element.id === 0 || element.end > limit || holdsFrames(peek, element, track)) return false;
    at = element.end;
  }
  return false;
}
