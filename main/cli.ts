#!/usr/bin/env node
/** Starts cli/run.ts from code that V8 compiled at build time. Node's own loader would take twice as long over a short command. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

const folder = import.meta.dirname;
const requireOther = createRequire(import.meta.filename);
const loaded = new Map<string, object>();

function load(name: string): unknown {
  if (!name.startsWith('./')) return requireOther(name);
  if (loaded.has(name)) return loaded.get(name);
  const filename = folder + name.slice(1);
  const exports = {};
  const cache = `${filename}.cache`;
  const source = `(function (require, exports, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  // Another version of V8 rejects the cache, and compiles as usual.
  const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  if (process.env.PLANESCOPE_WRITE_CACHE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  loaded.set(name, exports);
  (script.runInThisContext() as (...scope: unknown[]) => void)(load, exports, filename, folder);
  return exports;
}

load('./run.js');
