/** The library's types, in dist/types. */
import { join } from 'node:path';
import ts from 'typescript';
import { DIST, readJson, ROOT } from './paths.js';

export function writeDeclarations() {
  const { options } = ts.convertCompilerOptionsFromJson(readJson('tsconfig.json').compilerOptions, ROOT);
  const emitting = {
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: ROOT,
    outDir: join(DIST, 'types'),
  };
  const program = ts.createProgram([join(ROOT, 'main/library.ts')], { ...options, ...emitting, noCheck: true });
  // Node's way of resolving modules wants an extension on each import.
  program.emit(undefined, (path, text) =>
    ts.sys.writeFile(path, text.replace(/((?:from |import\()['"]\.[^'"]*)/g, '$1.js')),
  );
}
