/** The checks of a frame's sizes and flags, which take no look at its picture. */
import type { Decoded } from '../../decode/picture';
import type { Arrival } from '../../model/arrival';
import type { Finding } from '../../model/finding';
import type { Frame } from '../../model/frame';
import type { Reading } from '../../model/reading';
import { withArrivalFindings } from '../arrival/checks';
import { runChecks, type Check } from '../check';
import { bufferCheck } from './buffer';
import { decodingCheck } from './decoding';
import { sizeCheck } from './size';
import type { FrameSubject } from './subject';

export const FRAME_CHECKS: readonly Check<FrameSubject>[] = [bufferCheck, decodingCheck, sizeCheck];

/** With its `arrival`, what a bus capture shows of the frame comes first, and explains the rest. */
export function frameFindings(frame: Frame, reading: Reading, decoded?: Decoded, arrival?: Arrival): Finding[] {
  return withArrivalFindings(runChecks(FRAME_CHECKS, { frame, reading, decoded }), arrival);
}
