import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import GLPK from 'glpk.js/node';
import { build } from '../../../scripts/build.mjs';
import { NOTICES, noticesText } from '../../../scripts/notices/index.mjs';
import { ROOT, scratchFolder } from '../cli/support';

const read = path => readFileSync(join(ROOT, path), 'utf8');
const words = text => text.replace(/\s+/g, ' ').trim();

/** The text under each heading. */
function sectionsOf(notices) {
  const [, ...parts] = notices.split(/^={80}\n(.*)\n={80}\n/m);
  return new Map(parts.flatMap((part, index) => (index % 2 === 0 ? [[part, parts[index + 1]]] : [])));
}

describe('the notices in dist', () => {
  let notices, sections;
  before(async () => {
    await build();
    notices = read(`dist/${NOTICES}`);
    sections = sectionsOf(notices);
  });
  const sectionOf = folder => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`));
    return sections.get(`${name} ${version}`) ?? assert.fail(`${name} ${version} has no notice`);
  };

  it('have the whole licence of each package whose path a bundle holds', () => {
    const seen = new Set();
    for (const bundle of readdirSync(join(ROOT, 'dist')).filter(name => name.endsWith('.cjs'))) {
      const paths = read(`dist/${bundle}`).match(/(node_modules\/(@[\w.-]+\/)?[\w.-]+\/)+/g);
      for (const folder of new Set(paths)) {
        const licence = readdirSync(join(ROOT, folder)).find(name => /^licen[cs]e/i.test(name));
        assert.ok(words(sectionOf(folder)).includes(words(read(folder + licence))), folder);
        seen.add(folder);
      }
    }
    assert.ok(seen.size > 15);
  });

  it('cover the minified bundles, and libraries that came already compiled into others', () => {
    for (const name of ['@observablehq/plot', 'd3-scale', 'linkedom', 'highs', 'iconv-lite'])
      assert.match(sectionOf(`node_modules/${name}`), /^In: .*\.cjs/m);
    for (const name of ['internmap', 'delaunator', 'robust-predicates', 'isoformat', 'interval-tree-1d'])
      assert.match(sectionOf(`node_modules/${name}`), /may have it compiled in/);
    assert.match(sectionOf('node_modules/@observablehq/plot'), /Copyright \(c\) 2013 jStat/);
  });

  it('name the versions that the solvers report', async () => {
    const { major, minor } = (await createRequire(import.meta.url)('highs')()).version;
    assert.match(sections.get(`HiGHS ${major}.${minor}`), /^In: highs\.wasm/m);
    assert.match(sections.get(`GLPK (GNU Linear Programming Kit) ${(await GLPK()).version}`), /^In: glpk\.wasm/m);
  });

  it("give only the address that glpk.js gives, for GLPK's source", () => {
    const [address, ...others] = sections.get('Where the source is').match(/\w+:\/\/\S+/g);
    assert.deepEqual([read('node_modules/glpk.js/README.md').includes(`git clone ${address}`), others], [true, []]);
  });

  it('name no tool of the build, and no path on this machine', () => {
    assert.doesNotMatch(notices, /^(esbuild|mocha|typescript) \d/m);
    assert.ok(!notices.includes(ROOT) && !notices.includes('node_modules/'));
  });
});

describe('the notice of a bundled package', () => {
  const scratch = scratchFolder();
  let count = 0;
  const noticeOf = (manifest, files = {}, bundle = 'cli.cjs') => {
    const folder = `node_modules/package-${++count}`;
    const all = { 'package.json': JSON.stringify({ name: 'x', version: '1.0.0', ...manifest }), 'x.js': '', ...files };
    for (const [name, content] of Object.entries(all)) {
      mkdirSync(dirname(scratch.path(`${folder}/${name}`)), { recursive: true });
      scratch.write(`${folder}/${name}`, content);
    }
    return sectionsOf(noticesText([{ bundle, path: scratch.path(`${folder}/x.js`) }], {})).get('x 1.0.0');
  };

  it('has its licence and its NOTICE file', () =>
    assert.match(noticeOf({ license: 'Apache-2.0' }, { LICENSE: 'terms', NOTICE: 'credit' }), /terms\n\ncredit/));

  it('says when the package has no licence file, and gives the standard text', () => {
    const notice = noticeOf({ license: 'MIT', author: { name: 'A. Writer' } }, { 'license.js': 'code' });
    assert.match(notice, /has no licence file\. It names its author as A\. Writer\.[^]*Permission is hereby granted/);
  });

  it('takes a choice of licences, if one of them is known', () =>
    assert.match(noticeOf({ license: '(SSPL-1.0 OR MIT)' }, { LICENSE: 'terms' }), /terms/));

  for (const [what, fault, ...made] of [
    ['no licence', /declares no licence/, {}, { LICENSE: 'terms' }],
    ['an unknown licence', /\(UNLICENSED\) is not one/, { license: 'UNLICENSED' }, { LICENSE: 'terms' }],
    ['an unknown licence besides a known one', /is not one/, { license: 'MIT AND SSPL-1.0' }, { LICENSE: 'terms' }],
    ['no text to be had', /Add the standard text/, { license: 'BSD-3-Clause' }],
    ['a missing dependency', /not installed/, { license: 'MIT', dependencies: { 'not-there': '1' } }],
    ['WebAssembly of unknown parts', /Find out what x 1\.0\.0 compiles/, { license: 'MIT' }, {}, 'x.wasm'],
    ['another release of a solver', /Find out/, { license: 'MIT', name: 'highs' }, {}, 'highs.wasm'],
  ])
    it(`stops the build for ${what}`, () => assert.throws(() => noticeOf(...made), fault));
});
