// No Windows is at hand, so its errors are injected: libuv reports a file that another program holds as EBUSY.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { format } from '../../../grammar/src/index.ts';
import { build } from '../../../scripts/build.mjs';
import { itOnUnix, pricelens, scratchFolder, simulating } from './support';

const GROWS = 'items a,b\nbuyer x=additive{a:1,b:2}\n';
const SHRINKS = `items${' '.repeat(50)}a\nbuyer x = additive { a: 1 }\n`;
const FAMILY = 'let idle = 1\nlet v = 1 in { 1..2 }\nitems a\nbuyer x = additive { a: v }\n';
const text = path => fs.readFileSync(path, 'utf8');

describe('writing a file', () => {
  const scratch = scratchFolder();
  const drafts = () => fs.readdirSync(scratch.path('.')).filter(name => name.endsWith('.tmp'));
  const run = (words, ...faults) => pricelens(words, { env: simulating({ faults }) });
  before(() => build());
  afterEach(() => assert.deepEqual(drafts(), []));

  for (const [command, file, start] of [
    ['report', 'out.html', /^<!doctype html/i],
    ['sweep', 'out.svg', /<svg/],
  ])
    describe(`with ${command} -o, while another program has it open`, () => {
      const words = () => [command, scratch.write('family.auction', FAMILY), '-o', scratch.write(file, 'old')];
      const held = { call: 'openSync', file, code: 'EBUSY' };

      it('fails before the market is even read', () => {
        const { status, stderr } = run(words(), held);
        assert.deepEqual(
          [status, stderr],
          [2, `error: Cannot write ${scratch.path(file)}: another program has it open.\n`],
        );
      });

      it('keeps the result under a free name, if the file was opened during the work', () => {
        const taken = scratch.write(file.replace('.', '.saved-1.'), 'taken');
        const { status, stderr } = run(words(), { ...held, after: 1 });
        const saved = /has it open\. The result is in (.*) instead\./.exec(stderr)[1];
        assert.deepEqual([status, text(scratch.path(file)), text(taken)], [2, 'old', 'taken']);
        assert.equal(saved, scratch.path(file.replace('.', '.saved-2.')));
        assert.match(text(saved), start);
      });
    });

  it('waits for a program that holds the file for a moment', () => {
    const path = scratch.write('held.auction', GROWS);
    const { status } = run(['format', path], { call: 'openSync', file: 'held.auction', code: 'EBUSY', times: 3 });
    assert.deepEqual([status, text(path)], [0, format(GROWS)]);
  });

  it('waits for a virus scanner to let go of a new file, on a simulated Windows', () => {
    const faults = [{ call: 'renameSync', file: 'new.svg', code: 'EPERM', times: 2 }];
    const words = ['sweep', scratch.write('family.auction', FAMILY), '-o', scratch.path('new.svg')];
    assert.equal(pricelens(words, { env: simulating({ windows: true, faults }) }).status, 0);
    assert.match(text(scratch.path('new.svg')), /<svg/);
  });

  it('leaves no empty file when the market has an error', () => {
    const { status } = pricelens(['report', scratch.write('bad.auction', 'items {'), '-o', scratch.path('none.html')]);
    assert.deepEqual([status, fs.existsSync(scratch.path('none.html'))], [1, false]);
  });

  for (const [when, market, fault] of [
    ['the draft does not fit', GROWS, { call: 'writeSync', file: '.tmp', partly: true }],
    ['the file cannot grow', GROWS, { call: 'writeSync', partly: true, times: 1 }],
    ['a write stops half way', GROWS, { call: 'writeSync', partly: true, after: 1, times: 1 }],
    ['every write is refused', SHRINKS, { call: 'writeSync' }],
    ['the failure comes on flushing', SHRINKS, { call: 'fsyncSync', times: 1 }],
    ['the file cannot shrink', SHRINKS, { call: 'ftruncateSync' }],
  ])
    it(`leaves the old content when ${when}`, () => {
      const path = scratch.write('full.auction', market);
      const { status, stderr } = run(['format', path], { file: 'full.auction', code: 'ENOSPC', ...fault });
      assert.deepEqual([status, text(path), stderr], [2, market, `error: Cannot write ${path}: the disk is full.\n`]);
    });

  const halfWay = { call: 'writeSync', file: 'cut.auction', partly: true };
  const takeDraft = path => {
    const content = text(path);
    fs.rmSync(path);
    return content;
  };

  it('says where the content is when the old bytes cannot be put back', () => {
    const { stderr } = run(['format', scratch.write('cut.auction', SHRINKS)], { ...halfWay, code: 'EIO' });
    assert.equal(takeDraft(/may be damaged\. All of its new content is in (.*)\.\n/.exec(stderr)[1]), format(SHRINKS));
  });

  it('leaves a whole draft when it is killed in mid-write', () => {
    run(['format', scratch.write('cut.auction', SHRINKS)], { ...halfWay, code: 'SIGKILL' });
    assert.deepEqual(drafts().map(scratch.path).map(takeDraft), [format(SHRINKS)]);
  });

  itOnUnix('finishes the file before it ends by Ctrl-C', () => {
    const path = scratch.write('cut.auction', SHRINKS);
    assert.deepEqual(
      [run(['format', path], { ...halfWay, code: 'SIGINT' }).signal, text(path)],
      ['SIGINT', format(SHRINKS)],
    );
  });

  it('formats a file in a folder that takes no new file', () => {
    const path = scratch.write('shut.auction', GROWS);
    const { status } = run(['format', path], { call: 'openSync', file: '.tmp', code: 'EACCES', times: 1 });
    assert.deepEqual([status, text(path)], [0, format(GROWS)]);
  });

  it('keeps the file itself, and so all that the system records about it', () => {
    const path = scratch.write('same.auction', SHRINKS);
    fs.chmodSync(path, 0o2750);
    const identity = () => ['ino', 'uid', 'gid', 'mode'].map(field => fs.statSync(path, { bigint: true })[field]);
    const old = identity();
    pricelens(['format', path]);
    assert.deepEqual([identity(), text(path)], [old, format(SHRINKS)]);
  });

  it("keeps a file's access list, and does not take the folder's default one @slow", function () {
    if (process.platform !== 'linux') this.skip();
    const folder = scratch.path('shared');
    fs.mkdirSync(folder);
    const paths = ['listed', 'plain'].map(name => scratch.write(`shared/${name}`, GROWS));
    execFileSync('setfacl', ['-m', 'u:12345:rw,g::-', paths[0]]);
    execFileSync('setfacl', ['-d', '-m', 'u:23456:rwx', folder]);
    const lists = () => execFileSync('getfacl', ['-np', ...paths], { encoding: 'utf8' });
    const old = lists();
    assert.match(old, /user:12345:rw-/);
    pricelens(['format', ...paths]);
    assert.deepEqual([lists(), ...paths.map(text)], [old, format(GROWS), format(GROWS)]);
  });
});
