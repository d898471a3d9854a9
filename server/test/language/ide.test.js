import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { BUILTINS } from '../../../grammar/src';
import * as ide from '../../src/ide';
import { overviewOf } from '../../src/ide/results/overview-of';
import { analyze } from '../../src/language/analyze';
import { caseText } from '../support';

const ITEMS = 'items a, b, band[1..2], "700 MHz"\n';
const documentOf = text => TextDocument.create('file:///m.auction', 'auction', 1, text);
const edited = (text, edits) => TextDocument.applyEdits(documentOf(text), edits);

/** `|` marks the cursor. */
function at(marked) {
  const text = (ITEMS + marked).replace('|', '');
  return { text, analysis: analyze(text), position: documentOf(text).positionAt(ITEMS.length + marked.indexOf('|')) };
}
const ask = (feature, marked, ...rest) => feature(at(marked).analysis, at(marked).position, ...rest);

describe('completion', () => {
  const FUNCTIONS = ['min', 'max', 'sum', 'sqrt', 'exp', 'log', 'log2', 'floor', 'ceil', 'abs', 'mod'];
  const labels = marked => ask(ide.completion, marked).map(item => item.label);
  const accept = (marked, label, snippets = false) => {
    const { textEdit } = ask(ide.completion, marked, snippets).find(item => item.label === label);
    return edited(at(marked).text, [textEdit]).slice(ITEMS.length);
  };

  const exactly = {
    '|': ['items', 'buyer', 'let', 'prices', 'settings'],
    'bu|': ['items', 'buyer', 'let', 'prices', 'settings'],
    'buyer x = additive { a: 1, |, band[1]: 2 }': ['b', 'band', 'band[2]', '"700 MHz"', '*'],
    'buyer x = xos [ { a: 1 }, { *: 2, band: 1, |': ['a', 'b', 'band[1]', 'band[2]', '"700 MHz"'],
    'buyer x = xor { {a, band, |\nbuyer y = 1': ['b', '"700 MHz"'],
    'buyer x = symmetric(band, a, b, |': ['"700 MHz"'],
    'buyer x = table { {a}: 1, {band}: 2, {band[1..2], a}: 2, {a, band[1]}: 2, {b}: 1, {b, band}: 1, {b, a, band}: 1, {a, b}: 1, | }':
      [
        '{band[1]}',
        '{band[2]}',
        '{b, band[1]}',
        '{a, band[2]}',
        '{b, band[2]}',
        '{a, b, band[1]}',
        '{a, b, band[2]}',
        '{"700 MHz"}',
      ],
    'settings { seed: 1, zeta: .1, epsilon: .1, | }': ['samples', 'method', 'allow_complements'],
    'settings { method: | }': ['auto', 'exact', 'sample'],
    'let k = 2 let d = beta(1, 1) prices p { a: | }': ['k', ...FUNCTIONS],
    'buyer x = additive { band[|': ['1', '2', ...FUNCTIONS],
    'buyer x = additive { a: 1 } wh|': ['where'],
    'buyer x = additive { a: 1 f| }': ['where', 'for'],
    'buyer x = xor { {band[j] for j in 1..2 |}: 1 }': ['for', 'if'],
    'buyer x = additive { a: 1 for | }': [],
    'buyer x = additive { a: 1 for j | }': ['in'],
    'buyer x[i |': ['in'],
    'let n = 2 |': ['where', 'in'],
    'let n = 2 in |': ['{ }', '( )'],
    'buyer x = table { {band[j]}: 1 for j in 1..2, | }': [],
    'buyer |': [],
    'items c, |': [],
    '# buyer x = |': [],
    'let x = 1|': [],
  };
  for (const [marked, expected] of Object.entries(exactly))
    it(`at ${JSON.stringify(marked)}`, () => assert.deepEqual(labels(marked), expected));

  it('offers the indexes in scope, and only constants in a range or a test', () => {
    const indexes = marked =>
      ask(ide.completion, marked).flatMap(({ label, detail }) => (detail === 'index' ? label : []));
    assert.deepEqual(indexes('buyer x[i in 1..2] = xos [ { band[|]: 1 for j in 1..2 } for k in 1..2 ]'), [
      'i',
      'k',
      'j',
    ]);
    assert.deepEqual(indexes('buyer x = additive { a: sum(j for j in 1..2), b: | }'), []);
    const inTest = labels('let n = 1 let d = beta(1, 1) buyer x = xor { {band[j] for j in 1..2 if (|');
    assert.deepEqual(
      inTest.filter(label => ['j', 'n', 'd', 'a', 'beta'].includes(label)),
      ['j', 'n'],
    );
  });

  it('offers what fits the place, and only names declared before it', () => {
    const lets = 'let n = 1 let v = additive { a: n }\n';
    const weight = labels(`${lets}buyer x = budget(3) { a: 2 * | } where mood ~ beta(1, 1)\nlet late = 1`);
    for (const label of ['n', 'mood', 'uniform', 'mixture']) assert.ok(weight.includes(label), label);
    for (const label of ['v', 'late', 'additive', 'a']) assert.ok(!weight.includes(label), label);
    assert.deepEqual(labels(`${lets}buyer x = mixture { 1/2: |`).slice(0, 3), ['n', 'v', 'additive']);
  });

  it('replaces the word being typed', () => {
    assert.equal(accept('buyer x = additive { ba|x: 1 }', 'band[2]'), 'buyer x = additive { band[2]: 1 }');
    assert.equal(accept('buyer x = additive { "70| }', '"700 MHz"'), 'buyer x = additive { "700 MHz" }');
    assert.equal(
      accept('buyer x = table { {a}: 1, {b}: 1, | }', '{a, b}'),
      'buyer x = table { {a}: 1, {b}: 1, {a, b}:  }',
    );
    assert.equal(accept('buyer x = bud|', 'budget', true), 'buyer x = budget(${1:10}) { $2 }');
    assert.equal(accept('buyer x = add| { a: 1 }', 'unit_demand', true), 'buyer x = unit_demand { a: 1 }');
  });

  it('offers every built-in name', () => {
    assert.deepEqual(new Set(labels('let x = |')), new Set(BUILTINS.keys()));
  });
});

