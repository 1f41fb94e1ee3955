/**
 * Reading sysfs, where devices come and go while we look.
 *
 * Nothing here sends a request. But the kernel holds a device's lock while it probes or resets it, and a hub's while
 * it brings up anything behind it, which takes many seconds if that does not answer. Strings and descriptors wait
 * for that lock, so they are read once for each plugging-in, and never from a hub.
 */
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';

export function orNothing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export const entriesOf = (folder: string): string[] => orNothing(() => readdirSync(folder)) ?? [];
export const resolved = (path: string): string | undefined => orNothing(() => realpathSync.native(path));
export const textAt = (path: string): string | undefined => orNothing(() => readFileSync(path, 'utf8').trim());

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
  const descriptors = orNothing(() => readFileSync(`${folder}/descriptors`));
  if (!descriptors) return undefined;
  const strings: Lasting['strings'] = {};
  for (const name of ['manufacturer', 'product', 'serial'] as const) {
    const text = textAt(`${folder}/${name}`);
    if (text) strings[name] = text;
  }
  const lasting = { descriptors, bos: orNothing(() => readFileSync(`${folder}/bos_descriptors`)), strings };
  remembered.set(folder, { plugging, lasting });
  return lasting;
}
