/** Both ends of a ring, in one process. */
import fc from 'fast-check';
import { closeSync, fstatSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { pagesForRing, SLOTS } from '../../../core/bridge/ring';
import { createRingFile } from '../../../main/window/ring/file';
import { FileRing } from '../../../main/window/ring/file-ring';
import { MemoryRing } from '../../../main/window/ring/memory-ring';
import { Places } from '../../../main/window/ring/places';
import { RingReader } from '../../../preload/ring-reader';

const LARGE = 5 * 2 ** 20;
const filled = (value, length = LARGE) => Buffer.alloc(length, value);
const isAll = (bytes, value) => filled(value, bytes.length).equals(bytes);

function openRing() {
  const { fd, path } = createRingFile();
  const reader = new RingReader({ frames: path, pictures: path });
  onTestFinished(() => {
    reader.close();
    closeSync(fd);
  });
  return { fd, reader, ring: new FileRing('frames', fd) };
}

test('records that are in use never overlap, whatever their sizes', () => {
  const steps = fc.array(fc.record({ length: fc.nat(2 ** 23), isPinned: fc.boolean() }), { maxLength: 60 });
  const property = fc.property(steps, (wanted) => {
    const live = new Set();
    const pinned = new Set();
    const places = new Places((place) => !pinned.has(place) && live.delete(place));
    for (const { length, isPinned } of wanted) {
      places.sweep();
      const place = places.take(length);
      const clashes = ({ slot, offset, length: its }) =>
        slot === place.slot || (offset < place.offset + length && place.offset < offset + its);
      expect([...live].filter(clashes)).toEqual([]);
      live.add(place);
      if (isPinned) pinned.add(place);
    }
  });
  fc.assert(property, { seed: 17, numRuns: 50 });
});

describe.each([
  ['a file', () => openRing().ring],
  ['memory', () => new MemoryRing('frames')],
])('a ring in %s', (_, make) => {
  test('keeps the newest records and all of one call, and knows when one is gone', () => {
    const ring = make();
    const batch = ring.write([1, 2, 3, 4, 5, 6].map((value) => [filled(value)]));
    expect(batch.map((ticket, index) => isAll(ring.read(ticket), index + 1))).not.toContain(false);
    const [joined] = ring.write([[Uint8Array.of(1), Uint8Array.of(2, 3)]]);
    const [empty] = ring.write([[]]);
    expect([...ring.read(joined)]).toEqual([1, 2, 3]);
    expect(ring.read(empty)).toHaveLength(0);
    expect(ring.read(batch[0])).toBeUndefined();
  });
});

test('a copy of a record that has been written over is refused', () => {
  const { ring, reader } = openRing();
  const buffer = new ArrayBuffer(LARGE);
  const [first] = ring.write([[filled(7)]]);
  expect(reader.read(first, buffer)).toBe(true);
  expect(isAll(new Uint8Array(buffer), 7)).toBe(true);
  for (let count = 0; count < 6; count++) ring.write([[filled(8)]]);
  expect(reader.read(first, buffer)).toBe(false);
});

test('a frame that is made in the ring is seen in place, and lasts for as long as it is pinned', async () => {
  const { ring, reader, fd } = openRing();
  await ring.map();
  const pages = pagesForRing(true);
  expect(await reader.map(pages)).toBe(true);
  const stamps = new Int32Array(pages, 0, SLOTS);
  const pin = ({ slot, stamp }) => Atomics.compareExchange(stamps, slot, stamp, -stamp) === stamp;
  const send = (value) => {
    const room = ring.room(LARGE).fill(value);
    const [ticket] = ring.write([[room, new Uint8Array(0)]]);
    expect(ticket).toMatchObject({ offset: room.byteOffset, length: LARGE, isPinnable: true });
    return ticket;
  };

  const held = send(1);
  const unheld = send(2);
  expect(pin(held)).toBe(true);
  for (let value = 3; value < 30; value++) send(value);
  const view = new Uint8Array(pages, held.offset, held.length);
  expect(isAll(view, 1)).toBe(true);
  expect(pin(unheld)).toBe(false);
  expect(fstatSync(fd).size).toBeLessThan(7 * LARGE);

  reader.close();
  expect(isAll(view, 0)).toBe(true);
});
