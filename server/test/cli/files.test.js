import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { format } from '../../../grammar/src/index.ts';
import { build } from '../../../scripts/build.mjs';
import { CLI, itOnUnix, jsonOf, pricelens, scratchFolder } from './support';

const UNTIDY = 'items   café,b # two\nbuyer x=additive{café:1}\n';
const TIDY = format(UNTIDY);
const text = path => fs.readFileSync(path, 'utf8');

describe('pricelens format', () => {
  const scratch = scratchFolder();
  before(() => build());
  afterEach(() =>
    assert.deepEqual(
      fs.readdirSync(scratch.path('.')).filter(name => name.endsWith('.tmp')),
      [],
    ),
  );

  it('changes nothing with --check, and says what it would', () => {
    const [untidy, tidy] = [scratch.write('untidy.auction', UNTIDY), scratch.write('tidy.auction', TIDY)];
    const { status, stdout } = pricelens(['format', '--check', untidy, tidy]);
    assert.deepEqual([status, stdout, text(untidy)], [1, `${untidy}\n`, UNTIDY]);
    assert.deepEqual(jsonOf(['format', '--check', tidy]).changed, []);
  });

  it('formats standard input to standard output', () =>
    assert.equal(pricelens(['format', '-'], { input: UNTIDY }).stdout, TIDY));

  it('leaves a file with a syntax error untouched, and formats the next', () => {
    const [broken, sound] = [scratch.write('broken.auction', 'items   a b {'), scratch.write('sound.auction', UNTIDY)];
    const { status, stderr } = pricelens(['format', broken, sound]);
    assert.deepEqual([status, text(broken), text(sound)], [1, 'items   a b {', TIDY]);
    assert.match(stderr, /broken\.auction:1:\d+: error: .*\[syntax\]/);
  });

  it('keeps the encoding and the line ends', () => {
    const savers = [
      market => Buffer.from(`\ufeff${market}`),
      market => Buffer.from(`\ufeff${market.replaceAll('\n', '\r\n')}`, 'utf16le'),
      market => Buffer.from(market.replaceAll('\n', '\r\n'), 'latin1'),
    ];
    const paths = savers.map((save, index) => scratch.write(`saved-${index}.auction`, save(UNTIDY)));
    assert.equal(pricelens(['format', ...paths]).status, 0);
    assert.deepEqual(
      paths.map(path => fs.readFileSync(path)),
      savers.map(save => save(TIDY)),
    );
  });

  itOnUnix('keeps permissions and both kinds of link', () => {
    const [target, twin] = [scratch.write('target.auction', UNTIDY), scratch.write('twin.auction', UNTIDY)];
    fs.chmodSync(target, 0o640);
    fs.symlinkSync('target.auction', scratch.path('soft.auction'));
    fs.linkSync(twin, scratch.path('hard.auction'));
    assert.equal(pricelens(['format', scratch.path('soft.auction'), scratch.path('hard.auction')]).status, 0);
    assert.deepEqual([text(target), text(twin), fs.statSync(target).mode & 0o777], [TIDY, TIDY, 0o640]);
    assert.ok(fs.lstatSync(scratch.path('soft.auction')).isSymbolicLink());
  });

  itOnUnix('leaves the old file whole when the new one cannot be written', () => {
    const market = UNTIDY + '# a long comment\n'.repeat(1000);
    const path = scratch.write('quota.auction', market);
    const limited = spawnSync('sh', ['-c', 'ulimit -f 2; exec "$@"', 'sh', process.execPath, CLI, 'format', path], {
      encoding: 'utf8',
    });
    assert.deepEqual([limited.status, text(path)], [2, market]);
    assert.match(limited.stderr, /Cannot write/);
  });
});

