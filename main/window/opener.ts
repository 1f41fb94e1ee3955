import { resolve } from 'node:path';
import type { Opened, OpenIntent } from '../../core/bridge/bridge';
import { Failure } from '../../core/model/failure';
import { parseV4l2Ctl } from '../../core/files/v4l2-ctl-text';
import type { ReadingChanges } from '../../core/model/reading';
import type { Settings } from '../storage/settings';
import { planeFiles } from '../sources/file-set';
import type { OpenRequest } from '../sources/open';
import type { CaptureWork } from './capture-thread';
import { isFile, type ChosenFiles } from './chosen-files';
import type { Thread } from './thread';

/** Undefined unless the files are the planes of one frame. */
function asPlanes(paths: readonly string[]): string[] | undefined {
  if (paths.length < 2) return undefined;
  return paths.map(planeFiles).find((planes) => planes?.length === paths.length);
}

/** Opens what the page asks for in one workspace, and remembers how each file was read. */
export class Opener {
  /** What is open, as it would have to be asked for again. */
  request: OpenRequest;

  /** `launch` is what the command line named for this workspace. */
  constructor(
    private readonly capture: Thread<CaptureWork>,
    private readonly settings: Settings,
    private readonly chosen: ChosenFiles,
    readonly launch: OpenRequest,
  ) {
    this.request = launch;
    chosen.allow(launch.paths);
  }

  async open(intent: OpenIntent): Promise<Opened> {
    const request = this.requestFor(intent);
    const remembered = this.rememberedFor(request);
    this.request = request;
    const opened = await this.capture.call('open', request, remembered).catch((error: unknown) => {
      if (!remembered || !(error instanceof Failure) || error.problem.code !== 'needs-reading') throw error;
      this.request = { ...request, changes: remembered };
      return this.capture.call('open', this.request);
    });
    this.remember(opened.changes);
    return opened;
  }

  remember(changes: ReadingChanges): void {
    const { paths, like, changes: given } = this.request;
    const path = paths.at(0);
    try {
      if (!path || !isFile(path)) return;
      this.settings.rememberFile(resolve(path), {
        ...like?.reading,
        ...(given.format && { format: given.format }),
        ...(given.width && { width: given.width, height: given.height }),
        ...changes,
      });
    } catch {
      // A home folder that cannot be written is no reason to refuse the file.
    }
  }

  private requestFor({ paths, changes, like }: OpenIntent): OpenRequest {
    const base = paths.length > 0 ? { paths: paths.map((path) => this.chosen.check(path)), changes: {} } : this.launch;
    const planes = asPlanes(base.paths);
    return {
      ...base,
      ...(planes && { paths: planes, arePlanes: true }),
      changes: { ...base.changes, ...changes },
      ...(like && { like: parseV4l2Ctl(like) }),
    };
  }

  /** Undefined where the request itself says how to read the file. */
  private rememberedFor({ paths, like, changes }: OpenRequest): ReadingChanges | undefined {
    if (like || Object.keys(changes).length > 0) return undefined;
    const wanted = resolve(paths[0] ?? '');
    return this.settings.current.files.find(({ path }) => path === wanted)?.changes;
  }
}