describe('signature help', () => {
  const active = marked => {
    const help = ask(ide.signatureHelp, marked);
    const { label, parameters } = help?.signatures[help.activeSignature] ?? {};
    return help && `${label} @ ${label.slice(...parameters[help.activeParameter].label)}`;
  };
  const expected = {
    'let x = beta(|': 'beta(a, b) @ a',
    'let x = lognormal(max(1, 2), 0.5|)': 'lognormal(mu, sigma) @ sigma',
    'let x = max(1, 2, (|': 'max(x, y, ...) @ y, ...',
    'let x = uniform { 1, |': 'uniform { outcome, ... } @ outcome, ...',
    'let x = budget(3) { a: |': 'budget(cap) { item: weight, ... } @ item: weight, ...',
    'let x = symmetric(a) [|': 'symmetric(items) [v1, v2, ...] @ v1, v2, ...',
    'let x = sqrt(2) + |': null,
  };
  for (const [marked, text] of Object.entries(expected)) it(`at ${marked}`, () => assert.equal(active(marked), text));
});

describe('hover', () => {
  const says = (marked, ...parts) => {
    const { value } = ask(ide.hover, marked).contents;
    for (const part of parts) assert.ok(value.includes(part), `${part} is not in:\n${value}`);
  };

  it("gives a distribution's mean and support", () => {
    says('let |d = mixture { 1/4: 8, 3/4: 2 }', '**Mean** 3.5', '2 (75%), 8 (25%)');
    says('let d = uni|form { 1..100 }', '**Mean** 50.5', '100 values from 1 to 100');
    says('let d = exp|onential(4)', '**Mean** 0.25', '**Support** from 0 to ∞');
    says('let |d = 2 * uniform(0, 1) * beta(1, 3) + 1', '**Mean** 1.25', 'within the range from 1 to 3');
    says('let |d = y * y where y ~ uniform { 1, 3 }', '**Mean** 5');
    says('let d = (uni|form(0, y)) where y ~ uniform { 2, 6 }', '**Mean** 2');
    says('let |d = pareto(1, 1)', '**Mean** infinite');
    says('let |n = 1/3', '**Value** 1/3');
  });

  it('marks an estimate, and gives none under a heavy tail', () => {
    const [, mean, margin] = /≈ ([\d.]+) ± ([\d.]+)/.exec(
      ask(ide.hover, 'let |d = y * y where y ~ uniform(0, 3)').contents.value,
    );
    assert.ok(Math.abs(mean - 3) < 2 * margin && margin < 0.2);
    says('let |d = max(1, pareto(1, 3) ^ 2)', '**Mean** not known');
  });

  it("gives a valuation's definition, class and values", () => {
    says('let v = budget(3) { a: 2, b: 2 }\nbuyer x = |v', 'let v = budget(3)', '**Submodular**', '{a, b}  3');
    says('buyer |x = unit_demand { a: uniform { 1, 3 }, b: 2 }', '2 types', 'Mean values:', '{a, b}  2.5');
    says('buyer x = ta|ble { {a}: 1, {b}: 1, {a, b}: 3 }', 'every non-empty bundle', '**Not subadditive**');
  });

  it("keeps the user's text inside a code block", () => {
    says('let "```[x](y)" = 1 let z = "``|`[x](y)"', '````auction\nlet "```[x](y)" = 1\n````');
  });

  it('knows which items are under the cursor', () => {
    const names = marked => ide.symbolAt(at(marked).analysis, ITEMS.length + marked.indexOf('|')).names;
    assert.deepEqual(names('buyer x = additive { ba|nd: 1 }'), ['band[1]', 'band[2]']);
    assert.deepEqual(names('buyer x = additive { band[|2]: 1 }'), ['band[2]']);
    assert.deepEqual(names('buyer x = additive { ba|nd[3 - 2]: 1 }'), ['band[1]']);
    assert.deepEqual(names('buyer |x[1..2] = additive { a: 1 }'), ['x[1]', 'x[2]']);
  });
});

