import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from '../../../scripts/build.mjs';
import { casePath, jsonOf, pricelens, ROOT, scratchFolder } from './support';

const LICENCES = casePath('licences');
const COMPLEMENTS = 'items a, b\nbuyer x = table {\n  {a}: 2, {b}: 2,\n  {a, b}: 5,\n}\n';
const CONTINUOUS =
  'items a\nbuyer x[1..2] = additive { a: uniform(0, 1) }\nsettings { method: sample, samples: 50, seed: 3 }\n';

describe('pricelens', () => {
  const scratch = scratchFolder();
  before(() => build());

  it('prints its version and its help', () => {
    assert.equal(pricelens(['--version']).stdout.trim(), JSON.parse(readFileSync(join(ROOT, 'package.json'))).version);
    const { status, stdout } = pricelens(['--help']);
    assert.equal(status, 0);
    for (const name of 'check prices welfare revenue report game generate import format lsp'.split(' ')) {
      assert.match(stdout, new RegExp(`^  ${name} `, 'm'));
    }
  });

  describe('check', () => {
    it('shows the line and a caret', () => {
      const { status, stdout } = pricelens(['check', '-'], { input: COMPLEMENTS });
      assert.equal(status, 1);
      assert.match(
        stdout,
        /^<stdin>:4:3: error: .*complements.* \[not-subadditive\]\n {3}4 \| {3}\{a, b\}: 5,\n {5}\| {3}\^+\n/,
      );
    });

    it('gives one JSON record for several files', () => {
      const faulty = scratch.write('faulty.auction', COMPLEMENTS);
      const {
        schema,
        ok,
        diagnostics: [found],
        buyers,
      } = jsonOf(['check', LICENCES, faulty], { status: 1 });
      assert.deepEqual(
        [schema, ok, found.file, found.code, found.line, found.column, found.endLine],
        [1, false, faulty, 'not-subadditive', 4, 3, 4],
      );
      assert.deepEqual(found.witness, { left: ['a'], right: ['b'], leftValue: 2, rightValue: 2, unionValue: 5 });
      assert.deepEqual(buyers[0], {
        file: LICENCES,
        name: 'incumbent',
        class: 'additive',
        classWitness: null,
        subadditive: 'proved',
        independentItems: true,
        types: 2,
        typesIsBound: false,
      });
    });

    it('goes on past a file that it cannot read', () => {
      const { status, stdout, stderr } = pricelens(['check', 'no-such.auction', LICENCES]);
      assert.equal(status, 2);
      assert.match(stderr, /Cannot read no-such\.auction: there is no such file/);
      assert.match(stdout, /licences\.auction: ok, 3 items, 3 buyers/);
    });

    it('finds data beside the market file', () => {
      scratch.write('bids.csv', 'bid\n1\n2\n4\n');
      const path = scratch.write('data.auction', 'items a\nbuyer x = additive { a: empirical("bids.csv", "bid") }\n');
      assert.equal(jsonOf(['check', path]).buyers[0].types, 3);
    });
  });

  describe('computing', () => {
    it('prints prices', () => {
      const { items, prices, theorem } = jsonOf(['prices', LICENCES]);
      assert.deepEqual([items, theorem.alpha], [['north', 'south', 'east'], 12]);
      assert.ok(Math.abs(prices.north - 2.875) < 1e-6);
      assert.match(pricelens(['prices', LICENCES]).stdout, /north +2\.88\n +south +2\.50\n/);
    });

    it('prints the pricings asked for', () => {
      const { stdout, stderr } = pricelens(['welfare', LICENCES, '--pricing', 'log-log,reserve']);
      assert.match(stdout, /log-log +12\.0 \(89%\) +13\.0 \(97%\) .*\n +reserve +12\.0 \(89%\) .* 9\.00\n\n/);
      assert.equal(stderr, '');
    });

    it("lets flags override the file's settings, and marks estimates", () => {
      const run = (...flags) => jsonOf(['prices', '-', ...flags], { input: CONTINUOUS });
      const [plain, flagged] = [run(), run('--samples', '80')];
      assert.deepEqual(
        [plain, flagged].map(result => result.theorem.certificate.samples),
        [50, 80],
      );
      assert.notEqual(run('--seed', '4').prices.a, plain.prices.a);
      assert.match(pricelens(['prices', '-'], { input: CONTINUOUS }).stdout, /a +≈ [\d.]+ ± [\d.]+\n/);
    });

    it('keeps warnings off standard output', () => {
      const { status, stdout, stderr } = pricelens(['prices', '-', '--json'], {
        input: `${COMPLEMENTS}settings { allow_complements: true }`,
      });
      assert.deepEqual([status, JSON.parse(stdout).theorem], [0, null]);
      assert.match(stderr, /warning: .*\[not-subadditive\]/);
    });

    it("answers a faulty file with check's record", () => {
      assert.deepEqual(
        jsonOf(['revenue', '-'], { input: COMPLEMENTS, status: 1 }),
        jsonOf(['check', '-'], { input: COMPLEMENTS, status: 1 }),
      );
    });

    it('says how to run the best mechanism', () => {
      const { stdout } = pricelens(['revenue', casePath('known-values')]);
      assert.match(stdout, /revenue 5\.00, which is 100%[^]*median-aspe +5\.00[^]*How to run/);
    });

    it('plays the game of a generated market', () => {
      const input = pricelens(['generate', 'vector-cover', '--k', '2']).stdout;
      const [{ name }] = jsonOf(['check', '-'], { input }).buyers;
      assert.deepEqual(
        jsonOf(['game', '-', '--buyer', name, '--q', '1/4,0.5'], { input }).points.map(point => point.q),
        [0.25, 0.5],
      );
      assert.match(
        pricelens(['game', '-', '--buyer', name, '--unequal'], { input }).stdout,
        /Strategies at q = 1\/2[^]*Best equal q/,
      );
    });

    it("plays the market's game when no buyer is named", () => {
      const { stdout } = pricelens(['game', LICENCES, '--q', '1/2']);
      assert.match(stdout, /market's game is 4\.00, at q = 1\/2[^]*1\/2 +3\.56 +4\.00 +7\.50 +3\.94[^]*Goes for/);
    });

    it("says why a market's game is out of reach, and what to do", () => {
      for (const [input, code, message] of [
        ['items a buyer x = additive { a: uniform(0, 1) }', 2, /x has continuous values.*uniform \{/],
        ['items a[1..11] buyer x = additive { *: 1 }', 3, /up to 10 items.*has 11.*--buyer/],
        ['items a[1..9] buyer x = additive { *: uniform { 1..3 } }', 3, /up to 10,000 types.*x takes.*fewer/],
      ]) {
        const { status, stdout, stderr } = pricelens(['game', '-'], { input });
        assert.deepEqual([status, stdout], [code, '']);
        assert.match(stderr, message);
      }
    });

    it('writes a report with welfare, revenue and the game', () => {
      const output = scratch.path('report.html');
      const { status, stdout, stderr } = pricelens(['report', casePath('known-values'), '-o', output]);
      assert.deepEqual([status, stdout, stderr], [0, '', '']);
      for (const id of ['guarantees', 'revenue', 'market-game', 'game'])
        assert.ok(readFileSync(output, 'utf8').includes(`<section id="${id}">`), id);
    });

    it('ends with 3 when a market is too large for the method', () => {
      const input = 'items a[1..12]\nbuyer x[1..9] = unit_demand { a: uniform { 1..9 } }';
      const { status, stdout, stderr } = pricelens(['prices', '-', '--method', 'exact', '--json'], { input });
      assert.deepEqual([status, stdout], [3, '']);
      assert.match(stderr, /^error: /);
    });
  });

  it('imports a table', () => {
    const input = pricelens([
      'import',
      scratch.write('values.csv', 'buyer,tea,milk\nann,3,1\nbo,2,2\n'),
      '--unit-demand',
    ]).stdout;
    assert.ok(Math.abs(jsonOf(['welfare', '-', '--pricing', 'log-log'], { input }).optimum.value - 5) < 1e-9);
  });

  describe('a wrong call', () => {
    const calls = [
      [[], /Usage/],
      [['price', 'x'], /Did you mean prices/],
      [['prices', LICENCES, LICENCES], /too many arguments/],
      [['prices', LICENCES, '--samples', '0x10'], /--samples.*whole number/],
      [['prices', LICENCES, '--seed', ''], /--seed.*whole number/],
      [['prices', LICENCES, '--time-limit', '0'], /seconds above 0/],
      [['prices', LICENCES, '--zeta', '1'], /below 1/],
      [['prices', ROOT], /it is a folder/],
      [['check', '-', '-'], /only once/],
      [['welfare', LICENCES, '--pricing', 'tuned,best'], /no pricing called 'best'.*reserve/],
      [['game', LICENCES, '--buyer', 'nobody'], /nobody/],
      [['game', LICENCES, '--buyer', 'entrant', '--q', '1/0'], /--q/],
      [['game', LICENCES, '--unequal'], /Add --buyer/],
      [['report', LICENCES], /--output/],
      [['report', LICENCES, '-o', join(ROOT, 'no-such-folder/a.html')], /Cannot write/],
      [['generate', 'lower-bound', '--level', '9'], /level/],
    ];
    for (const [args, message] of calls) {
      it(`ends with 2: ${args.join(' ').replaceAll(LICENCES, 'FILE').replace(ROOT, './')}`, () => {
        const { status, stdout, stderr } = pricelens(args);
        assert.deepEqual([status, stdout], [2, '']);
        assert.match(stderr, message);
      });
    }
  });
});
