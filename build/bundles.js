/** Vite's settings for each of the three kinds of code. */
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { join } from 'node:path';
import { assemblyScript } from './assemblyscript.js';
import { DIST, ROOT } from './paths.js';

const QUIET = { bundlerTimings: false };

/** Every file that a process or a thread starts from. They find each other by being in one folder. */
const ENTRIES = {
  cli: 'main/cli.ts',
  run: 'main/cli/run.ts',
  library: 'main/library.ts',
  electron: 'main/window/start/main-process.ts',
  window: 'main/window/electron.ts',
  'any-thread': 'main/window/start/any-thread.ts',
  'capture-thread': 'main/window/capture-thread.ts',
  'export-thread': 'main/window/export-thread.ts',
  'board-thread': 'main/window/board-thread.ts',
  'usb-thread': 'main/window/usb-thread.ts',
  'compression-thread': 'main/recording/compression-thread.ts',
  'encode-thread': 'main/exporting/encode-thread.ts',
  'jpeg-thread': 'main/checking/jpeg-thread.ts',
  'askpass-child': 'main/remote/ssh/askpass-child.ts',
  'v4lconvert-child': 'main/decoders/v4lconvert-child.ts',
};

/** Beside each bundle, the libraries in it and their terms. */
const LICENSES = { fileName: 'licenses.md' };

/** Tells Node what the folder holds. @param {'es' | 'cjs'} format @returns {import('vite').Plugin} */
const moduleType = (format) => ({
  name: 'module-type',
  generateBundle() {
    const source = JSON.stringify({ type: format === 'es' ? 'module' : 'commonjs' });
    this.emitFile({ type: 'asset', fileName: 'package.json', source });
  },
});

/**
 * @param {string} folder @param {Record<string, string>} input @param {'es' | 'cjs'} format
 * @returns {import('vite').InlineConfig}
 */
export const nodeBundle = (folder, input, format = 'es') => ({
  configFile: false,
  root: ROOT,
  logLevel: 'warn',
  plugins: [assemblyScript(), moduleType(format)],
  ssr: { noExternal: true, external: ['electron', 'koffi'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: folder,
    license: LICENSES,
    emptyOutDir: true,
    rolldownOptions: {
      checks: QUIET,
      input,
      output: {
        format,
        entryFileNames: '[name].js',
        chunkFileNames: '[name]-[hash].js',
      },
    },
  },
});

/** CommonJS, which Node loads in about half the time. */
export const mainBundle = nodeBundle(join(DIST, 'main'), ENTRIES, 'cjs');
export const preloadBundle = nodeBundle(join(DIST, 'preload'), { preload: 'preload/preload.ts' }, 'cjs');

/** @type {import('vite').InlineConfig} */
export const rendererBundle = {
  configFile: false,
  root: join(ROOT, 'renderer'),
  logLevel: 'warn',
  plugins: [assemblyScript(), svelte({ configFile: false })],
  worker: { format: 'es', plugins: () => [assemblyScript()], rolldownOptions: { checks: QUIET } },
  build: {
    target: 'chrome130',
    outDir: join(DIST, 'renderer'),
    license: LICENSES,
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    cssCodeSplit: false,
    modulePreload: false,
    // Each further file is a request that the busy main process must answer before the first picture.
    rolldownOptions: { checks: QUIET, output: { codeSplitting: { groups: [{ name: 'first', tags: ['$initial'] }] } } },
  },
};
