import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { extensionPage } from '../../../scripts/extension-page.mjs';
import { NOTICES } from '../../../scripts/notices/index.mjs';
import { ROOT, scratchFolder } from '../cli/support';
import { readMarkdown, relativeLinks } from '../docs/markdown';

const PAGE = join(ROOT, 'media/extension-page.md');
const read = (...path) => readFileSync(join(...path), 'utf8');

describe("the extension's page", () => {
  const scratch = scratchFolder();

  it('has its picture inside it, and no relative link', () => {
    const page = extensionPage(PAGE);
    assert.match(page, /\]\(data:image\/png;base64,iVBOR/);
    assert.deepEqual(relativeLinks(readMarkdown(page).prose), []);
  });

  it('is refused with a link that would be dead', () => {
    for (const link of ['[a](docs/a.md)', '[a](command:pricelens.openManual)', '![a](a.svg)'])
      assert.throws(() => extensionPage(scratch.write('page.md', link)), /would be dead/);
  });

  it('names only commands that there are', () => {
    const titles = JSON.parse(read(ROOT, 'package.json')).contributes.commands.map(({ title }) => title);
    const named = [...read(PAGE).matchAll(/\*\*PriceLens: (.*?)\*\*|^\| (?!Command)(\w.*?) \|/gm)];
    for (const title of named.flatMap(match => (match[1] ?? match[2]).split(', ')))
      assert.ok(titles.includes(title), title);
  });
});

describe('what is packed @slow', () => {
  const scratch = scratchFolder();
  const run = (program, words, cwd = scratch.path('.')) => execFileSync(program, words, { cwd, encoding: 'utf8' });
  before(function () {
    if (process.platform === 'win32') this.skip();
    run(process.execPath, [join(ROOT, 'scripts/package.mjs'), 'packed.vsix']);
    run('python3', ['-m', 'zipfile', '-e', 'packed.vsix', '.']);
    const words = ['pack', '--ignore-scripts', '--silent', `--pack-destination=${scratch.path('.')}`];
    run('tar', ['xzf', run('npm', words, ROOT).trim()]);
  });

  it("has the extension's page in the .vsix, and the README in the npm package", () => {
    assert.equal(read(scratch.path('extension/readme.md')), extensionPage(PAGE));
    assert.equal(read(scratch.path('package/README.md')), read(ROOT, 'README.md'));
  });

  for (const [name, folder] of Object.entries({ 'the .vsix': 'extension', 'the npm package': 'package' })) {
    it(`has all that the manual links to, in ${name}`, () => {
      const docs = scratch.path(`${folder}/docs`);
      const pages = readdirSync(docs, { recursive: true }).filter(page => page.endsWith('.md'));
      const dead = pages.flatMap(page =>
        relativeLinks(readMarkdown(read(docs, page)).prose)
          .filter(link => !existsSync(join(docs, dirname(page), decodeURI(link).split('#')[0])))
          .map(link => `${page}: ${link}`),
      );
      assert.deepEqual(dead, []);
    });

    it(`has the notices, and source that builds the same dist, in ${name}`, () => {
      const [packed, copy] = [scratch.path(folder), scratch.path(`${folder}-copy`)];
      cpSync(packed, copy, { recursive: true });
      cpSync(join(copy, 'dist/package-lock.json'), join(copy, 'package-lock.json'));
      rmSync(join(copy, 'dist'), { recursive: true });
      symlinkSync(realpathSync(join(ROOT, 'node_modules')), join(copy, 'node_modules'));
      run(process.execPath, ['scripts/build.mjs'], copy);
      const built = readdirSync(join(copy, 'dist'));
      assert.ok(built.includes(NOTICES));
      // A bundle holds the way from its project to node_modules.
      const content = (from, file) => read(from, 'dist', file).replace(/"(\.\.\/[^"]*?)?node_modules\//g, '"');
      assert.deepEqual(
        built.filter(file => content(copy, file) !== content(packed, file)),
        [],
      );
    });
  }
});
