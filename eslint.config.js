import js from '@eslint/js';
import imports, { createNodeResolver } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const inServer = names => names.split(' ').map(name => `server/src/${name}`);
const COMPUTATIONS = inServer('solve sale game welfare revenue sweep');
const FRONT_ENDS = [...inServer('present ide lsp cli'), 'client/src'];

/** Each folder may import from those before it. docs/architecture.md says what they hold. */
const FOLDERS = [
  'grammar/src',
  ...inServer('numerics market language'),
  ...COMPUTATIONS,
  ...inServer('generate import workers api'),
  ...FRONT_ENDS,
];

const zones = [
  ...FOLDERS.slice(0, -1).map((target, index) => ({
    target,
    from: FOLDERS.slice(index + 1),
    message: 'Imports point only to folders earlier in the list in eslint.config.js.',
  })),
  { target: FRONT_ENDS, from: COMPUTATIONS, message: 'Reach the computations through server/src/api.' },
];

const message = 'Results must repeat: use numerics/clock.ts or numerics/random.ts.';

export default defineConfig(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    plugins: { imports },
    settings: { 'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.js', '.json'] })] },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'imports/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
      // The rule above does not see a type written as `import('...').Name`.
      'no-restricted-syntax': ['error', { selector: 'TSImportType', message: 'Use an import statement.' }],
    },
  },
  {
    files: FOLDERS.slice(0, FOLDERS.indexOf('server/src/workers')).map(folder => `${folder}/**`),
    ignores: ['server/src/numerics/clock.ts'],
    rules: {
      'no-restricted-globals': ['error', ...['Date', 'performance'].map(name => ({ name, message }))],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message },
        { object: 'process', property: 'hrtime', message },
      ],
    },
  },
  { files: ['**/test/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
);
