/**
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of CRC-32's polynomial (from Russell's "Chorba", arXiv 2412.16398),
 * and stays one with x^128 for x. So a vector can be taken out of a message by adding it to four later ones.
 */

const A: usize = 16 * (300 - 155);
const B: usize = 16 * (300 - 117);
const C: usize = 16 * (300 - 89);
const SPAN: usize = 16 * 300;

function addEarlier(rest: usize, distance: usize): void {
  for (let at = rest; at < rest + distance; at += 16) v128.store(at, v128.xor(v128.load(at), v128.load(at - distance)));
}

/** Folds the bytes from `start` to `rest` into the SPAN after them. The SPAN before `start` must be zeros. */
export function fold(start: usize, rest: usize): void {
  for (let at = start - SPAN; at < rest - SPAN; at += 16) {
    const far = v128.xor(v128.load(at), v128.load(at, SPAN - C));
    const near = v128.xor(v128.load(at, SPAN - B), v128.load(at, SPAN - A));
    v128.store(at, v128.xor(v128.xor(far, near), v128.load(at, SPAN)), SPAN);
  }
  addEarlier(rest, A);
  addEarlier(rest, B);
  addEarlier(rest, C);
  addEarlier(rest, SPAN);
}
