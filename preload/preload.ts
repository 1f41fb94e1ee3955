/** The page's only way out: named commands, events, and frames from the rings. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { openSync, readSync } from 'node:fs';
import { IPC, STAMP_BYTES, type Bridge, type BridgeEvent, type Loan, type RingName } from '../core/bridge/bridge';

const paths = ipcRenderer.sendSync(IPC.rings) as Record<RingName, string>;
const rings = { frames: openSync(paths.frames, 'r'), pictures: openSync(paths.pictures, 'r') };
const loans = new Map<number, SharedArrayBuffer>();
const stamp = new Float64Array(1);

window.addEventListener('message', ({ source, data }: MessageEvent<Partial<Loan> | null>) => {
  if (source !== window || data?.planescopeLoan === undefined || !data.buffer) return;
  loans.delete(data.replaces ?? -1);
  loans.set(data.planescopeLoan, data.buffer);
});

async function lent(id: number): Promise<SharedArrayBuffer> {
  for (;;) {
    const buffer = loans.get(id);
    if (buffer) return buffer;
    await new Promise((resolve) => window.addEventListener('message', resolve, { once: true }));
  }
}

const bridge: Bridge = {
  call: (name, ...args) => ipcRenderer.invoke(IPC.call, name, args),
  listen: (listener) => void ipcRenderer.on(IPC.event, (_, event: BridgeEvent) => listener(event)),
  adopt: (files) =>
    ipcRenderer.invoke(IPC.adopt, files.map((file) => webUtils.getPathForFile(file as File)).filter(Boolean)),
  async read({ ring, offset, length, stamp: expected }, id) {
    const [fd, target] = [ring === 'frames' ? rings.frames : rings.pictures, new Uint8Array(await lent(id), 0, length)];
    const got = length === 0 ? 0 : readSync(fd, target, 0, length, offset + STAMP_BYTES);
    readSync(fd, stamp, 0, STAMP_BYTES, offset);
    return got === length && stamp[0] === expected;
  },
};

contextBridge.exposeInMainWorld('planescope', bridge);
