import { frameFindings } from '../../core/diagnosis/frame/checks';
import type { Finding } from '../../core/model/finding';
import type { Sight } from './sight';

const isLoss = ({ code }: Finding): boolean => code === 'lost-reference';

/** Each key frame heals a live video stream, so its lost references are counted here, to stay on view. */
export class LostReferences {
  private seen = $state.raw<{ times: number; pictures: number }>();
  private first?: Finding;
  private wasLacking = false;
  private lastIndex = -1;

  constructor(private readonly sight: Sight) {}

  /** `ofFrame` is what is found in the frame on the screen. It is given back with the count in place of its own. */
  beside(ofFrame: readonly Finding[]): Finding[] {
    if (!this.seen || !this.first) return [...ofFrame];
    const { times, pictures } = this.seen;
    const often = times === 1 ? 'once' : `${times} times`;
    const message = `${this.first.message} It has happened ${often}, and spoiled ${pictures} of the pictures shown.`;
    return [{ ...this.first, message, count: pictures }, ...ofFrame.filter((found) => !isLoss(found))];
  }

  /** Call from an effect. */
  follow(): void {
    const { frames, source } = this.sight;
    const { shown } = frames;
    if (!shown || !source.isLive || shown.index === this.lastIndex) return;
    const isLacking = !!shown.decoded?.lacksReference;
    // A new mode starts the frames' numbers again.
    if (shown.index < this.lastIndex && !this.sight.playback.isPaused) this.clear();
    if (isLacking) this.first ??= frameFindings(shown.frame, shown.claim, shown.decoded).find(isLoss);
    if (isLacking) this.count(!this.wasLacking);
    this.wasLacking = isLacking;
    this.lastIndex = shown.index;
  }

  clear(): void {
    this.seen = undefined;
    this.wasLacking = false;
    this.lastIndex = -1;
  }

  private count(isNew: boolean): void {
    const { times = 0, pictures = 0 } = this.seen ?? {};
    this.seen = { times: times + Number(isNew), pictures: pictures + 1 };
  }
}
