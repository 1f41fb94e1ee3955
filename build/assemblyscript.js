/** A Vite plugin: importing `kernel.ts?wasm` gives the compiled module as base64. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ROOT } from './paths.js';

const SUFFIX = '?wasm';
const MEMORY = ['--importMemory', '--initialMemory', '1', '--maximumMemory', '65536'];
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort=', ...MEMORY];
const CACHE = join(ROOT, 'node_modules/.cache/kernels');

/** Decorators on functions are not TypeScript, so the sources keep them in comments, for ESLint and Prettier. */
const sourceOf = (/** @type {string} */ path) => readFileSync(path, 'utf8').replaceAll('/** @inline */', '@inline');

/** @param {string} entry @returns {Promise<Uint8Array>} */
async function compile(entry) {
  const asc = await import('assemblyscript/asc');
  /** @type {Uint8Array} */
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main([basename(entry), '--outFile', 'out.wasm', ...FLAGS], {
    readFile: (name) => (existsSync(join(dirname(entry), name)) ? sourceOf(join(dirname(entry), name)) : null),
    writeFile(_name, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw new Error(`${entry}: ${stderr.toString()}`);
  return binary;
}

/** @returns {import('vite').Plugin} */
export function assemblyScript() {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined;
      const entry = id.slice(0, -SUFFIX.length);
      const sources = readdirSync(dirname(entry)).map((name) => join(dirname(entry), name));
      for (const source of sources) this.addWatchFile(source);
      const inputs = [basename(entry), ...FLAGS, ...sources.map(sourceOf)];
      const cached = join(CACHE, createHash('sha256').update(inputs.join()).digest('hex'));
      if (!existsSync(cached)) {
        mkdirSync(CACHE, { recursive: true });
        writeFileSync(`${cached}.${process.pid}`, await compile(entry));
        renameSync(`${cached}.${process.pid}`, cached);
      }
      return `export default '${readFileSync(cached, 'base64')}';`;
    },
  };
}
