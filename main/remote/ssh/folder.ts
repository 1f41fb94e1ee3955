/** Where this process keeps its sockets and pipes. Its threads each find it by themselves. */
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { orNothing } from '../../../core/common/or-nothing';
import { Failure } from '../../../core/model/failure';

/** A socket's whole path may have about 100 characters, and ssh reads `%` and spaces in it. */
const USABLE = /^\/[\w./-]{1,40}$/;
const OTHERS_RIGHTS = 0o077;

function ownFolderIn(parent: string): string | undefined {
  const uid = process.getuid?.();
  const folder = join(parent, `planescope-${uid}`);
  orNothing(() => mkdirSync(folder, { mode: 0o700 }));
  const stats = orNothing(() => lstatSync(folder));
  return stats?.isDirectory() && stats.uid === uid && !(stats.mode & OTHERS_RIGHTS) ? folder : undefined;
}

/** Only this user may enter it. */
export function privateFolder(): string {
  const parents = [process.env.XDG_RUNTIME_DIR ?? '', '/dev/shm', '/tmp', tmpdir()];
  for (const parent of parents.filter((path) => USABLE.test(path))) {
    const folder = ownFolderIn(parent);
    if (folder) return folder;
  }
  throw new Failure('file-access', "There is no private folder for ssh's socket", 'set XDG_RUNTIME_DIR to one');
}

/** Of the one connection that all of this process's sessions on a board share. */
export function controlSocket(board: string): string {
  const name = createHash('sha256').update(board).digest('hex').slice(0, 12);
  return join(privateFolder(), `${process.pid}-${name}`);
}
