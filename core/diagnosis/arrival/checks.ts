/** The checks of how one frame came over the bus. */
import { isCutByCapture, type Arrival } from '../../model/arrival';
import type { Finding } from '../../model/finding';
import { runChecks, type Check } from '../check';
import { DAMAGE_CODES } from '../damaged-frames';
import { payloadsCheck } from './payloads';

export const ARRIVAL_CHECKS: readonly Check<Arrival>[] = [payloadsCheck];

export const arrivalFindings = (arrival: Arrival | undefined): Finding[] =>
  arrival ? runChecks(ARRIVAL_CHECKS, arrival) : [];

const withoutBytes = (flagged: Finding): Finding => ({
  ...flagged,
  message: "The driver flagged this frame as an error, so the board's v4l2-ctl sent none of its bytes.",
});

/** Puts the findings of a frame's arrival before `found`, which is what its bytes show, and gives those their cause. */
export function withArrivalFindings(found: readonly Finding[], arrival: Arrival | undefined): Finding[] {
  if (arrival?.lacksBytes) return found.filter(({ code }) => code === 'error-flag').map(withoutBytes);
  const own = arrivalFindings(arrival);
  if (own.length === 0) return [...found];
  if (isCutByCapture(arrival)) return own;
  const { cause, suspects } = own[0];
  const explained = found.map((each) => {
    if (!DAMAGE_CODES.includes(each.code)) return each;
    const message =
      each.code === 'error-flag' ? 'uvcvideo would withhold this frame, or flag it as an error.' : each.message;
    // A stride that happens to fit a cut frame would mend nothing.
    return { ...each, message, cause, suspects, mend: undefined };
  });
  return [...own, ...explained];
}
