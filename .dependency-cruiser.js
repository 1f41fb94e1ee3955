/** The import rules of docs/architecture.md. */
const OURS = '^(core|native|main|preload|renderer|build|test)/';

const mayImport = (folder, allowed) => ({
  name: `${folder}-imports`,
  severity: 'error',
  from: { path: `^${folder}/` },
  to: { path: OURS, pathNot: `^(${[folder, ...allowed].join('|')})/` },
});

export default {
  forbidden: [
    mayImport('core', []),
    mayImport('native', ['core']),
    mayImport('main', ['core', 'native']),
    mayImport('preload', ['core', 'native']),
    mayImport('renderer', ['core']),
    mayImport('build', []),
    {
      name: 'no-node-in-core-or-page',
      severity: 'error',
      from: { path: '^(core|renderer)/' },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'electron-only-in-the-window',
      severity: 'error',
      from: { pathNot: '^(main/window|preload)/' },
      to: { path: '^node_modules/electron/' },
    },
    {
      name: 'koffi-only-in-native',
      severity: 'error',
      from: { pathNot: '^native/' },
      to: { path: '^node_modules/koffi/' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      // Imports of types count too, since tsPreCompilationDeps is on.
      to: { circular: true },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'svelte', 'node', 'default'] },
  },
};
