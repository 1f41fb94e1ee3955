/** The page's only way out: named commands, events, and frames from the rings. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { IPC, type Bridge, type BridgeEvent, type Loan, type RingName } from '../core/bridge/bridge';
import { RingReader } from './ring-reader';

/** Null for a workspace that has been closed. */
const readers = new Map<number, RingReader | null>();

function readerOf(workspace: number): RingReader | null {
  if (!readers.has(workspace)) {
    const paths = ipcRenderer.sendSync(IPC.rings, workspace) as Record<RingName, string> | null;
    readers.set(workspace, paths && new RingReader(paths));
  }
  return readers.get(workspace) ?? null;
}

window.addEventListener('message', ({ source, data }: MessageEvent<Loan | null>) => {
  if (source === window && data?.planescopeLoan !== undefined) readerOf(data.workspace)?.borrow(data);
});

const bridge: Bridge = {
  call: (name, args, workspace) => ipcRenderer.invoke(IPC.call, name, args, workspace),
  listen(listener) {
    ipcRenderer.on(IPC.event, (_, event: BridgeEvent) => listener(event));
  },
  adopt(files) {
    const paths = files.map((file) => webUtils.getPathForFile(file as File));
    return ipcRenderer.invoke(IPC.adopt, paths.filter(Boolean));
  },
  read: async (workspace, ticket, loan) => (await readerOf(workspace)?.read(ticket, loan)) ?? false,
  detach(workspace) {
    readers.get(workspace)?.close();
    readers.set(workspace, null);
  },
};

contextBridge.exposeInMainWorld('planescope', bridge);
