import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, normalize } from 'node:path';
import { build } from '../../../scripts/build.mjs';
import { itOnUnix, jsonOf, pricelens, scratchFolder, simulating } from './support';

const UNTIDY = 'items   a\nbuyer x=additive{a:1}\n';
const FILES = [
  'b.auction',
  'a.auction',
  'ab.auction',
  'LOUD.AUCTION',
  '.hidden.auction',
  '.git/c.auction',
  'folder.auction/notes.txt',
  'old (x86) [1]/c.auction',
  'old (x86) [1]/deep/d.auction',
];

// No shell is involved, so the command gets each pattern as it would from cmd.
describe('a pattern in place of files', () => {
  const scratch = scratchFolder();
  const here = options => ({ cwd: scratch.path('.'), ...options });
  const matches = (words, options) => jsonOf(['format', '--check', ...words], here({ status: 1, ...options })).changed;
  before(async () => {
    await build();
    for (const name of FILES) {
      mkdirSync(dirname(scratch.path(name)), { recursive: true });
      scratch.write(name, UNTIDY);
    }
  });

  for (const [pattern, files] of Object.entries({
    '?.auction': ['a.auction', 'b.auction'],
    '.*.auction': ['.hidden.auction'],
    'old (x86) [1]/*': ['old (x86) [1]/c.auction'],
    '*/*/d.auction': ['old (x86) [1]/deep/d.auction'],
    '**/?.auction': ['a.auction', 'b.auction', 'old (x86) [1]/c.auction', 'old (x86) [1]/deep/d.auction'],
    'old*/**': ['old (x86) [1]/c.auction', 'old (x86) [1]/deep/d.auction'],
  }))
    it(`expands ${pattern}`, () => assert.deepEqual(matches([pattern]), files.map(normalize)));

  it('may start at the root', () => assert.deepEqual(matches([scratch.path('a?.*')]), [scratch.path('ab.auction')]));

  it('ignores case and takes backslashes on a simulated Windows', () => {
    assert.deepEqual(matches(['*.auction', 'old*\\*.auction'], { env: simulating({ windows: true }) }), [
      'LOUD.AUCTION',
      'a.auction',
      'ab.auction',
      'b.auction',
      normalize('old (x86) [1]/c.auction'),
    ]);
  });

  it('is a wrong call if nothing matches, and the other files are still checked', () => {
    const { status, stdout, stderr } = pricelens(['check', '*.none', 'a*.auction'], here());
    assert.deepEqual([status, stderr], [2, 'error: No file matches *.none.\n']);
    assert.match(stdout, /^a\.auction: ok[^]*^ab\.auction: ok/m);
  });

  it('imports what the same files by name would', () => {
    for (const name of ['1.csv', '2.csv']) scratch.write(name, `buyer,a,b\nx,${name[0]},3\n`);
    assert.deepEqual(jsonOf(['import', '*.csv'], here()), jsonOf(['import', '1.csv', '2.csv'], here()));
    assert.equal(pricelens(['import', '*.none'], here()).status, 2);
  });

  it('is refused by a command that takes one file', () =>
    assert.match(pricelens(['prices', '*.auction'], here()).stderr, /takes one file, and not a pattern/));

  it('does not take a file called - for standard input', () => {
    mkdirSync(scratch.path('dash'));
    scratch.write('dash/-', UNTIDY);
    assert.deepEqual(matches(['*'], { cwd: scratch.path('dash') }), [['.', '-'].join(normalize('/'))]);
  });

  itOnUnix('gives way to a file of that very name', () => {
    const [literal, other] = [scratch.write('z*.txt', UNTIDY), scratch.write('zz.txt', UNTIDY)];
    assert.equal(pricelens(['format', 'z*.txt'], here()).status, 0);
    assert.notEqual(readFileSync(literal, 'utf8'), UNTIDY);
    assert.equal(readFileSync(other, 'utf8'), UNTIDY);
  });

  itOnUnix('does not follow a circle of links', () => {
    symlinkSync('.', scratch.path('circle'));
    assert.deepEqual(matches(['**/b.auction']), ['b.auction']);
  });
});
