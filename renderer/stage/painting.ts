import { attempt } from '../../core/model/failure';
import type { Crew } from '../workers/crew';
import type { Scene } from '../workers/scene';
import { Hold } from '../workspace/buffers';
import type { Shown } from '../workspace/shown';

/** Enough for the painter to smooth a bunch of frames. One that is slow must not hold more memory than this. */
const MOST_SENT = 4;

interface Request {
  readonly hold?: Hold<Shown>;
  readonly scene: Scene;
  readonly askedAt: number;
}

/** Sends scenes to the painter, and holds each one's frame until it has been painted or passed over. */
export class Painting {
  private sent = 0;
  private unsent?: Request;

  constructor(
    private readonly painter: Crew['painter'],
    private readonly onPainted: (shown: Shown | undefined) => void,
  ) {}

  request(shown: Shown | undefined, scene: Scene): void {
    this.unsent?.hold?.release();
    this.unsent = { hold: shown && new Hold(shown), scene, askedAt: Date.now() };
    void this.send();
  }

  private async send(): Promise<void> {
    if (!this.unsent || this.sent >= MOST_SENT) return;
    const { hold, scene, askedAt } = this.unsent;
    this.unsent = undefined;
    this.sent++;
    // A reading that cannot be right is explained on the stage.
    const outcome = await attempt(() => this.painter.call('show', scene, askedAt, hold?.value.takenAt));
    this.sent--;
    hold?.release();
    if ('value' in outcome && outcome.value) this.onPainted(hold?.value);
    void this.send();
  }
}
