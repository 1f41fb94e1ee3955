import { expect, test } from 'vitest';
import { awaitReturn } from '../../../main/window/capture/replug';

const node = (path, bus) => ({ path, bus, kind: 'capture', card: 'Webcam' });
const GONE = node('/dev/video0', 'usb-1');

/** Each look gives the next listing, and the last one for ever. */
function returnAmong(...listings) {
  const list = async () => (listings.length > 1 ? listings.shift() : listings[0]);
  return awaitReturn(GONE, list, new AbortController().signal, 0);
}

test('a camera is found again under another number, and in another socket', async () => {
  expect(await returnAmong([], [node('/dev/video4', 'usb-1')])).toBe('/dev/video4');
  expect(await returnAmong([], [node('/dev/video4', 'usb-3')])).toBe('/dev/video4');
});

test('a twin is not taken for it, whether that stayed or comes back first under its number', async () => {
  const twin = node('/dev/video0', 'usb-2');
  const own = node('/dev/video2', 'usb-1');
  expect(await returnAmong(...Array(9).fill([twin]), [twin, own])).toBe('/dev/video2');
  expect(await returnAmong([], [twin], [twin], [twin, own])).toBe('/dev/video2');
});
