// Bundles the extension, the command line, the library, the language server and their worker threads into dist/,
// with the licence notices of the libraries in them.
// usage: node scripts/build.mjs [--sourcemap]
import { existsSync, mkdirSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as esbuild from 'esbuild';
import { NOTICES, noticesText } from './notices/index.mjs';
import { bundledFiles, NoticeError } from './notices/packages.mjs';
import { readJson, root } from './steps.mjs';

const dist = join(root, 'dist');
const { resolve } = createRequire(import.meta.url);

const PROGRAMS = {
  extension: 'client/src/extension.ts',
  cli: 'server/src/cli/main.ts',
  server: 'server/src/lsp/main.ts',
  host: 'server/src/workers/host.ts',
  analyst: 'server/src/lsp/analysis/worker.ts',
  worker: 'server/src/api/worker.ts',
  auxiliary: 'server/src/lsp/auxiliary-jobs.ts',
  examine: 'server/src/api/examine.ts',
  index: 'server/src/api/index.ts',
};

/** Each gets a file of its own, read only by the code that imports it: parsing them all would slow every start. */
const LIBRARIES = { '@observablehq/plot': 'plot', linkedom: 'linkedom', highs: 'highs', 'iconv-lite': 'iconv' };

const WASM = [join(dirname(resolve('glpk.js/node')), 'glpk.wasm'), resolve('highs/runtime')];

/** Imports, as they are written, that load another bundle. */
const SEPARATE = { ...LIBRARIES, '../lsp/main': 'server', './examine': 'examine' };

const separateBundles = {
  name: 'separate-bundles',
  setup(bundler) {
    const filter = new RegExp(`^(${Object.keys(SEPARATE).join('|').replaceAll('.', '\\.')})$`);
    bundler.onResolve({ filter }, ({ path }) => ({ path: `./${SEPARATE[path]}.cjs`, namespace: 'bundle' }));
    bundler.onResolve({ filter: /.*/, namespace: 'bundle' }, ({ path }) => ({ path, external: true }));
    bundler.onLoad({ filter: /.*/, namespace: 'bundle' }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
  },
};

const COMMON = {
  absWorkingDir: root,
  outdir: dist,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  write: false,
  metafile: true,
  logLevel: 'warning',
  // glpk.js and our own code find their neighbours through import.meta.url, which CommonJS lacks.
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict';const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
};

/** A running program never sees half a file, and an unchanged file is left alone. */
function install(path, bytes) {
  if (existsSync(path) && readFileSync(path).equals(bytes)) return;
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, bytes, { mode: basename(path) === 'cli.cjs' ? 0o755 : 0o644 });
  renameSync(draft, path);
}

export async function build({ sourcemap = false } = {}) {
  const results = await Promise.all([
    esbuild.build({
      ...COMMON,
      entryPoints: PROGRAMS,
      external: ['vscode'],
      plugins: [separateBundles],
      minifyWhitespace: !sourcemap,
      sourcemap: sourcemap && 'inline',
    }),
    ...Object.entries(LIBRARIES).map(([library, name]) =>
      esbuild.build({
        ...COMMON,
        stdin: { contents: `module.exports = require(${JSON.stringify(library)});`, resolveDir: root },
        outdir: undefined,
        outfile: join(dist, `${name}.cjs`),
        external: ['canvas'], // linkedom uses it if it is there
        minify: true,
      }),
    ),
  ]);
  const metafiles = results.map(result => result.metafile);
  const shipped = [...bundledFiles(metafiles, root), ...WASM.map(path => ({ bundle: basename(path), path }))];
  // Before anything is written, so that dist/ never holds a library without its notice.
  const notices = noticesText(shipped, readJson('package.json'));
  mkdirSync(dist, { recursive: true });
  install(join(dist, NOTICES), Buffer.from(notices));
  for (const { path, contents } of results.flatMap(result => result.outputFiles)) install(path, contents);
  // The lock file is part of the source that ships, and npm packs none at the top level.
  for (const path of [...WASM, join(root, 'package-lock.json')])
    install(join(dist, basename(path)), readFileSync(path));
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  await build({ sourcemap: process.argv.includes('--sourcemap') }).catch(error => {
    if (error instanceof NoticeError) console.error(error.message);
    else if (!error.errors) throw error; // esbuild has printed its own
    process.exitCode = 1;
  });
}
