/** Turns what a driver reports into a reading that can be right, and says what had to be assumed. */
import { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import { storageOf } from '../../formats/format';
import { layoutOf, rowBytesOf } from '../../formats/layout';
import { formatOf } from '../../formats/table';
import { grouped, sum } from '../../common/numbers';
import type { Reading } from '../../model/reading';
import type { Codes } from '../check';

export const CLAIM_CODES: Codes = {
  'impossible-stride':
    '`bytesperline` is too small for the width, or cannot be right for the format. Rows with no padding are assumed.',
  'zero-stride': '`bytesperline` is 0. Rows with no padding are assumed.',
  'impossible-sizeimage': "`sizeimage` is less than the driver's own format needs.",
};

export function soundClaim(
  reported: Reading,
  sizeimage: readonly number[] = [],
): { claim: Reading; findings: Finding[] } {
  const format = storageOf(formatOf(reported.format));
  // bytesperline means nothing for a compressed format.
  if (!format) return { claim: { ...reported, strides: undefined }, findings: [] };
  const findings: Finding[] = [];
  const total = sum(sizeimage);
  const attempt = (strides: number[]): ReturnType<typeof layoutOf> | Failure => {
    try {
      return layoutOf(format, { ...reported, strides });
    } catch (error) {
      if (error instanceof Failure) return error;
      throw error;
    }
  };
  let strides = (reported.strides ?? []).slice(0, format.planes.length);
  if (format.strideQuirk) {
    const undone = strides.map((stride) => stride / (format.strideQuirk ?? 1));
    const given = attempt(strides);
    const other = attempt(undone);
    const error = (layout: typeof given): number =>
      layout instanceof Failure ? Infinity : Math.abs(layout.bytes - total);
    if (undone.every(Number.isInteger) && error(other) < error(given)) strides = undone;
  }
  let layout = attempt(strides);
  if (layout instanceof Failure) {
    const tight = attempt([]);
    if (tight instanceof Failure) return { claim: reported, findings };
    const least = rowBytesOf(format.planes[0], reported.width);
    findings.push(
      finding(
        'error',
        'impossible-stride',
        `The driver's bytesperline cannot be right. ${layout.problem.cause}. Unpadded rows of ${least} bytes are assumed.`,
      ),
    );
    layout = tight;
    strides = strides.map(() => 0);
  } else if (strides.includes(0)) {
    const plane = strides.indexOf(0);
    findings.push(
      finding(
        'note',
        'zero-stride',
        `The driver gave a bytesperline of 0 for plane ${plane}; ${layout.planes[plane].stride} is assumed.`,
      ),
    );
  }
  if (total > 0 && total < layout.neededBytes) {
    findings.push(
      finding(
        'error',
        'impossible-sizeimage',
        `The driver's sizeimage of ${grouped(total)} is less than the ${grouped(layout.neededBytes)} bytes that its own format needs.`,
      ),
    );
  }
  const { planes } = layout;
  return { claim: { ...reported, strides: strides.map((_, plane) => planes[plane].stride) }, findings };
}