describe('navigation', () => {
  const renamed = (marked, name) => {
    const result = ask(ide.rename, marked, name);
    return result.error ?? edited(at(marked).text, result);
  };

  it('finds the definition and the references of the name in scope', () => {
    const marked = 'let y = 1\nlet z = y + (|y + y\nwhere y ~ y)';
    assert.deepEqual(ask(ide.definition, marked).start, { line: 3, character: 6 });
    assert.deepEqual(
      ask(ide.references, marked, false).map(range => range.start.character),
      [13, 17],
    );
    assert.equal(ask(ide.highlights, marked.replace('|', '').replace('y', '|y')).length, 3);
  });

  it('renames a group wherever it is spelt, and nothing else of that name', () => {
    assert.equal(
      renamed('let band = 1 buyer x = additive { |band[1]: band, "band[2]": 1 }', 'C band'),
      `${ITEMS.replace('band', '"C band"')}let band = 1 buyer x = additive { "C band"[1]: band, "C band"[2]: 1 }`,
    );
    assert.equal(renamed('let |n = 1 let m = n', 'items'), `${ITEMS}let "items" = 1 let m = "items"`);
  });

  it('renames an index, and a name in a family, once at each place', () => {
    const family =
      'let n = 2 buyer x[i in 1..n] = additive { band[j]: i * n for j in 1..n if j > i, a: sum(j for j in n..0) }';
    const after = (from, to) => renamed(family.replace(from, `|${from}`), to).replace(ITEMS, '');
    assert.equal(after('n = 2', 'm'), family.replace(/\bn\b/g, 'm'));
    assert.equal(after('i * n', 'in'), family.replace(/\bi\b/g, 'in'));
    assert.equal(after('j for j in n', 'k'), family.replace('j for j in n', 'k for k in n'));
    assert.match(after('j > i', 'i'), /already declared/);
    assert.match(after('n = 2', 'j'), /already declared/);
  });

  it('says in a hover for which index it speaks', () => {
    const said = marked => ask(ide.hover, marked).contents.value;
    assert.match(
      said('buyer x = additive { band[j]: |uniform(0, 4 * j) for j in 1..2 }'),
      /For j \\?= 1:\s+\*\*Mean\*\* 2\b/,
    );
    assert.match(said('buyer x = additive { band[j]: |sqrt(j) for j in 1..2 }'), /For j \\?= 1:/);
    assert.doesNotMatch(said('buyer x = additive { band[j]: |uniform(0, 4) for j in 1..2 }'), /For j/);
    assert.match(said('buyer |x[i in 3..4] = additive { a: i }'), /2 independent buyers\.[^]*For i \\?= 3:/);
    assert.match(said('buyer x = additive { |band[j]: 1 for j in 1..2 }'), /2 items/);
    assert.match(said('let |n = 2 in { 2..12 }'), /11 values to try, from 2 to 12/);
    assert.match(said('let n = sum(1 |for j in 1..2)'), /once for each/);
  });

  it('states over an indexed buyer only what holds for each', () => {
    const text = `${ITEMS}buyer x[i in 1..3] = k_demand(4 - i) { band: uniform { 1..4 - i }, a: 1 }`;
    const [{ facts, widest }] = overviewOf(analyze(text), () => ({})).buyers;
    assert.deepEqual([widest, facts.class, facts.types, facts.typesIsBound], ['x[2]', 'submodular', 9, true]);
  });

  it('refuses a rename that would change the meaning', () => {
    assert.match(renamed('buyer x = additive { |a: 1 }', 'band[2]'), /already declared on line 1/);
    assert.match(renamed('let |n = 1 let m = n + y where y ~ 2', 'y'), /already declared/);
    assert.match(renamed('let n = 1 let m = n + |y where y ~ 2', 'n'), /already declared/);
    assert.match(renamed('prices |p { *: 1 }', 'tuned'), /computed pricing/);
    assert.match(renamed('let |n = 1 let m = n +', 'k'), /syntax error/);
  });

  const { analysis, text } = at(
    '|# one\n# two\nbuyer table = table {\n  {a}: y,\n} where y ~ beta(1, 1)\nsettings { seed: 1 }\nlet broken = (',
  );

  it('outlines the declarations', () => {
    const entries = ide.outline(analysis);
    assert.deepEqual(
      entries.map(entry => entry.name),
      ['a', 'b', 'band', '700 MHz', 'table', 'settings', 'broken'],
    );
    assert.deepEqual(
      entries[4].children.map(entry => entry.name),
      ['y'],
    );
  });

  it('folds comments and lists', () => {
    assert.deepEqual(
      ide.folding(analysis).map(({ startLine, endLine }) => [startLine, endLine]),
      [
        [1, 2],
        [3, 4],
      ],
    );
  });

  it('colours names by what they mean', () => {
    const { data } = ide.semanticTokens(analysis);
    const seen = [];
    for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
      [line, column] = [line + data[index], data[index + 1] + (data[index] ? 0 : column)];
      seen.push(
        `${text.split('\n')[line].substr(column, data[index + 2])} ${ide.SEMANTIC_LEGEND.tokenTypes[data[index + 3]]}`,
      );
    }
    assert.deepEqual(seen.slice(4, -1), [
      'table class',
      'table type',
      'a enumMember',
      'y parameter',
      'y parameter',
      'beta function',
      'seed property',
    ]);
  });

  it('formats by one edit, and not at all past a syntax error', () => {
    const untidy = 'items a\r\nlet  x=1\r\nlet y = 2\r\n';
    assert.equal(edited(untidy, ide.formatting(analyze(untidy))), 'items a\r\nlet x = 1\r\nlet y = 2\r\n');
    assert.deepEqual(ide.formatting(analysis), []);
  });
});

