/**
 * A CRC is the remainder of a division, so adding a multiple of the divisor to the message does not change it.
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of CRC-32's polynomial (from Russell's "Chorba", arXiv 2412.16398),
 * and stays one with x^128 for x. So a vector can be taken out of a message by adding it to four later ones.
 *
 * Vector 0 is added, by XOR, to vectors 145, 183, 211 and 300, and is then dropped; vector 1 to 146, 184, 212 and 301;
 * and so on until only the last 300 remain, whose CRC is that of the whole. The code goes the other way about, with
 * one store in place of four: vector 300 takes in vectors 155, 117, 89 and 0.
 */
import { SPAN, VECTOR } from './span';

/** How far ahead a vector is added, besides SPAN. */
const NEAR = VECTOR * (300 - 155);
const MIDDLE = VECTOR * (300 - 117);
const FAR = VECTOR * (300 - 89);

/** Adds to the first bytes of the rest the folded ones that lie `distance` before them. */
function addEarlier(rest: usize, distance: usize): void {
  for (let at = rest; at < rest + distance; at += VECTOR) {
    v128.store(at, v128.xor(v128.load(at), v128.load(at - distance)));
  }
}

/** Folds the bytes from `start` to `rest` into the SPAN after them. The SPAN before `start` must be zeros. */
export function fold(start: usize, rest: usize): void {
  // `at` is a SPAN behind the vector that changes, since a load's offset cannot be negative.
  for (let at = start - SPAN; at < rest - SPAN; at += VECTOR) {
    const farther = v128.xor(v128.load(at), v128.load(at, SPAN - FAR));
    const nearer = v128.xor(v128.load(at, SPAN - MIDDLE), v128.load(at, SPAN - NEAR));
    v128.store(at, v128.xor(v128.xor(farther, nearer), v128.load(at, SPAN)), SPAN);
  }
  addEarlier(rest, NEAR);
  addEarlier(rest, MIDDLE);
  addEarlier(rest, FAR);
  addEarlier(rest, SPAN);
}
