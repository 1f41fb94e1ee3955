/**
 * Reading sysfs, where devices come and go while we look.
 *
 * Nothing here sends a request. But the kernel holds a device's lock while it probes or resets it, and a hub's while
 * it brings up anything behind it, which takes many seconds if that does not answer. Strings and descriptors wait
 * for that lock, so they are read once for each plugging-in, and never from a hub.
 */
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { orNothing } from '../../core/common/or-nothing';

/** Files that are not on this machine, like a copy of a board's sysfs. Paths include the root. */
export interface Tree {
  entries(folder: string): string[];
  resolved(path: string): string | undefined;
  bytes(path: string): Buffer | undefined;
}

const OWN_FILES: Tree = {
  entries: (folder) => orNothing(() => readdirSync(folder)) ?? [],
  resolved: (path) => orNothing(() => realpathSync.native(path)),
  bytes: (path) => orNothing(() => readFileSync(path)),
};

const mounted = new Map<string, Tree>();

/** From now on, every path under `root`, a name like `/board-1`, is looked up in `tree` and never on the disk. */
export function mount(root: string, tree: Tree): void {
  mounted.set(root, tree);
}

const treeOf = (path: string): Tree => mounted.get(path.split('/', 2).join('/')) ?? OWN_FILES;

export const isMounted = (path: string): boolean => treeOf(path) !== OWN_FILES;
export const entriesOf = (folder: string): string[] => treeOf(folder).entries(folder);
export const resolved = (path: string): string | undefined => treeOf(path).resolved(path);
const bytesAt = (path: string): Buffer | undefined => treeOf(path).bytes(path);
export const textAt = (path: string): string | undefined => bytesAt(path)?.toString().trim();

export function numberAt(path: string): number | undefined {
  const value = parseFloat(textAt(path) ?? '');
  return Number.isFinite(value) ? value : undefined;
}

export const driverOf = (folder: string): string => basename(resolved(`${folder}/driver`) ?? '');

/** What does not change while a device stays plugged in. */
export interface Lasting {
  readonly descriptors: Uint8Array;
  readonly bos?: Uint8Array;
  readonly strings: { manufacturer?: string; product?: string; serial?: string };
}

const remembered = new Map<string, { plugging: string; lasting: Lasting }>();

export function lastingOf(folder: string): Lasting | undefined {
  const plugging = `${orNothing(() => statSync(folder).ino)} ${textAt(`${folder}/devnum`)}`;
  const known = remembered.get(folder);
  if (known?.plugging === plugging) return known.lasting;
  const descriptors = bytesAt(`${folder}/descriptors`);
  if (!descriptors) return undefined;
  const strings: Lasting['strings'] = {};
  for (const name of ['manufacturer', 'product', 'serial'] as const) {
    const text = textAt(`${folder}/${name}`);
    if (text) strings[name] = text;
  }
  const lasting = { descriptors, bos: bytesAt(`${folder}/bos_descriptors`), strings };
  remembered.set(folder, { plugging, lasting });
  return lasting;
}
