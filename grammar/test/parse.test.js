import assert from 'node:assert/strict';
import { LineIndex, nearestName, parse, quoteName, tokenize } from '../src';

function show(term) {
  switch (term.kind) {
    case 'number':
      return String(Number(term.digits));
    case 'name':
      return term.text;
    case 'parentheses':
      return show(term.operand);
    case 'negation':
      return `(-${show(term.operand)})`;
    case 'power':
      return `(${show(term.base)}^${show(term.exponent)})`;
    case 'where':
      return `(${show(term.body)} where ${term.bindings.map(({ key, value }) => `${key.text}~${show(value)}`)})`;
    default: {
      const signs = term.kind === 'sum' ? '+-' : '*/';
      return `(${term.operands.map((operand, index) => (index ? signs[+term.inverted[index]] : '') + show(operand)).join('')})`;
    }
  }
}

function termOf(source) {
  const { statements, errors } = parse(`let x = ${source}`);
  assert.deepEqual(errors, []);
  return statements[0].value;
}

describe('parse', () => {
  const terms = {
    '1 + 2 * 3 / a - 4': '(1+(2*3/a)-4)',
    'a * b + c * d': '((a*b)+(c*d))',
    '-2^2': '(-(2^2))',
    '2^3^-a * 4': '((2^(3^(-a)))*4)',
    '(1 + 2) * 3': '((1+2)*3)',
    'a + b where a ~ 1 + 2, b ~ a': '((a+b) where a~(1+2),b~a)',
    '.5 + 1e6 + 2.5E-1 + 10% + 7 % + 1e2%': '(0.5+1000000+0.25+0.1+0.07+1)',
    'itemset + letter + where_ + table + max': '(itemset+letter+where_+table+max)',
    '“a\u00a0b” − 1e−3 ∗ cafe\u0301': '(a b-(0.001*café))',
  };
  for (const [source, expected] of Object.entries(terms))
    it(`reads ${source}`, () => assert.equal(show(termOf(source)), expected));

  it('starts a name with a letter of any script', () => {
    const letters = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code)).filter(sign =>
      /\p{XID_Start}/u.test(sign),
    );
    const tokens = tokenize(letters.join(' '));
    assert.deepEqual(
      tokens.filter(token => token.tokenType.name !== 'Word'),
      [],
    );
    assert.equal(tokens.length, letters.length);
  });

  it('reads back every name that quoteName writes', () => {
    for (const name of [
      'a',
      'items',
      '700 MHz',
      'say "hi"',
      'a\\',
      '\\u{41}',
      'two\nlines',
      '“x”',
      '#',
      '𝑥',
      '__proto__',
    ]) {
      assert.equal(termOf(quoteName(name)).text, name);
    }
    assert.equal(termOf('"data\\new.csv"').text, 'data\\new.csv');
  });

  it('cuts no token at the edge of a window', () => {
    const tail = '1.5e+10% "a b" /* c */ 𝑥𝑦 1..2 // d';
    const expected = tokenize(tail).map(token => token.image);
    for (let gap = 16_340; gap < 16_390; gap++)
      assert.deepEqual(
        tokenize(' '.repeat(gap) + tail).map(token => token.image),
        expected,
      );
    assert.equal(parse(`/*${'x'.repeat(100_000)}*/ items a`).statements.length, 1);
  });

  it('keeps comments of all three kinds', () => {
    const text = '# one\nitems a /* two */, b // three\r\n';
    assert.deepEqual(
      parse(text).comments.map(({ start, end }) => text.slice(start, end)),
      ['# one', '/* two */', '// three'],
    );
  });

  // Each is one mistake, with the text that its diagnostic points at.
  const mistakes = [
    ['buyer x = additive { a: 1 b: 2 }', 'b', "expected ',' between entries"],
    ['buyer x = additive { a: 1 *: 2 }', '*', "expected ',' between entries"],
    ['buyer x = table { {a}: low {b}: 2 }', '{', "expected ',' between entries"],
    ['items c d', 'd', "expected ',' between entries"],
    ['items c,', ',', 'expected the name of an item'],
    ['items c[3]', '3', 'declared with a range'],
    ['items c, prices', 'prices', 'reserved word'],
    ['items c, prices, d', 'prices', 'reserved word'],
    ['items my-item', '-', 'needs double quotes'],
    ['items ""', '""', 'nothing between'],
    ['let where = 3', 'where', 'reserved word'],
    ['buyers x = additive { a: 1 }', 'buyers', "did you mean 'buyer'?"],
    ['setting { seed: 1 }', 'setting', "did you mean 'settings'?"],
    ['x = 3', 'x', 'expected a statement'],
    ['buyer', 'buyer', 'expected a name'],
    ['buyer x =', '=', 'expected a number, a distribution or a valuation'],
    ['buyer x = additive { a 1 }', '1', "expected ':'"],
    ['buyer x = additive { a: 1', '{', 'never closed'],
    ['buyer x = additive { a: 1 ]', ']', "expected '}'"],
    ['buyer x = additive { a: 1 }}', '}', 'closes nothing'],
    ['buyer x = additive { a: 2b }', 'b', "operator such as '*'"],
    ['buyer x = additive { a: 2,5 }', '2,5', 'decimals with a point'],
    ['buyer x = symmetric [1,000, 2000]', '1,000', 'thousands with no separator'],
    ['buyer x = symmetric [1, 2\u00a0000]', '000', 'thousands'],
    ['buyer x = table { a: 1 }', 'a', 'bundle in braces'],
    ['buyer x = xos { a: 1 }', '{', "expected '['"],
    ['let x = max(y where y ~ 1, z ~ 2)', ',', 'needs parentheses'],
    ['let x = 1,5', '1,5', 'decimals with a point'],
    ['let x = uniform {1–3}', '–', 'a minus or a range'],
    ['let x = $3', '$', 'currency'],
    ['let x = 3;', ';', "no ';'"],
    ['let x = 3\u202e', '\u202e', 'U+202E'],
    ['let x = "a', '"a', 'not closed'],
  ];
  for (const [source, place, words] of mistakes) {
    it(`reports ${JSON.stringify(source)} once and reads on`, () => {
      const text = `items a, b\n${source}\nlet after = 1`;
      const { errors, statements } = parse(text);
      assert.deepEqual(
        errors.map(({ code, at }) => [code, text.slice(at.start, at.end)]),
        [['syntax', place]],
      );
      assert.ok(errors[0].message.includes(words), errors[0].message);
      assert.deepEqual(
        [statements[0].kind, statements.at(-1).kind, statements.at(-1).name.text],
        ['items', 'let', 'after'],
      );
    });
  }
});

describe('LineIndex', () => {
  it('counts every kind of line ending', () => {
    const lines = new LineIndex('a\r\nbc\rd\n');
    assert.deepEqual(
      [0, 4, 6, 8].map(offset => Object.values(lines.placeOf(offset))),
      [
        [1, 1],
        [2, 2],
        [3, 1],
        [4, 1],
      ],
    );
    assert.deepEqual(
      [1, 2, 3, 4].map(line => lines.lineText(line)),
      ['a', 'bc', 'd', ''],
    );
    assert.equal(lines.offsetOf({ line: 1, column: 99 }), 1);
  });
});

describe('nearestName', () => {
  it('suggests near misses only', () => {
    const names = ['north', 'south', 'a'];
    assert.deepEqual(
      ['nroth', 'SOUTH', 'A', 'b', 'west'].map(word => nearestName(word, names)),
      ['north', 'south', 'a', undefined, undefined],
    );
  });
});
