/** A layout's evidence in words. */
import { counted, grouped } from '../common/numbers';
import type { Candidate } from './score/candidates';

export const showsRows = ({ features }: Candidate): boolean => (features.echoAboveChance ?? 0) >= 2;

/** `hinter` is what gave the search its format or size. */
export function reasonsFor(layout: Candidate, hinter: string): string[] {
  const { stride, shape, features } = layout;
  const { skip, step, bytes, frames } = shape;
  const has = (name: string, least = 0.5): boolean => (features[name] ?? 0) >= least;
  const isWhole = !has('header') && !has('trailer') && !has('gaps');
  const reasons: [holds: boolean, text: string][] = [
    [showsRows(layout), `detail repeats in rows of ${grouped(stride)} bytes`],
    [!showsRows(layout), 'the bytes show little sign of rows'],
    [has('tiled'), "the tiles' edges join"],
    [has('chessboardInMosaic', 0.15), 'the samples have a 2x2 pattern'],
    [has('mosaic') && !has('chessboardInMosaic', 0.15), 'the samples show little of a 2x2 pattern'],
    [has('jumpToSecondPlane', 1), 'the bytes change where the second plane begins'],
    [has('paddingIsFiller'), 'each row ends in filler'],
    [has('framesAlike'), 'one frame is like the next'],
    [isWhole, `the file is exactly ${counted(frames, 'frame')}`],
    [skip > 0, `the picture begins after ${counted(skip, 'byte')}`],
    [step > bytes, `frames have ${counted(step - bytes, 'byte')} between them`],
    [has('trailer'), has('lastFrameCut') ? 'the last frame is not whole' : 'other bytes follow the picture'],
    [has('familiarSize'), 'the size is a common one'],
    [has('namedSize') || has('namedFormat'), `${hinter} agrees`],
  ];
  return reasons.filter(([holds]) => holds).map(([, text]) => text);
}
