/** Whether a source's timestamps advance. */
import { counted } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import type { FrameInfo } from '../../model/frame';
import type { SourceInfo } from '../../model/source';

/** Two frames may share a time by chance, as in a container that keeps whole milliseconds. */
const FEWEST_STILL = 2;
const LEAST_SHARE = 0.1;

export class Stamps {
  private steps = 0;
  private still = 0;
  private previous?: Pick<FrameInfo, 'sequence' | 'timestamp' | 'field'>;

  get hasAdvanced(): boolean {
    return this.steps > this.still;
  }

  add({ sequence, timestamp, field }: FrameInfo): void {
    const { previous } = this;
    this.previous = { sequence, timestamp, field };
    // The two fields of a frame may share its number and its time.
    if (!previous || (previous.sequence === sequence && previous.field !== field)) return;
    this.steps++;
    if (timestamp === previous.timestamp) this.still++;
  }

  findings({ device, kind }: Pick<SourceInfo, 'device' | 'kind'>): Finding[] {
    const { steps, still, hasAdvanced } = this;
    const stamp = this.previous?.timestamp;
    // Only a driver owes a time. In a file, 0 means that it keeps none, and a pipe's times are our own.
    if (still < Math.max(FEWEST_STILL, LEAST_SHARE * steps) || (stamp === 0 && !device) || kind === 'pipe') return [];
    const whose = device ? "The driver's timestamps" : "The timestamps, as the driver or the file's writer gave them,";
    const frames = counted(steps + 1, 'frame');
    const message = hasAdvanced
      ? `${whose} do not always advance: ${still} of ${frames} have the time of the one before, so a rate taken from them may be wrong.`
      : `${whose} do not advance: ${frames} in a row have ${stamp === 0 ? 'the time 0' : 'the same time'}, so no rate can be taken from them.`;
    const remedies = [{ text: 'try another format or a newer kernel, and meanwhile time the frames as they arrive' }];
    return [finding('warning', 'timestamp-frozen', message, device ? { cause: 'driver', remedies } : {})];
  }
}
