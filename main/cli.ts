#!/usr/bin/env node
/** Starts cli/run.ts from code that V8 compiled at build time. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { ENGINE, loadBundle } from './load-bundle';

const cacheOf = (filename: string): string => `${filename}.${ENGINE}.cache`;

loadBundle('run', {
  get: (filename) => (existsSync(cacheOf(filename)) ? readFileSync(cacheOf(filename)) : undefined),
  note(filename, script) {
    if (process.env.PLANESCOPE_WRITE_CACHE)
      process.on('exit', () => writeFileSync(cacheOf(filename), script.createCachedData()));
  },
});
