/** The page's only way out: named commands, events, and frames from the rings. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { IPC, type Bridge, type BridgeEvent, type Loan } from '../core/bridge/bridge';
import type { RingName } from '../core/bridge/ring';
import { Loans } from './loans';
import type { RingReader } from './ring-reader';

interface Attachment {
  readonly loans: Loans;
  /** Undefined where the rings cannot be opened from here. */
  readonly reader: Promise<RingReader | undefined>;
}

/** A closed workspace stays, so that a late call cannot open its rings again. */
const attachments = new Map<number, Attachment>();

/** The reader needs Node, which a sandboxed preload lacks, so it is loaded only here. */
async function openRings(workspace: number): Promise<RingReader | undefined> {
  const paths = ipcRenderer.sendSync(IPC.rings, workspace) as Record<RingName, string> | null;
  const { RingReader } = await import('./ring-reader');
  return paths ? new RingReader(paths) : undefined;
}

function attach(workspace: number): Attachment {
  const attachment = attachments.get(workspace) ?? {
    loans: new Loans(),
    reader: openRings(workspace).catch(() => undefined),
  };
  attachments.set(workspace, attachment);
  return attachment;
}

window.addEventListener('message', ({ source, data }: MessageEvent<Loan | null>) => {
  if (source === window && data?.planescopeLoan !== undefined) attach(data.workspace).loans.borrow(data);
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
  attach: async (workspace) => (await attach(workspace).reader) !== undefined,
  async read(workspace, ticket, loan) {
    const { loans, reader } = attach(workspace);
    const buffer = await loans.get(loan);
    return (buffer && (await reader)?.read(ticket, buffer)) ?? false;
  },
  async map(workspace, loan) {
    const { loans, reader } = attach(workspace);
    const buffer = await loans.get(loan);
    return (buffer && (await reader)?.map(buffer)) ?? false;
  },
  detach(workspace) {
    const { loans, reader } = attach(workspace);
    loans.close();
    void reader.then((opened) => opened?.close());
  },
};

contextBridge.exposeInMainWorld('planescope', bridge);
