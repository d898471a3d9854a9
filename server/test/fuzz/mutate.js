/** Pieces that are likely to matter to the lexer, the parser, the checks or an importer. */
const PIECES = [
  ...'{}[](),:=~+-*/^#"%;\t\n\r\\.“”−€\0\ufeff\u00a0\ud83d',
  '..',
  '/*',
  '*/',
  '//',
  '😀',
  'e\u0301',
  '__proto__',
  'constructor',
  ' where x ~ ',
  ' x ',
  '{}',
  '[]',
  '()',
  '[1..3]',
  '*: ',
  ...'<>≤!',
  '==',
  ' for i in 1..3',
  ' for j in i..2 ',
  ' for x in 1..0',
  ' if i != 2',
  '[i in 1..2]',
  ' in { 1..3 }',
  ' in (0, 1)',
  'sum()',
  ...['items', 'buyer', 'let', 'prices', 'settings', 'for', 'in', 'if', 'i', 'goods', 'dummy', 'null'].map(
    word => ` ${word} `,
  ),
];
const NUMBERS = [
  '0',
  '1',
  '-1',
  '2',
  '17',
  '0.5',
  '1e-320',
  '1e308',
  '1e999',
  '4097',
  '9007199254740993',
  '1/0',
  '(0/0)',
  '1,234',
  '1.234',
  'uniform(0, 1)',
  'uniform { 0, 1 }',
  'uniform { -1, 3 }',
  'pareto(1, 1)',
  'exponential(uniform(0, 1))',
  'sqrt(uniform(-1, 1))',
  '(x * x - x where x ~ normal(0, 1))',
  'uniform { 1, 2 }^uniform(-2, 2)',
  'mixture { 1e-12: 1e9, 1 - 1e-12: 0 }',
  'i',
  'sum()',
  'sum(1 / i for i in 0..2)',
  'sum(uniform { 0, i } for i in 1..3 if mod(i, 2) == 1)',
  'sum(i for i in 1..1e6 for j in 1..1e6)',
  'log(uniform(0, 2))',
  'exp(exponential(1))',
  'floor(uniform(0, 3))',
  'mod(uniform { 1..5 }, uniform { 0, 2 })',
  'abs(uniform(-1, 1))',
  'bernoulli(uniform(0, 2))',
  'binomial(3, 0.5)',
  'geometric(1e-3)',
  'gamma(0.5, 2)',
  'equal_revenue(10)',
];
const FORMS = [
  'additive',
  'unit_demand',
  'k_demand',
  'budget',
  'xos',
  'oxs',
  'coverage',
  'set_cover',
  'symmetric',
  'table',
  'xor',
  'max',
  'min',
  'uniform',
  'mixture',
  'beta',
  'pareto',
  'empirical',
  'best',
  'sum',
  'bernoulli',
  'gamma',
];

/** A text with one to three random changes. `others` lend pieces. */
export function mutate(original, others, random) {
  const below = count => Math.floor(random() * count);
  const oneOf = options => options[below(options.length)];
  const stretch = text => {
    const start = below(text.length + 1);
    return [start, Math.min(text.length, start + oneOf([1, 1, 3, 10, 60]))];
  };
  const put = (text, [start, end], piece) => text.slice(0, start) + piece + text.slice(end);
  const swap = (text, pattern, replacement) => {
    const match = oneOf([...text.matchAll(pattern)]);
    return match ? put(text, [match.index, match.index + match[0].length], replacement(match[0])) : text;
  };
  const changes = [
    text => put(text, stretch(text), ''),
    text => put(text, stretch(text), oneOf(PIECES)),
    text => put(text, stretch(text).fill(below(text.length + 1)), oneOf(PIECES).repeat(oneOf([1, 1, 1, 2, 300]))),
    text => put(text, stretch(text), (other => other.slice(...stretch(other)))(oneOf(others))),
    text => swap(text, /^.*\n/gm, line => line.repeat(oneOf([0, 2]))),
    text => swap(text, /[\p{L}_]+/gu, () => oneOf(text.match(/[\p{L}_]+/gu))),
    text => swap(text, new RegExp(`\\b(?:${FORMS.join('|')})\\b`, 'g'), () => oneOf(FORMS)),
    text =>
      swap(
        text,
        /\b(?:additive|unit_demand|table|xor|symmetric|xos)\b/g,
        form => `${oneOf(['xor { {} : 0 } + ', 'symmetric [1, 3] + ', 'uniform(0, 2) * '])}${form}`,
      ),
    text =>
      swap(
        text,
        /[,}\])]/g,
        sign => `${oneOf([' for i in 1..2', ' for i in 1..0', ' for j in 1..2 if j < 2'])}${sign}`,
      ),
    // Changing a number keeps the syntax, and so reaches the checks.
    ...Array(4).fill(text => swap(text, /(?<![\w[.])\d+(?:\.\d+)?/g, () => oneOf(NUMBERS))),
  ];
  return Array.from({ length: 1 + below(3) }).reduce(text => oneOf(changes)(text), original);
}
