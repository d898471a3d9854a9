// What is compiled into each WebAssembly file, which neither esbuild nor a package's manifest can tell.
import { storedText } from './licences.mjs';
import { NoticeError } from './packages.mjs';

const under = (licence, ...copyrights) => ({ licence, texts: [copyrights.join('\n'), storedText(licence)] });

const EMSCRIPTEN = {
  name: 'Emscripten runtime',
  ...under(
    'MIT',
    'Copyright (c) 2010-2014 Emscripten authors, see AUTHORS file.',
    'For its path functions: Copyright Joyent, Inc. and other Node contributors. All rights reserved.',
  ),
};

const MUSL = { name: 'musl', licence: 'MIT', texts: [storedText('musl')] };

const LLVM = {
  name: 'LLVM runtime libraries',
  licence: 'Apache-2.0 WITH LLVM-exception',
  texts: ['Part of the LLVM Project.', storedText('Apache-2.0'), storedText('LLVM-exception')],
};

/**
 * `release` is the package's release for which the parts were found, from its build files, the strings in the
 * WebAssembly, and the solver's own notices. A part has a version only where the solver reports one.
 */
const COMPILED = {
  'glpk.wasm': {
    owner: 'glpk.js',
    release: '5.0',
    parts: [
      {
        name: 'GLPK (GNU Linear Programming Kit)',
        version: '5.0',
        licence: 'GPL-3.0-or-later',
        texts: [
          'Copyright (C) 2000-2020 Free Software Foundation, Inc.\n' +
            'Its knapsack routine: Copyright Silvano Martello, Paolo Toth.',
          'The text of the GNU General Public License is under glpk.js in this file, and in the LICENSE of PriceLens.',
        ],
      },
      {
        name: 'zlib, as included in GLPK',
        ...under('Zlib', 'Copyright (C) 1995-2012 Jean-loup Gailly and Mark Adler'),
      },
      EMSCRIPTEN,
      MUSL,
      LLVM,
    ],
  },
  'highs.wasm': {
    owner: 'highs',
    release: '1.15',
    parts: [
      { name: 'HiGHS', version: '1.15', ...under('MIT', 'Copyright (c) 2026 HiGHS') },
      { name: 'cuPDLP-C, as included in HiGHS', ...under('MIT', 'Copyright (c) 2023 COPT-Public') },
      { name: 'pdqsort, as included in HiGHS', ...under('Zlib', 'Copyright (c) Orson Peters') },
      EMSCRIPTEN,
      MUSL,
      LLVM,
    ],
  },
};

/** The parts of the WebAssembly files that `packages` put in dist/. */
export function compiledParts(packages) {
  const bundlesOf = new Map();
  for (const { name, version, bundles } of packages) {
    for (const file of bundles.filter(bundle => bundle.endsWith('.wasm'))) {
      const { owner, release, parts } = COMPILED[file] ?? {};
      if (owner !== name || !version.startsWith(`${release}.`))
        throw new NoticeError(
          `Find out what ${name} ${version} compiles into ${file}, and enter it in scripts/notices/compiled.mjs.`,
        );
      for (const part of parts) bundlesOf.set(part, [...(bundlesOf.get(part) ?? []), file]);
    }
  }
  return [...bundlesOf].map(([part, bundles]) => ({ ...part, bundles }));
}