describe('quick fixes', () => {
  const WHOLE = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };
  const results = text => ide.codeActions(analyze(text), 'm', WHOLE).map(action => edited(text, action.edit.changes.m));
  const errors = text =>
    analyze(text)
      .problems.filter(problem => problem.severity === 'error')
      .map(problem => problem.message);

  // The faulty statement, and what its first fix leaves in the file.
  const fixes = [
    ['buyer x = table { {a}: 2, {b}: 0.1 }', '{b}: 0.1, {a, b}: 2.1 }'],
    ['buyer x = table {\n  {a}: 2, # why\n  {a, b}: 3, # note\n}', '{a, b}: 3,\n  {b}: 3, # note'],
    ['buyer x = table { {a}: 2, {band}: 2, {a, band}: 3 }', '{a, band[2]}: 3'],
    ['buyer x = table { {a}: uniform { 2, 3 }, {b}: 1 }', '{a, b}: 3'],
    ['buyer x = table { {a}: uniform(2, 3), {b}: uniform { 4, 5 } }', '{a, b}: 6'],
    ['buyer x = table { {a}: y, {b}: 2 * y } where y ~ beta(1, 1)', '{a, b}: y + 2 * y'],
    ['buyer x = table { {a}: y, {a, b}: 5 } where y ~ uniform(1, 2)', '{b}: 5'],
    ['buyer x = additive { a: mixture { 0.33: 1, 0.33: 2, 0.33: 3 } }', '{ 1/3: 1, 1/3: 2, 1/3: 3 }'],
    ['buyer x = additive { a: mixture { 1: 1, 3: 2 } }', '{ 0.25: 1, 0.75: 2 }'],
    ['buyer x = additive { a: mixture { sqrt(2): 1, 1: 2, 1: 3 } }', '0.414213562'],
    ['buyer x = additive { a: mixture { 0: 1, 0: 2 } }', '{ 0.5: 1, 0.5: 2 }'],
    ['buyer x = additive { bnad[1]: 1 }', 'band[1]: 1'],
    ['buyer x = additive { "700 Mhz": 1 }', '{ "700 MHz": 1 }'],
    ['buyer x = additive { east: 1 }', '"700 MHz", east\n'],
    ['buyer x = additive { lot[3]: 1 }', 'items lot[1..3]\n'],
    ['let low = 1 buyer x = additive { a: lwo }', 'a: low'],
    ['buyer x = additive { a: high }', 'let high = 1\n'],
    ['buyer x = local', 'let local = additive'],
    ['buyer x = mixture { 1/2: local, 1/2: additive { a: 1 } }', 'let local = additive'],
    ['buyer x = local + additive { a: 1 }', 'let local = additive'],
    ['buyer x = scale * additive { a: 1 }', 'let scale = 1'],
    ['buyer x = unit_demnad { a: 1 }', 'unit_demand'],
    ['buyer x = additive { a: 1 # one\n b: 2 }', 'a: 1, # one'],
    ['buyr x = additive { a: 1 }', 'buyer x'],
    ['buyer x = xor { {}: 2, {a}: 1 }', '{}: 0'],
    ['buyer x = additive { a: 1 } prices p { a: 1 }', '{ a: 1, *: 0 }'],
    ['buyer x = additive { a: 1 } settings { method: exatc }', 'method: exact'],
  ];
  for (const [source, expected] of fixes) {
    it(`mends ${JSON.stringify(source)}`, () => {
      const mended = results(ITEMS + source);
      assert.ok(mended[0].includes(expected), mended[0]);
      for (const text of mended) assert.deepEqual(errors(text), [], text);
    });
  }

  it('declares the items of a file that has none', () => {
    assert.deepEqual(
      results('buyer x = additive { a: 1, "b c": 2 }').map(text => text.split('\n')[0]),
      ['items a, "b c"'],
    );
  });

  it('completes any part of a subadditive table to a sound one', () => {
    let state = 1;
    const pick = count => (state = (state * 48271) % 2147483647) % count;
    const names = ['a', 'b', 'band[1]', 'band[2]'];
    for (let round = 0; round < 100; round++) {
      const weights = names.map(() => pick(30));
      const rows = Array.from({ length: 14 }, (_, index) => [...names.keys()].filter(bit => (index + 1) & (1 << bit)))
        .filter(() => pick(3) === 0)
        .map(
          bits =>
            `{${bits.map(bit => names[bit])}}: ${Math.ceil(bits.reduce((sum, bit) => sum + weights[bit], 0) / 7) / 10}`,
        );
      const text = `${ITEMS}buyer x = table { ${rows} }`;
      assert.deepEqual(errors(results(text)[0] ?? text), [], text);
    }
  });
});

describe('the editing features', () => {
  it('answer at every place of a file as it is typed', () => {
    const whole = `${caseText('every-valuation')}\n${caseText('correlated')}prices p { *: 1 } settings { method: auto }`;
    for (let length = 0; length <= whole.length; length++) {
      const text = whole.slice(0, length);
      const [analysis, position] = [analyze(text), documentOf(text).positionAt(length)];
      for (const { textEdit } of ide.completion(analysis, position)) assert.deepEqual(textEdit.range.end, position);
      for (const feature of [
        ide.signatureHelp,
        ide.hover,
        ide.definition,
        ide.outline,
        ide.folding,
        ide.semanticTokens,
      ]) {
        assert.notEqual(feature(analysis, position), undefined);
      }
    }
  });
});
