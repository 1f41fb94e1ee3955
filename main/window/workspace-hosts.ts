import { MOST_WORKSPACES, type BridgeEvent, type WorkspaceEvent } from '../../core/bridge/bridge';
import { closedFailure, Failure } from '../../core/model/failure';
import type { Settings } from '../storage/settings';
import type { OpenRequest } from '../sources/open';
import type { ChosenFiles } from './chosen-files';
import { WorkspaceHost } from './workspace-host';

const NOTHING: OpenRequest = { paths: [], changes: {} };

/** The window's workspaces, by their numbers. A number is never used again. */
export class WorkspaceHosts {
  readonly all = new Map<number, WorkspaceHost>();
  private readonly closing = new Set<Promise<void>>();
  private lastNumber = 0;

  constructor(
    private readonly emit: (event: BridgeEvent) => void,
    private readonly settings: Settings,
    private readonly chosen: ChosenFiles,
  ) {}

  add(launch = NOTHING): number {
    if (this.all.size >= MOST_WORKSPACES)
      throw new Failure(
        'unsupported',
        `${MOST_WORKSPACES} sources are open already`,
        'close one, or start a second window',
      );
    const workspace = ++this.lastNumber;
    const emit = (event: WorkspaceEvent): void => {
      if (event.type === 'recorded' && event.path) this.chosen.allow([event.path]);
      this.emit({ ...event, workspace });
    };
    this.all.set(workspace, new WorkspaceHost(emit, this.settings, this.chosen, launch));
    return workspace;
  }

  get(workspace: number): WorkspaceHost {
    const host = this.all.get(workspace);
    if (!host) throw closedFailure();
    return host;
  }

  /** Its place is free at once, however long its source takes to let go. */
  async remove(workspace: number): Promise<void> {
    const closed = this.get(workspace).close();
    this.all.delete(workspace);
    this.closing.add(closed);
    await closed.finally(() => this.closing.delete(closed));
  }

  async finishAll(): Promise<void> {
    const finishing = [...this.all.values()].map((host) => host.finish());
    await Promise.allSettled([...finishing, ...this.closing]);
  }
}
