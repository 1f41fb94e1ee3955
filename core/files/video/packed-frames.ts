/**
 * DivX and Xvid store B-frames "packed", for players that want a picture from every chunk: I, P+B, B and a placeholder
 * stand for I, P, B and B. Here each chunk gets one picture back.
 */
import { SYNTAXES } from '../../codecs/video/syntax';

const MOST_B_FRAMES = 16;

function picturesIn(data: Uint8Array): { offset: number; leading?: boolean }[] {
  const { mpeg4 } = SYNTAXES;
  const units = Array.from(mpeg4.units(data), (unit) => ({ offset: unit.start - 3, ...mpeg4.meaning(data, unit) }));
  return units.filter((unit) => unit.picture);
}

type ReadPacket = (place: number) => Uint8Array | undefined;

/** Whether a chunk ends with a picture that belongs to the next one. */
function runsAhead(read: ReadPacket, place: number): boolean {
  for (let at = place; at >= Math.max(0, place - MOST_B_FRAMES); at--) {
    const pictures = picturesIn(read(at) ?? new Uint8Array(0));
    if (pictures.length > 1) return true;
    if (!pictures.at(0)?.leading) break;
  }
  return false;
}

/** What `read` gives need last only until its next call. */
export function unpackedFrame(read: ReadPacket, place: number): Uint8Array | undefined {
  const isBehind = runsAhead(read, place - 1);
  const data = read(isBehind ? place - 1 : place);
  const pictures = data ? picturesIn(data) : [];
  return isBehind ? data?.subarray(pictures.at(-1)?.offset) : data?.subarray(0, pictures.at(1)?.offset);
}
