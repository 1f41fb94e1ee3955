import { randomUUID } from 'node:crypto';
import { openSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { orNothing } from '../../../core/common/or-nothing';
import { ROOMY_BYTES } from '../../../core/bridge/ring';

const IN_MEMORY = '/dev/shm';

export interface RingFile {
  readonly fd: number;
  /** By which the preload opens it. */
  readonly path: string;
}

function isRoomy(folder: string): boolean {
  const space = orNothing(() => statfsSync(folder));
  return space !== undefined && space.bavail * space.bsize >= ROOMY_BYTES;
}

/** On Linux the file loses its name at once, so that no crash can leave it behind; /proc still leads to it. */
function createIn(folder: string): RingFile {
  const path = join(folder, `planescope-${randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  if (process.platform === 'linux') {
    rmSync(path);
    return { fd, path: `/proc/${process.pid}/fd/${fd}` };
  }
  process.on('exit', () => rmSync(path, { force: true }));
  return { fd, path };
}

/** Undefined where no folder will have it. */
export function createRingFile(): RingFile | undefined {
  const inMemory = isRoomy(IN_MEMORY) ? orNothing(() => createIn(IN_MEMORY)) : undefined;
  return inMemory ?? orNothing(() => createIn(tmpdir()));
}
