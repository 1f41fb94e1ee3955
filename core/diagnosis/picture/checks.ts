/** What a picture's content says is wrong with it or its reading. */
import type { Raster } from '../../decode/raster';
import { finding, type Finding, type Severity } from '../../model/finding';
import { formatOf } from '../../formats/table';
import { counted } from '../../common/numbers';
import { bayerPhaseFindings, byteOrderFindings, paddedHeightFindings, skewFindings } from './skew';
import { levelFindings, wordFindings } from './sample-words';
import { tilingFindings } from './tiling';
import { formatFindings } from './wrong-format';

/**
 * A wrong layout makes nonsense of every later test, so the first kind of fault found ends the search. A decoder's
 * output has the layout that it should, and a mend could not change it anyway.
 */
export function contentFindings(raster: Raster, isDecoded: boolean, wholeBytes?: number): Finding[] {
  const layoutTests = [
    () => tilingFindings(raster),
    () => formatFindings(raster, wholeBytes),
    () => skewFindings(raster, wholeBytes),
    () => paddedHeightFindings(raster),
    () => byteOrderFindings(raster),
    () => wordFindings(raster),
  ];
  const found: Finding[] = [];
  for (const test of isDecoded ? [] : layoutTests) {
    found.push(...test());
    if (found.some(({ mend }) => mend)) return found;
  }
  const phase = bayerPhaseFindings(raster).map((each) =>
    isDecoded && each.mend?.format ? { ...each, mend: { bayerOrder: formatOf(each.mend.format).bayerOrder } } : each,
  );
  return [...found, ...phase, ...levelFindings(raster)];
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return a.length > 0;
}

export function repeatFindings(repeats: number, frames: number): Finding[] {
  if (repeats === 0) return [];
  const cause =
    'A sensor never gives the same bytes twice, so unless this is a still pattern, buffers are being reused without new data.';
  if (repeats === frames - 1)
    return [
      finding(
        'warning',
        'frozen-frames',
        `The picture is frozen: ${counted(frames, 'frame')} in a row are the same, byte for byte. ${cause}`,
      ),
    ];
  return [
    finding(
      'warning',
      'repeated-frames',
      `${repeats} of ${frames} frames are the same as the one before, byte for byte. ${cause}`,
    ),
  ];
}

const RANKS: Record<Severity, number> = { error: 0, warning: 2, note: 4 };
const rank = ({ severity, mend, confidence }: Finding): number =>
  mend && confidence === 'likely' ? -1 : RANKS[severity] + (mend ? 0 : 1);

/** Those that can be mended and the gravest first; of two that say the same or offer the same mend, one. */
export function inOrder(findings: readonly Finding[]): Finding[] {
  const sorted = [...findings].sort((a, b) => rank(a) - rank(b));
  const keys = sorted.map(({ message, mend, severity }) =>
    mend && severity !== 'error' ? JSON.stringify(mend) : message,
  );
  return sorted.filter((_, index) => keys.indexOf(keys[index]) === index);
}
