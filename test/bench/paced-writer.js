/** `node paced-writer.js FIFO FPS FRAME…`: writes the frames round and round, on time if the reader lets it. */
import { openSync, readFileSync, writeSync } from 'node:fs';

const [fifo, fps, ...files] = process.argv.slice(2);
const frames = files.map((file) => readFileSync(file));
const interval = 1000 / Number(fps);
const pipe = openSync(fifo, 'w');
const never = new Int32Array(new SharedArrayBuffer(4));

let due = performance.now();
for (let index = 0; ; index++) {
  const frame = frames[index % frames.length];
  for (let at = 0; at < frame.length;) at += writeSync(pipe, frame, at);
  // Like a camera, it does not make up for more than a few frames.
  due = Math.max(due + interval, performance.now() - 3 * interval);
  Atomics.wait(never, 0, 0, due - performance.now());
}
