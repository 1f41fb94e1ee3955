// main.mjs FOLDER BUS PORTS: serves the cameras to QEMU, and uvc-cam's commands, on Unix sockets in FOLDER.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { Port } from './port.mjs';
import { loadProfile } from './profile.mjs';

const [folder, bus, count] = process.argv.slice(2);
const ports = new Map();

const commands = {
  plug(port, name) {
    if (!name && !port.profile) throw new Error('name a profile to plug in');
    port.plug(name ? loadProfile(name) : port.profile);
  },
  unplug: (port) => port.unplug(),
  fault(port, ...words) {
    cameraIn(port).faults.set(words);
  },
  streams: (port) => cameraIn(port).records.map((record) => JSON.stringify(record)),
};

function cameraIn({ camera }) {
  if (!camera) throw new Error('no camera is plugged in');
  return camera;
}

function obey(line) {
  const [number, name, ...words] = line.split('\t');
  try {
    if (!ports.has(number)) throw new Error(`the ports are 1 to ${count}`);
    if (!Object.hasOwn(commands, name))
      throw new Error('usage: uvc-cam [-p PORT] plug [PROFILE] | unplug | fault [FAULT...] | streams');
    const lines = commands[name](ports.get(number), ...words) ?? [];
    return [...lines, 'ok'].join('\n');
  } catch (error) {
    return `error ${error.message.replaceAll('\n', ' ')}`;
  }
}

function serve(name, accept) {
  const server = createServer((socket) => {
    // Either means that QEMU has gone.
    socket.on('close', () => process.exit()).on('error', () => process.exit());
    accept(socket);
  });
  return once(server.listen(`${folder}/${name}`), 'listening');
}

for (let number = 1; number <= Number(count); number++) {
  await serve(`port${number}`, (socket) => ports.set(String(number), new Port(socket, bus)));
}
// Last, since uvc-vm takes this socket as the sign that all is ready.
await serve('commands', (socket) => createInterface(socket).on('line', (line) => socket.write(`${obey(line)}\n`)));
