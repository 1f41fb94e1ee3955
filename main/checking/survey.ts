/** Judges the stream that a recording holds, without decoding its pictures. */
import { setImmediate as otherWork } from 'node:timers/promises';
import type { Survey } from '../../core/bridge/bridge';
import { attempt } from '../../core/model/failure';
import { partlyCheckedFinding } from '../../core/diagnosis/reports/own-work';
import type { StoredSource } from '../sources/source';
import { StreamWatch } from './stream-watch';

const LONGEST_MILLISECONDS = 5000;

export async function survey(source: StoredSource, stop: AbortSignal): Promise<Survey> {
  const watch = new StreamWatch(source);
  const deadline = performance.now() + LONGEST_MILLISECONDS;
  let lastBad: Survey['lastBad'];
  let index = 0;
  let isWhole = false;
  watch.onBad = ({ delivery, isDamaged }) => {
    lastBad = { index, sequence: delivery.frame.sequence, isDamaged };
  };
  for (; !isWhole && !stop.aborted && performance.now() < deadline; index++) {
    // A frame that cannot be read says so when it is shown.
    await attempt(async () => {
      const delivery = await source.read(index);
      if (delivery) void watch.add(delivery);
      else isWhole = true;
    });
    await otherWork();
  }
  const notes = isWhole ? [] : [partlyCheckedFinding(index)];
  return { findings: [...watch.findings(source.info.evidence), ...notes], lastBad };
}
