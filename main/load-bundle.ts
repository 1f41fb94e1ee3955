/** Loads the built files from code that V8 has compiled before. Node's own loader would take twice as long. */
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

/**
 * Names this very build of Node or Electron. V8 rejects the code of another version, but takes that of another
 * build of its own version, and may crash on it: x64's does on arm64.
 */
export const ENGINE = `${process.arch}-${statSync(process.execPath).size}`;

/** Where compiled code is kept, for one engine. */
export interface CodeStore {
  get(filename: string, source: Buffer): Uint8Array | undefined;
  /** Hears of each script before it runs. */
  note(filename: string, script: Script): void;
}

export function loadBundle(entry: string, store: CodeStore): void {
  const requireOther = createRequire(import.meta.filename);
  const folder = import.meta.dirname;
  const loaded = new Map<string, object>();

  function load(name: string): unknown {
    if (!name.startsWith('./')) return requireOther(name);
    if (loaded.has(name)) return loaded.get(name);
    const filename = folder + name.slice(1);
    const exports = {};
    const source = readFileSync(filename);
    const wrapped = `(function (require, exports, __filename, __dirname) {${source.toString()}\n})`;
    const script = new Script(wrapped, { filename, cachedData: store.get(filename, source) });
    store.note(filename, script);
    loaded.set(name, exports);
    (script.runInThisContext() as (...scope: unknown[]) => void)(load, exports, filename, folder);
    return exports;
  }

  load(`./${entry}.js`);
}
