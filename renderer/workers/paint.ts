/** Owns the stage's canvas, so that pictures reach the screen even while the page's own thread is busy. */
import { draw, warmUp, type Scene } from './scene';
import { serve } from './serve';

/** Frames that come in a bunch are shown one to each refresh of the screen, unless that makes them this late. */
const LATEST_MILLISECONDS = 55;
/** A queue that has not run short for this long evens nothing out, and only delays. */
const STANDING_MILLISECONDS = 500;
/** A hidden window has no refreshes. */
const LONGEST_WAIT_MILLISECONDS = 100;

interface Waiting {
  readonly frame?: number;
  readonly askedAt: number;
  /** Hears whether it is its turn, or it has been passed over. */
  decide(isItsTurn: boolean): void;
}

let screen: OffscreenCanvas | undefined;
const waiting: Waiting[] = [];
let isBusy = false;

/** Resolves once what has been drawn has left for the screen, which is just after the refresh's callbacks. */
function refreshed(): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, LONGEST_WAIT_MILLISECONDS);
    requestAnimationFrame(() => {
      clearTimeout(timer);
      setTimeout(resolve);
    });
  });
}

async function takeTurns(): Promise<void> {
  isBusy = true;
  let ranShortAt = Date.now();
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    const now = Date.now();
    const isLate = now - next.askedAt > LATEST_MILLISECONDS;
    const isStanding = now - ranShortAt > STANDING_MILLISECONDS;
    const isPassedOver = waiting.length > 0 && (isLate || isStanding);
    if (waiting.length === 0 || isPassedOver) ranShortAt = now;
    next.decide(!isPassedOver);
    if (!isPassedOver) await refreshed();
  }
  isBusy = false;
}

const api = {
  attach(canvas: OffscreenCanvas): void {
    screen = canvas;
  },

  /** False if a later scene took its place. `frame` is alike for scenes of one frame, of which only the newest counts. */
  async show(scene: Scene, askedAt: number, frame?: number): Promise<boolean> {
    const isItsTurn = await new Promise<boolean>((decide) => {
      if (waiting.at(-1)?.frame === frame) waiting.pop()?.decide(false);
      waiting.push({ frame, askedAt, decide });
      if (!isBusy) void takeTurns();
    });
    if (isItsTurn && screen) draw(screen, scene);
    return isItsTurn;
  },

  snapshot(scene: Scene): ImageBitmap {
    const canvas = new OffscreenCanvas(scene.width, scene.height);
    draw(canvas, scene);
    return canvas.transferToImageBitmap();
  },
};

export type PaintApi = typeof api;
serve(api);
warmUp();
