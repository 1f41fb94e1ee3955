#!/usr/bin/env node
/** Starts cli/run.ts from code that V8 compiled at build time. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { loadBundle } from './load-bundle';

loadBundle('run', {
  get: (filename) => (existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined),
  note(filename, script) {
    if (process.env.PLANESCOPE_WRITE_CACHE)
      process.on('exit', () => writeFileSync(`${filename}.cache`, script.createCachedData()));
  },
});
