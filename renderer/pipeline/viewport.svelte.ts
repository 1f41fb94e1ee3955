import { clamp } from '../../core/common/numbers';
import type { Rect } from '../../core/formats/byte-map';

type Size = Pick<Rect, 'width' | 'height'>;

/** The drawing is scaled by `zoom`, and then its corner is put at `x` and `y`. */
interface Placement {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

const LEAST_ZOOM = 0.05;
const MOST_ZOOM = 4;
const MOST_FITTED_ZOOM = 1.25;
/** Below this, text cannot be read. */
const LEAST_READABLE_ZOOM = 0.6;
const ZOOM_STEP = 1.25;
const MARGIN = 24;

/** Which part of a drawing is in view. */
export class Viewport {
  room = $state<Size>({ width: 1, height: 1 });
  drawing = $state.raw<Size>({ width: 1, height: 1 });
  /** `readable` is as `whole`, but a tall drawing runs off the bottom. */
  private chosen = $state.raw<Placement | 'whole' | 'readable'>('readable');

  readonly current = $derived.by((): Placement => {
    const { chosen, room, drawing } = this;
    if (typeof chosen !== 'string') return chosen;
    const across = clamp(room.width / drawing.width, LEAST_ZOOM, MOST_FITTED_ZOOM);
    const whole = clamp(room.height / drawing.height, LEAST_ZOOM, across);
    const zoom = chosen === 'whole' || whole >= LEAST_READABLE_ZOOM ? whole : Math.min(across, 1);
    const x = (room.width - zoom * drawing.width) / 2;
    return { x, y: Math.max(0, (room.height - zoom * drawing.height) / 2), zoom };
  });

  restart(): void {
    this.chosen = 'readable';
  }

  fit(): void {
    this.chosen = 'whole';
  }

  /** The point given, in the room's pixels, stays where it is. */
  zoomTo(wanted: number, fixedX = this.room.width / 2, fixedY = this.room.height / 2): void {
    const { x, y, zoom: before } = this.current;
    const zoom = clamp(wanted, LEAST_ZOOM, MOST_ZOOM);
    const growth = zoom / before;
    this.place({ x: fixedX - (fixedX - x) * growth, y: fixedY - (fixedY - y) * growth, zoom });
  }

  stepZoom(steps: number): void {
    this.zoomTo(this.current.zoom * ZOOM_STEP ** steps);
  }

  pan(across: number, down: number): void {
    const { x, y, zoom } = this.current;
    this.place({ x: x + across, y: y + down, zoom });
  }

  /** Pans no further than it must. */
  reveal(part: Rect): void {
    const { x, y, zoom } = this.current;
    const shift = (start: number, length: number, room: number): number => {
      if (start < 0) return MARGIN - start;
      return start + length > room ? Math.max(MARGIN - start, room - MARGIN - start - length) : 0;
    };
    const across = shift(x + zoom * part.x, zoom * part.width, this.room.width);
    const down = shift(y + zoom * part.y, zoom * part.height, this.room.height);
    if (across || down) this.pan(across, down);
  }

  /** Some of the drawing always stays in view. */
  private place({ x, y, zoom }: Placement): void {
    const { room, drawing } = this;
    this.chosen = {
      x: clamp(x, 3 * MARGIN - zoom * drawing.width, room.width - 3 * MARGIN),
      y: clamp(y, 3 * MARGIN - zoom * drawing.height, room.height - 3 * MARGIN),
      zoom,
    };
  }
}
