/** Pictures that are found one from another, as in TIFF. Only their places are kept, and only as far as they are read. */
import { Failure } from '../../model/failure';
import type { Album, Still } from './still';

const COUNTING_MILLISECONDS = 50;

/** `places` yields where each picture is. It may throw a Failure, which ends the album there. */
export function chainedAlbum(places: Iterator<number>, size: number, readAt: (place: number) => Still): Album {
  const known: number[] = [];
  let isIndexed = false;
  let damage: Failure | undefined;

  function findNext(): void {
    try {
      const next = places.next();
      if (next.done) isIndexed = true;
      else known.push(next.value);
    } catch (error) {
      if (!(error instanceof Failure) || known.length === 0) throw error;
      isIndexed = true;
      damage = error;
    }
  }

  return {
    count(exactly) {
      const deadline = performance.now() + COUNTING_MILLISECONDS;
      while (!isIndexed && (exactly || known.length < 2 || performance.now() < deadline)) findNext();
      if (isIndexed) return { frames: known.length, isExact: true };
      const last = known.length - 1;
      const isInOrder = known[last] > known[0];
      const bytesEach = isInOrder ? (known[last] - known[0]) / last : size;
      return { frames: Math.max(known.length, Math.round(size / bytesEach)), isExact: false };
    },
    read(index) {
      while (!isIndexed && known.length <= index) findNext();
      return index < known.length ? readAt(known[index]) : undefined;
    },
    damage: () => damage,
  };
}
