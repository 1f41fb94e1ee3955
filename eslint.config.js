import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

/** One step to a line: each selector finds a way of packing several into one. */
const PACKED_STEPS = {
  'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init': 'Declare each variable on a line of its own.',
  'AssignmentExpression[left.type="ArrayPattern"] > ArrayExpression.right':
    'Assign each variable on a line of its own.',
  ':not(ForStatement) > VariableDeclaration[declarations.length>1]': 'Declare each variable on a line of its own.',
  SequenceExpression: 'Write each step as a statement of its own.',
  'ReturnStatement > UnaryExpression[operator="void"]': 'Make the call, and then return.',
  ':not(ExpressionStatement, ArrowFunctionExpression, ForStatement) > AssignmentExpression':
    'Assign in a statement of its own, and then use the variable.',
};

export default ts.config(
  { ignores: ['dist', 'release', 'test-results', 'test/.bench'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'no-undef': 'off' },
  },
  {
    rules: {
      eqeqeq: 'error',
      'prefer-const': ['error', { destructuring: 'all' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'svelte/no-at-html-tags': 'error',
    },
  },
  { files: ['**/*.svelte'], rules: { 'prefer-const': 'off' } },
  { files: ['**/*.ts'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  // AssemblyScript's == is its ===, and its 64-bit literals are exact.
  { files: ['**/kernels/*.ts'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
  {
    files: ['core/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'navigator'] },
  },
  {
    files: ['{core,native,main,preload,renderer,build}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...Object.entries(PACKED_STEPS).map(([selector, message]) => ({ selector, message })),
      ],
    },
  },
  { files: ['renderer/**'], rules: { 'no-restricted-globals': ['error', 'process', 'Buffer'] } },
);
