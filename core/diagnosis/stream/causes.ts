/** What the whole stream says of the findings about its frames. */
import type { StreamFacts } from '../../analysis/stream-tally';
import type { Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { DAMAGE_CODES } from '../damaged-frames';
import { isUvc, isWebcam } from './clues';
import { explainDamage, isStartUpHiccup } from './damage';
import { REPLUG } from './remedies';

/** uvcvideo fills each buffer from the wire, so it cannot have handed on an old one. */
function fromCamera(repeated: Finding): Finding {
  const message = repeated.message.replace(
    'buffers are being reused without new data',
    'the camera is sending the same frame again',
  );
  const signal = { text: 'on a capture device, check the signal, since it repeats its last picture when it has none' };
  return { ...repeated, message, cause: 'camera', remedies: [REPLUG, signal] };
}

/** Gives a finding about single frames the cause that the whole stream shows. */
export function withCause(found: Finding, facts: StreamFacts, evidence?: Evidence): Finding {
  if (found.cause) return found;
  const { late, network, queued } = facts.missed;
  if (found.code === 'lost-reference' && network > 0 && queued === 0) return { ...found, cause: 'network' };
  if (isWebcam(evidence) && found.severity !== 'note') {
    if (found.code === 'lost-reference' && late > 0 && queued === 0) return { ...found, cause: 'host' };
    if (found.code === 'lost-reference' || DAMAGE_CODES.includes(found.code)) {
      const { cause, suspects, remedies } = explainDamage(evidence, facts);
      const isOnlySign = queued === 0 && Object.keys(facts.damage).length === 0;
      // A stride that happens to fit a cut frame would mend nothing.
      return { ...found, mend: undefined, cause, suspects, ...(isOnlySign && { remedies }) };
    }
    if (isUvc(evidence) && /^(frozen|repeated)-frames$/.test(found.code)) return fromCamera(found);
  }
  return found.mend && !found.mend.stretch ? { ...found, cause: 'reading' } : found;
}

/** Whether a finding about a stream's first frame is only the usual stumble of a webcam. */
export const isHiccup = (found: Finding, facts: StreamFacts, evidence?: Evidence): boolean =>
  DAMAGE_CODES.includes(found.code) && Object.keys(facts.damage).length > 0 && isStartUpHiccup(facts, evidence);