describe('pricelens and its streams', () => {
  const scratch = scratchFolder();
  before(() => build());
  const start = args => spawn(process.execPath, [CLI, ...args]);
  const crowd = () => scratch.write('crowd.auction', 'items a\nbuyer x[1..5000] = additive { a: 1 }\n');

  it('refuses a file past the size limit without reading it', () => {
    const path = scratch.write('huge.auction', '');
    fs.truncateSync(path, process.platform === 'win32' ? 2 ** 26 : 2 ** 33); // There the file is not sparse.
    assert.deepEqual(
      jsonOf(['prices', path], { status: 1 }).diagnostics.map(found => found.code),
      ['limit'],
    );
  });

  itOnUnix('stops reading a stream that never ends', () =>
    assert.match(pricelens(['check', '/dev/zero']).stdout, /32 MB.*\[limit\]/),
  );

  itOnUnix('will not write a report over its market', () => {
    const path = scratch.write('market.txt', TIDY);
    fs.symlinkSync(path, scratch.path('alias.html'));
    assert.deepEqual([pricelens(['report', path, '-o', scratch.path('alias.html')]).status, text(path)], [2, TIDY]);
  });

  it('delivers a long result to a slow reader', async () => {
    const child = start(['check', crowd(), '--json']);
    await once(child.stdout, 'readable');
    await pause(200);
    assert.equal(JSON.parse(Buffer.concat(await child.stdout.toArray())).buyers.length, 5000);
  });

  it('ends quietly when the reader leaves', async () => {
    const child = start(['check', crowd(), '--json']);
    child.stdout.once('data', () => child.stdout.destroy());
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    assert.deepEqual([status, errors.join('')], [0, '']);
  });

  it('serves the language server protocol', async () => {
    const child = start(['lsp', '--stdio']);
    const request = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {} } });
    child.stdin.write(`Content-Length: ${request.length}\r\n\r\n${request}`);
    let reply = '';
    for await (const chunk of child.stdout) if ((reply += chunk).includes('serverInfo')) child.stdin.end();
    assert.match(reply, /^Content-Length: \d+\r\n.*"codeLensProvider"/s);
  });

  itOnUnix('dies by Ctrl-C in mid-computation, and leaves the old report', async () => {
    const market = 'let idle = 1\nitems a[1..40]\nbuyer x[1..20] = unit_demand { a: uniform(0, 1) }\n';
    const output = scratch.write('old.html', 'old');
    const child = start([
      'report',
      scratch.write('slow.auction', market),
      '-o',
      output,
      '--samples',
      '1e7',
      '--threads',
      '1',
    ]);
    await once(child.stderr, 'data'); // The warning about `idle` comes just before the work starts.
    await pause(200);
    child.kill('SIGINT');
    assert.deepEqual([await once(child, 'exit'), text(output)], [[null, 'SIGINT'], 'old']);
  });
});

describe('the shared flags', () => {
  before(() => build());

  it('change nothing in a command that has no use for them', () => {
    const family = ['generate', 'lower-bound', '--level', '1'];
    const { status, stdout } = pricelens([...family, '--threads', '1', '--seed', '3', '--time-limit', '5']);
    assert.deepEqual([status, stdout], [0, pricelens(family).stdout]);
  });
});

describe('warnings ahead of a result', () => {
  before(() => build());

  it('are cut to three of each kind, with a count of the rest', () => {
    const buyers = [1, 2, 3, 4, 5].map(value => `buyer x${value} = xor { {a, b}: ${value} }`);
    const input = ['items a, b', ...buyers, 'let idle = 1', 'settings { allow_complements: true }'].join('\n');
    const { status, stderr } = pricelens(['prices', '-'], { input });
    assert.deepEqual([status, stderr.match(/\[not-subadditive]/g).length], [0, 3]);
    assert.match(stderr, /\[unused][^]*and 2 more warnings, which pricelens check lists/);
  });
});

describe('a tenth of the longest file @slow', () => {
  before(() => build());

  const many = (count, piece) => Array.from({ length: count }, (_, index) => piece(index));
  for (const [what, input] of Object.entries({
    valuations: `items a buyer x = uniform { ${many(40_000, k => `additive { a: ${k} }`)} }`,
    products: `items a buyer x = additive { a: ${many(74_000, k => `${k} * y`).join(' + ')} } where y ~ uniform(0, 1)`,
    names: `items a ${many(70_000, k => `let v${k} = ${k}`).join('\n')} buyer x = additive { a: 1 }`,
  })) {
    it(`is checked and formatted in a tenth of 1 GB, when it is all ${what}`, () => {
      const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=102' };
      for (const command of ['check', 'format']) assert.equal(pricelens([command, '-'], { input, env }).status, 0);
    });
  }
});
