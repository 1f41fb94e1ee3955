/** Runs on each architecture, and prints as JSON what the system calls and the decoders gave. */
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { linux } from '../../native/ffi/linux';
import { overlay, removeOverlay } from '../../native/ffi/overlay';
import { corpus, gstreamerFrames, peerSamples, scratchFolder, vendorSamples } from '../support/samples';
import { GSTREAMER_SIZE } from '../support/gstreamer-picture';

const { decode, toRgba } = createRequire(import.meta.url)(process.argv[2]);
const PAGE = 2 ** 16;

const failureOf = (call) =>
  Promise.resolve()
    .then(call)
    .then(String, (error) => error.errno);

/** A plain file stands for the device: qemu-user passes no V4L2 ioctl on. */
async function systemCalls() {
  const path = join(scratchFolder(), 'pages');
  writeFileSync(path, Buffer.concat([Buffer.alloc(PAGE, 1), Buffer.alloc(PAGE, 2)]));
  const node = linux.open(path);
  const [read, mapped] = [new Uint8Array(3), new Uint8Array(3)];
  node.read(read);
  node.map(PAGE, PAGE).copy(9, mapped);
  const memory = new Uint8Array(new WebAssembly.Memory({ initial: 2, maximum: 2, shared: true }).buffer);
  const fd = openSync(path, 'r+');
  overlay(memory, fd, 'write');
  memory[0] = 7;
  const overlaid = [memory[PAGE], readFileSync(path)[0]];
  removeOverlay(memory);
  closeSync(fd);
  return {
    read: [...read],
    mapped: [...mapped],
    overlaid,
    polled: await node.poll(0),
    ioctl: await failureOf(() => node.ioctl('QUERYCAP', {})),
    ioctlLater: await failureOf(() => node.ioctlLater('QUERYCAP', {})),
    open: await failureOf(() => linux.open(`${path}.absent`)),
    map: await failureOf(() => node.map(1, PAGE)),
  };
}

async function pictures() {
  const ofGstreamer = gstreamerFrames().map(({ name, path }) => ({
    file: name,
    frame: () => readFileSync(path),
    reading: { format: `gst:${name}`, ...GSTREAMER_SIZE },
  }));
  const hashes = {};
  for (const { file, frame, reading } of [...corpus(), ...vendorSamples(), ...peerSamples(), ...ofGstreamer]) {
    hashes[file] = await decode(frame(), reading).then(
      (picture) => createHash('md5').update(toRgba(picture).data).digest('hex'),
      (error) => `failed: ${error.message}`,
    );
  }
  return hashes;
}

console.log(JSON.stringify({ architecture: process.arch, calls: await systemCalls(), pictures: await pictures() }));
