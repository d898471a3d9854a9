import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { build } from '../../../scripts/build.mjs';
import { columnReader } from '../../src/import/column.ts';
import { analyze } from '../../src/language/analyze.ts';
import { CLI, ROOT, scratchFolder } from '../cli/support';
import { anchorsOf, commandsOf, firstMissing, readMarkdown, relativeLinks } from './markdown';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter(name => name.endsWith('.md'))
    .map(name => `docs/${name}`),
].filter(page => existsSync(join(ROOT, page)));

/** Examples run in a copy of these, since some of them write files. */
const EXAMPLE_FOLDERS = ['samples', 'docs', 'server/bench', 'server/test/cases'];

const read = path => readMarkdown(readFileSync(path, 'utf8'));

function checkMarket({ info, lines }) {
  const [marking, code] = /^auction(?: fails=([a-z-]+)| file=\S+)?$/.exec(info) ?? [];
  assert.ok(marking, `'${info}' is not 'auction', 'auction fails=CODE' or 'auction file=NAME'`);
  const { problems } = analyze(lines.join('\n'), { readColumn: columnReader(ROOT) });
  const found = problems.map(problem => `${problem.code}: ${problem.message}`).join('\n');
  if (code)
    assert.ok(
      problems.some(problem => problem.code === code),
      `expected ${code}, and found:\n${found}`,
    );
  assert.deepEqual(
    problems.filter(problem => problem.severity === 'error' && problem.code !== code),
    [],
    found,
  );
}

function runCommands({ lines }, folder) {
  const env = {
    ...process.env,
    PATH: [join(folder, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter),
  };
  for (const { command, shown } of commandsOf(lines)) {
    assert.match(command, /(^|\| *)pricelens\b/, 'a console block holds pricelens commands only');
    const script = `exec 2>&1\n${command}`;
    const { status, stdout } = spawnSync('bash', ['-o', 'pipefail', '-c', script], {
      cwd: folder,
      env,
      encoding: 'utf8',
      timeout: 110_000,
    });
    const missing = firstMissing(shown, stdout);
    assert.ok(missing === undefined, `$ ${command}\ndoes not print:\n${missing}\n\nIt prints:\n${stdout}`);
    const showsFailure = shown.some(line => /\berror\b|"ok": false/.test(line));
    assert.ok(status === 0 || (showsFailure && status !== null), `$ ${command}\nended with ${status}:\n${stdout}`);
  }
}

function checkLinks(page, prose) {
  for (const target of relativeLinks(prose)) {
    const [file, anchor] = decodeURI(target).split('#');
    const path = file === '' ? join(ROOT, page) : join(ROOT, dirname(page), file);
    assert.ok(existsSync(path), `${target} leads nowhere`);
    if (anchor && path.endsWith('.md'))
      assert.ok(anchorsOf(read(path).prose).includes(anchor), `${target} names no heading`);
  }
}

describe('the manual', () => {
  before(() => build());

  for (const page of PAGES)
    describe(page, () => {
      const { blocks, prose } = read(join(ROOT, page));
      const scratch = scratchFolder();
      before(() => {
        for (const folder of EXAMPLE_FOLDERS.filter(name => existsSync(join(ROOT, name)))) {
          cpSync(join(ROOT, folder), scratch.path(folder), { recursive: true });
        }
        // A market that the reader is told to save is there for the page's commands.
        for (const { info, lines } of blocks) {
          const [, name] = /^auction file=(\S+)$/.exec(info) ?? [];
          if (name) scratch.write(name, lines.join('\n'));
        }
        mkdirSync(scratch.path('bin'));
        // Windows allows a link to a file only with special rights, and just the slow examples need this one.
        if (process.platform !== 'win32') symlinkSync(CLI, scratch.path('bin/pricelens'));
      });

      it('links only to what exists', () => checkLinks(page, prose));
      for (const block of blocks) {
        if (block.info.startsWith('auction')) it(`line ${block.line}: ${block.info}`, () => checkMarket(block));
        if (block.info === 'console')
          it(`line ${block.line}: ${block.lines[0]} @slow`, () => runCommands(block, scratch.path('.')));
      }
    });

  describe('its checks', () => {
    it('want shown lines whole, together and in order, except across ...', () => {
      const output = 'one\ntwo\n\nthree\n';
      assert.equal(firstMissing(['two', 'three'], output), undefined);
      assert.equal(firstMissing(['...', 'one', '...', 'three', '...'], output), undefined);
      assert.equal(firstMissing(['one', 'three'], output), 'one\nthree');
      assert.equal(firstMissing(['three', '...', 'one'], output), 'one');
      assert.equal(firstMissing(['thre'], output), 'thre');
    });

    it('fail on a faulty market and on a dead link', () => {
      assert.throws(
        () => checkMarket({ info: 'auction', lines: ['items a', 'buyer b = additive { c: 1 }'] }),
        /unknown-name/,
      );
      assert.throws(() =>
        checkMarket({ info: 'auction fails=syntax', lines: ['items a', 'buyer b = additive { a: 1 }'] }),
      );
      assert.throws(() => checkLinks('docs/report.md', '[a](nowhere.md)'), /leads nowhere/);
      assert.throws(() => checkLinks('docs/report.md', '[a](#nowhere)'), /names no heading/);
    });
  });
});
