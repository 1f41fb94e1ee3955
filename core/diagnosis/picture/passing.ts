/** Tells a fault of the layout, which every frame has, from a scene that looks like one for a moment. */
import type { Finding } from '../../model/finding';

const IN_EVERY_FRAME = ['embedded-data', 'optical-black'];
const LEAST_SHARE = 1 / 3;

/** `looks` is the number of pictures that were judged. */
export function isPassing({ code, count = 1 }: Finding, looks: number): boolean {
  return IN_EVERY_FRAME.includes(code) && count < LEAST_SHARE * looks;
}
