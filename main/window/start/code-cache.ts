/** Compiled code from earlier runs. The build cannot make it, since it does not run in Electron's V8. */
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Script } from 'node:vm';
import { threadId } from 'node:worker_threads';
import { crc32 } from 'node:zlib';
import { ENGINE, loadBundle, type CodeStore } from '../../load-bundle';

/** By then the functions that a start needs have been compiled too. */
const SAVE_MILLISECONDS = 2500;
const CRC_BYTES = 4;

interface Compiled {
  /** V8 would take the code for that of any source of the same length. */
  readonly sourceCrc: number;
  readonly code?: Uint8Array;
}

/** V8 does not check the code either, and may crash on a damaged file. */
function read(path: string): Map<string, Compiled> {
  try {
    const file = readFileSync(path);
    const body = file.subarray(CRC_BYTES);
    if (file.readUInt32LE() === crc32(body)) return deserialize(body) as Map<string, Compiled>;
  } catch {
    // There is none yet.
  }
  return new Map();
}

export class CodeCache implements CodeStore {
  private readonly files: Map<string, Compiled>;
  private readonly fresh = new Map<string, Script>();

  constructor(private readonly path: string) {
    this.files = read(path);
  }

  get(filename: string, source: Buffer): Uint8Array | undefined {
    const sourceCrc = crc32(source);
    if (this.files.get(filename)?.sourceCrc !== sourceCrc) this.files.set(filename, { sourceCrc });
    return this.files.get(filename)?.code;
  }

  note(filename: string, script: Script): void {
    // It is undefined where there was no code to reject.
    if (script.cachedDataRejected !== false) this.fresh.set(filename, script);
  }

  save(): void {
    if (this.fresh.size === 0) return;
    const kept = new Map<string, Compiled>();
    for (const [filename, { sourceCrc, code }] of this.files)
      if (existsSync(filename))
        kept.set(filename, { sourceCrc, code: this.fresh.get(filename)?.createCachedData() ?? code });
    const body = serialize(kept);
    const crc = Buffer.alloc(CRC_BYTES);
    crc.writeUInt32LE(crc32(body));
    const draft = `${this.path}.${process.pid}.${threadId}`;
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      writeFileSync(draft, Buffer.concat([crc, body]));
      renameSync(draft, this.path);
    } catch {
      // The next start is only slower.
    }
  }
}

export function loadWithCache(entry: string): void {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'planescope');
  const cache = new CodeCache(join(folder, 'code', `${entry}.${ENGINE}`));
  loadBundle(entry, cache);
  setTimeout(() => cache.save(), SAVE_MILLISECONDS).unref();
}
