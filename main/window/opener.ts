import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Opened, OpenIntent } from '../../core/bridge/bridge';
import { Failure } from '../../core/model/failure';
import { parseV4l2Ctl } from '../../core/files/v4l2-ctl-text';
import { isVirtual } from '../../core/patterns/virtual-faults';
import type { ReadingChanges } from '../../core/model/reading';
import type { Settings } from '../storage/settings';
import { planeFiles } from '../sources/file-set';
import type { OpenRequest } from '../sources/open';
import type { Session } from './session';
import type { Thread } from './thread';

const DEVICE_PATH = /^\/dev\/video\d+$/;
const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** Opens what the page asks for, if the user has chosen it, and remembers how each file was read. */
export class Opener {
  /** What is open, as it would have to be asked for again. */
  request?: OpenRequest;
  private readonly allowed = new Set<string>();

  constructor(
    private readonly session: Thread<Session>,
    private readonly settings: Settings,
    readonly launch: OpenRequest,
  ) {
    this.allow(launch.paths);
  }

  allow(paths: readonly string[]): string[] {
    for (const path of paths) this.allowed.add(path);
    return [...paths].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  }

  check(path: string): string {
    if (this.allowed.has(path) || isVirtual(path) || DEVICE_PATH.test(path)) return path;
    throw new Failure(
      'forbidden',
      `${path} was not chosen in this window`,
      'open it from the File menu, or drop it here',
    );
  }

  recentFiles(): string[] {
    const paths = this.settings.current.files
      .map(({ path }) => path)
      .slice(0, 12)
      .filter(isFile);
    this.allow(paths);
    return paths;
  }

  async open({ paths, changes, like }: OpenIntent): Promise<Opened> {
    const base = paths.length > 0 ? { paths: paths.map((path) => this.check(path)), changes: {} } : this.launch;
    const planes =
      base.paths.length > 1 ? base.paths.map(planeFiles).find((set) => set?.length === base.paths.length) : undefined;
    const request = {
      ...base,
      ...(planes && { paths: planes, arePlanes: true }),
      changes: { ...base.changes, ...changes },
      ...(like && { like: parseV4l2Ctl(like) }),
    };
    const isSaid = request.like || Object.keys(request.changes).length > 0;
    const remembered = isSaid
      ? undefined
      : this.settings.current.files.find(({ path }) => path === resolve(request.paths[0] ?? ''))?.changes;
    this.request = request;
    const opened = await this.session.call('open', request, remembered).catch((error: unknown) => {
      if (!remembered || !(error instanceof Failure) || error.problem.code !== 'needs-reading') throw error;
      return this.session.call('open', (this.request = { ...request, changes: remembered }));
    });
    this.remember(opened.changes);
    return opened;
  }

  remember(changes: ReadingChanges): void {
    const { paths: [path] = [], like, changes: given } = this.request ?? {};
    try {
      if (path && isFile(path))
        this.settings.rememberFile(resolve(path), {
          ...like?.reading,
          ...(given?.format && { format: given.format }),
          ...(given?.width && { width: given.width, height: given.height }),
          ...changes,
        });
    } catch {
      // A home folder that cannot be written is no reason to refuse the file.
    }
  }
}
