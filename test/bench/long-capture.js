/** A usbmon capture of any length: isochronous YUYV 640x480, in packets of 3,072 bytes. */
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { eventsOf, isochronousEvents, payloadsOf, pcapOf, pcapRecords, plainCapture } from '../support/captures.js';
import { testVideo } from '../support/programs.js';

const PACKET_BYTES = 3072;
/** Of 640x480, among the sizes of test/vm/profiles/webcam.json. */
const FRAME_INDEX = 3;

/** The real plugging in of the emulated webcam, with its commit changed to YUYV 640x480. */
function opening() {
  const events = eventsOf(plainCapture('isochronous-yuyv'));
  const before = events.slice(
    0,
    events.findIndex(({ transfer }) => transfer === 'isochronous'),
  );
  const commit = before.findLast(({ setup }) => setup?.toString('hex').startsWith('21010002'));
  commit.data[3] = FRAME_INDEX;
  return before;
}

/** Gives its count of frames. */
export function writeCapture(path, bytes) {
  const picture = testVideo('640x480', 1, '-pix_fmt yuyv422 -f rawvideo -');
  writeFileSync(path, pcapOf(opening()));
  let frames = 0;
  for (; statSync(path).size < bytes; frames++) {
    const payloads = payloadsOf(picture, { size: PACKET_BYTES, fid: frames % 2, pts: frames * 1_600_000 });
    appendFileSync(path, pcapRecords(isochronousEvents(payloads, PACKET_BYTES, { time: 1.8e15 + 33_333 * frames })));
  }
  return frames;
}
