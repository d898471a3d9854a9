import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { format, parse } from '../src';
import { tokenize } from '../src/lexer';

const read = folder => {
  const url = new URL(`../../server/${folder}/`, import.meta.url);
  return readdirSync(url)
    .filter(file => file.endsWith('.auction'))
    .map(file => readFileSync(new URL(file, url), 'utf8'));
};
const TEXTS = [
  ...read('test/cases'),
  ...read('bench'),
  `let x = -2^-1 - -(3 + 4) * sqrt(2) / 1/2 items xos[1..3], "a b" settings { seed: 1, method: exact }
   buyer b = ${'(2 * y + z) * additive { xos[1]: 1 } + '.repeat(9)} xos [{}] where y ~ uniform { .5, 1..3 }, z ~ 10%
   let long = max(${'uniform(1000, 2000), '.repeat(30)} 1) let odd = nothing { a: [1, 2,], (b) }`,
  `let n = 3 in { 1..4, 2^k for k in -1..n if (k) != 2 } let in = -1 in (-1, 1/2) let if = in in { in } items for[1..n]
   buyer b[i in 1..n] = xos [ { for[j]: if for j in 1..k if -j <= if } for k in i + 1..n for for in (in)..if ]
   buyer c = best(2) [${'xor { {for[j] for j in 1..n if j > 1}: x where x ~ 1 for k in 1..2 }, '.repeat(3)} sum()]
   let lets = sum(${'1 / lets + '.repeat(12)} 1 for lets in 1..n if ${'lets + '.repeat(20)} 1 >= 2 for bet in 1..lets if bet == 1)`,
];

function generator(seed) {
  let state = seed;
  return count => (state = (state * 48271) % 2147483647) % count;
}

/** The same tokens, with random white space and comments between them. */
function scrambled(text, pick) {
  const rarity = [4, 15, 80, 2000][pick(4)];
  const gaps = ['\n', '\n\n\n', '  \t', ' # note\n', '\n// own line \n', ' /* inside */ ', '\n/* two\n lines */\n'];
  return tokenize(text)
    .map(
      ({ image }, index) =>
        image +
        (/^(#|\/\/)/.test(image) ? '\n' : ' ') +
        (pick(rarity) ? '' : gaps[pick(gaps.length)].replace('note', index)),
    )
    .join('');
}

const meaning = text =>
  JSON.stringify(parse(text).statements, (key, value) => (['start', 'end', 'inAt'].includes(key) ? undefined : value));
const comments = text => parse(text).comments.map(({ start, end }) => text.slice(start, end).trimEnd());

describe('format', () => {
  it('leaves alone a reserved word inside an unknown call, which a line break would turn into a statement', () => {
    assert.equal(format('items a buyer x = unknown { 1, settings 2 }'), undefined);
  });

  const examples = {
    'spaces tokens': [
      'items a,b [ 1 .. 3 ]  buyer x=budget (10){a:1 / 2,b[ 2 ]:- y ^ 2*3,}+table{{ a }:1}/2',
      'items a, b[1..3]\nbuyer x = budget(10) { a: 1/2, b[2]: -y^2 * 3 } + table { {a}: 1 } / 2\n',
    ],
    'opens a list that spans lines, and keeps its rows together': [
      'buyer x = table {{a}:1,{b}:1,\n{a,b}:2}',
      'buyer x = table {\n  {a}: 1, {b}: 1,\n  {a, b}: 2,\n}\n',
    ],
    'leaves the brackets around an opened list closed': [
      'let v = max(xos[\n{a:1}],w)',
      'let v = max(xos [\n  { a: 1 },\n], w)\n',
    ],
    'indents a continued statement': ['let v = a\n+ b\n      where a ~ d', 'let v = a\n  + b\n  where a ~ d\n'],
    'keeps comments, and at most one blank line': [
      '\n\n# top\nitems a   # why\n\n\n\nprices p {\n# first\na: 1 // last\n}\n/* end */',
      '# top\nitems a   # why\n\nprices p {\n  # first\n  a: 1, // last\n}\n/* end */\n',
    ],
    'keeps CRLF and a byte-order mark': ['\ufeffitems a\r\nlet x=1', '\ufeffitems a\r\nlet x = 1\r\n'],
    'makes pasted signs plain': ['let “a b”\u00a0= 2 − 1e−3', 'let "a b" = 2 - 1e-3\n'],
    'spaces the words of a family, and not names that are spelt like them': [
      'let e=1% in(0,1)let n=2 in{2..3}buyer b[ i in-1..n ]=best (2)[xor{{for[j]for j in(i)..n if-j≤in}:sum (if)}]',
      'let e = 1% in (0, 1)\nlet n = 2 in { 2..3 }\n' +
        'buyer b[i in -1..n] = best(2) [xor { {for[j] for j in (i)..n if -j <= in}: sum(if) }]\n',
    ],
    'indents a clause on a line of its own': [
      'let v = xos [ { g[j]: 1 }\nfor j in 1..n\nif j != 2 ]',
      'let v = xos [\n  { g[j]: 1 }\n    for j in 1..n\n    if j != 2,\n]\n',
    ],
    'leaves an empty file empty': [' \n', ''],
  };
  for (const [title, [text, expected]] of Object.entries(examples))
    it(title, () => assert.equal(format(text), expected));

  it('wraps long lines', () => {
    const rows = Array.from({ length: 40 }, (_, index) => `a${index}: ${index}`).join(', ');
    const lines = format(`buyer x = mixture { 1/2: additive { ${rows} }, 1/2: additive { a: 1 } }`).split('\n');
    assert.ok(lines.every(line => line.length <= 120));
    assert.deepEqual(lines.slice(0, 2), ['buyer x = mixture {', '  1/2: additive {']);
    assert.deepEqual(lines.slice(-4), ['  },', '  1/2: additive { a: 1 },', '}', '']);
  });

  it('declines a text with a syntax error', () => {
    for (const text of ['items a b', 'buyer x = additive {', 'let x = 1 /*']) assert.equal(format(text), undefined);
  });

  it('keeps meaning and comments, and is idempotent, however the text is laid out', () => {
    const pick = generator(7);
    for (let round = 0; round < Number(process.env.ROUNDS ?? 6); round++) {
      for (const original of TEXTS) {
        const text = scrambled(original, pick);
        const once = format(text);
        assert.equal(meaning(once), meaning(original), text);
        assert.deepEqual(comments(once), comments(text), text);
        assert.equal(format(once), once);
      }
    }
  });
});
