// What people write by habit, and what they mean by it.

const ITEMS = 'items a, b\n';
const BUYER = 'buyer x = additive { a: 1, b: 2 }\n';
const WEIGHTS = '{ a: 1, b: 2 }';
const COMPLEMENTS = '\nsettings { allow_complements: true }';

/** Each row is the proper text and then the ways to get it wrong. `file` puts any of them in a market. */
const cases = (file, rows) =>
  rows.flatMap(([proper, ...habits]) => habits.map(habit => ({ habit, text: file(habit), proper: file(proper) })));

const named = (proper, names, rest) => [proper, ...names.split(', ')].map(name => name + rest);

export const HABITS = {
  valuations: cases(
    valuation => `${ITEMS}buyer x = ${valuation}\n`,
    [
      named(
        'unit_demand',
        'unit-demand, unit demand, UnitDemand, unitDemand, Unit-Demand, UNIT_DEMAND, unitdemand, unit–demand, unit.demand',
        ` ${WEIGHTS}`,
      ),
      named('k_demand(2)', 'k-demand(2), kDemand(2), k demand(2), 2-demand, k_demand(k=2), k_demand[2]', ` ${WEIGHTS}`),
      named(
        'budget(2)',
        'budget-additive(2), budget_additive(2), BudgetAdditive(2), budget additive(2), budget(cap = 2)',
        ` ${WEIGHTS}`,
      ),
      named('set_cover', 'set-cover, SetCover', ' { {a, b}: 3, {b}: 1 }'),
      named('xos', 'XOS, fractionally-subadditive', ' [ { a: 2 }, { a: 1, b: 1 } ]'),
      named('oxs', 'OXS', ' [ { a: 2 }, { a: 1, b: 1 } ]'),
      [`k_demand(2) ${WEIGHTS}`, `k_demand(2, ${WEIGHTS})`, 'k-demand(2)(a: 1, b: 2)'],
      [
        `additive ${WEIGHTS}`,
        `Additive ${WEIGHTS}`,
        'additive(a: 1, b: 2)',
        'additive [a: 1, b: 2]',
        'additive(a=1, b=2)',
        'additive({ a: 1, b: 2 })',
        "additive({'a': 1, 'b': 2})",
        'additive { a = 1, b = 2 }',
        'additive { a -> 1, b -> 2 }',
        'additive { a => 1, b => 2 }',
        'additive { a → 1, b → 2 }',
        'additive { a: 1; b: 2 }',
        'additive { a: 1; b: 2; }',
        'additive {\n  a = 1\n  b = 2\n}',
        'additive [1, 2]',
        'additive(1, 2)',
        'additive([1, 2])',
        'additive { a: $1, b: 2€ }',
        'additive \\{ a: 1, b: 2 \\}',
        'additive { ‘a’: 1, `b`: 2 }',
        'addittive(a: 1, b: 2)',
        WEIGHTS,
        'additive { a: 1., b: 2. }',
        'additive { a: 1 b: 2 }',
      ],
      ['additive { a: uniform(0, 1), b: 2 }', 'additive { a ~ U[0,1], b: 2 }', 'additive { a \\sim U[0,1], b = 2 }'],
      ['additive { *: uniform(0, 1) }', 'U[0,1]', 'uniform(0, 1)', 'additive(U[0,1])'],
      [
        'xos [ { a: 2, b: 0 }, { a: 1, b: 1 } ]',
        'xos { { a: 2, b: 0 }, { a: 1, b: 1 } }',
        'XOS({ a: 2, b: 0 }, { a: 1, b: 1 })',
        'xos [[2, 0], [1, 1]]',
        'xos([{ a: 2, b: 0 }, { a: 1, b: 1 }])',
      ],
      ['symmetric [2, 3]', 'symmetric { 2, 3 }', 'symmetric(2, 3)', 'symmetric [2 3]', 'Symmetric [2; 3]'],
      [
        'table { {a}: 2, {b}: 2, {a, b}: 3 }',
        'table { a: 2, b: 2, (a, b): 3 }',
        'table { {a} -> 2, {b} -> 2, {a, b} -> 3 }',
        'table { ∅: 0, [a]: 2, [b]: 2, [a, b]: 3 }',
      ],
      [
        `xor { {a, b}: 5 }${COMPLEMENTS}`,
        'single-minded { {a, b}: 5 }',
        'single_minded({a, b}, 5)',
        'SingleMinded {a, b}: 5',
        `single minded({a, b}: 5)${COMPLEMENTS}`,
      ],
      ['xor { {a}: 5 }', 'single-minded({a}, 5)', 'XOR { {a}: 5 }'],
      [
        'additive { a: v, b: w } where v ~ uniform(0, 1), w ~ 2',
        'additive { a: v, b: w } where v = U[0,1], w = 2',
        'additive { a: v, b: w } where v ~ U[0,1] and w ~ 2',
      ],
      [`2 * additive ${WEIGHTS}`, `2 additive ${WEIGHTS}`, `2 × additive ${WEIGHTS}`],
    ],
  ),
  numbers: cases(
    number => `let n = 4\n${ITEMS}buyer x = additive { a: ${number}, b: n }\n`,
    [
      [
        'uniform(0, 1)',
        'U[0,1]',
        'U(0,1)',
        'U [0, 1]',
        'U[0,1)',
        'Unif(0,1)',
        'Unif[0,1]',
        'Uniform[0,1]',
        'Uniform(0, 1)',
        'uniform[0,1]',
        'uniform([0, 1])',
        'U([0,1])',
        '\\mathcal{U}[0,1]',
        '𝒰(0,1)',
        'np.random.uniform(0, 1)',
        'uniform(low=0, high=1)',
        'UniformDistribution[0, 1]',
        'U[0;1]',
        '$U[0,1]$',
      ],
      ['uniform { 1, 2 }', 'U{1,2}', 'Unif({1, 2})', 'U\\{1,2\\}'],
      ['uniform { 1, 2, 5 }', 'uniform[1, 2, 5]', 'uniform([1, 2, 5])'],
      [
        'uniform { 1..n }',
        'U{1..n}',
        'U{1,...,n}',
        'uniform { 1, 2, ..., n }',
        'uniform { 1...n }',
        'uniform { 1…n }',
        'uniform { 1:n }',
        'uniform { 1 to n }',
        'uniform(1..n)',
        'U[1..n]',
        'uniform { 1–4 }',
        'DiscreteUniform(1, n)',
        'U\\{1,\\dots,n\\}',
      ],
      ['normal(0, 1)', 'N(0,1)', 'Normal(0, 1)', 'gaussian(0, 1)', '\\mathcal{N}(0,1)'],
      [
        'normal(10, 2)',
        'N(10, 4)',
        'N(10, 2^2)',
        'N(10, 2²)',
        'N(10, 2**2)',
        'Normal(10, 2)',
        'Gaussian(10, 2)',
        'normal(mean=10, sd=2)',
        'N(10, sd=2)',
      ],
      ['lognormal(0, 1)', 'log-normal(0, 1)', 'log_normal(0, 1)', 'LogNormal(0, 1)'],
      ['exponential(1)', 'Exp(1)'],
      ['exponential(2)', 'Exp(2)', 'Exponential(2)', 'exponential(rate=2)', 'np.random.exponential(0.5)'],
      ['bernoulli(0.5)', 'Bern(0.5)', 'Ber(1/2)', 'Bernoulli(p=0.5)', 'Bern(½)'],
      ['binomial(n, 0.5)', 'Bin(n, 0.5)', 'Binom(n,0.5)', 'B(n, 0.5)'],
      ['beta(2, 3)', 'Beta(2, 3)'],
      ['gamma(2, 3)', 'Gamma(2, 3)', 'Γ(2, 3)'],
      ['pareto(1, 3)', 'Pareto(1, 3)'],
      ['geometric(0.5)', 'Geom(0.5)'],
      ['equal_revenue(9)', 'equal-revenue(9)', 'equal revenue(9)', 'EqualRevenue(9)', 'ER(9)'],
      [
        'mixture { 1/4: 8, 3/4: 2 }',
        'mixture { 1/4 -> 8, 3/4 -> 2 }',
        'Mixture(1/4: 8, 3/4: 2)',
        'mixture [1/4 => 8; 3/4 => 2]',
      ],
      ['2^n', '2**n', '2 ** n', '2^{n}', '2⁴'],
      ['2 * n', '2n', '2 n', '2(n)', '2 × n', '2·n', '2 \\cdot n', '2 .* n'],
      ['uniform { 1, 2 * n }', 'uniform { 1, 2n }'],
      ['1 / (2 * n)', '1/2n', '\\frac{1}{2n}'],
      ['n * (n + 1)', 'n(n + 1)'],
      ['n^2', 'n²'],
      ['n - 1', 'n – 1'],
      ['mod(n, 3)', 'n % 3', 'n %% 3', 'n mod 3', '4 % 3'],
      ['1500', '$1,500', '1_500', '\\$1500'],
      ['5%', '5\\%'],
      ['log(n)', 'ln(n)', 'math.log(n)', '\\log(n)', 'Log[n]'],
      ['max(1, n)', 'max{1, n}', '\\max\\{1, n\\}', 'max([1, n])'],
      [
        'sum(i for i in 1..n)',
        'sum(i for i in 1:n)',
        'sum(i for i = 1:n)',
        'sum([i for i in range(1, n + 1)])',
        'sum(i for i in range(5))',
        'sum(i for i ∈ [n])',
        'sum(i for i in {1,...,n})',
        'sum(i for i in 1 to n)',
      ],
    ],
  ),
  buyers: cases(
    head => `${ITEMS}${head} additive ${WEIGHTS}\n`,
    [
      [
        'buyer x =',
        'bidder x =',
        'bidders x =',
        'Bidder x =',
        'agent x =',
        'player x =',
        'buyers x =',
        'Buyer x =',
        'buyer x:',
        'buyer x ~',
        'buyer x :=',
        'buyer x <-',
        'buyer x',
        'bidder x:',
        'x =',
        'x <-',
      ],
      [
        'buyer x[1..3] =',
        'bidders x[1..3] =',
        'buyer x[1:3] =',
        'buyer x[1...3] =',
        'buyer x[1-3] =',
        'agents x[3] ~',
        'x[1..3] =',
        'buyer x[i = 1:3] =',
      ],
      ['buyer "1" =', 'bidder 1:'],
      ['buyer "big-spender" =', 'buyer big-spender =', "buyer 'big-spender' ="],
    ],
  ),
  items: cases(
    items => `${items}\nbuyer x = additive { *: 1 }\n`,
    [
      [
        'items a, b, c',
        'item a, b, c',
        'goods a, b, c',
        'Items a, b, c',
        'items: a, b, c',
        'items = {a, b, c}',
        'items = [a, b, c]',
        'items { a, b, c }',
        'items a b c',
        'items a; b; c',
        'goods = {a, b, c}',
        'goods: a b c',
        "items = ['a', 'b', 'c']",
        'items <- c("a", "b", "c")',
        'good a\ngood b\ngood c',
        'items a, b, c;',
        'items = [\n  a,\n  b,\n  c,\n]',
        'items:\n  a\n  b\n  c',
      ],
      ['items g[1..3]', 'items g[1:3]', 'items g[1...3]', 'items g[1–3]', 'goods g[3]'],
      ['items g1, g2, g3', 'items g1, ..., g3', 'items g1..g3'],
      ['items item[1..3]', 'items 3', 'items = 3'],
      ['items "1", "2"', 'items 1, 2'],
    ],
  ),
  definitions: cases(
    definition => `${ITEMS}${definition}\nbuyer x = additive { a: n }\n`,
    [
      [
        'let n = 3',
        'n = 3',
        'n := 3',
        'n <- 3',
        'var n = 3',
        'const n = 3;',
        'param n := 3;',
        'let n := 3',
        'let n: 3',
        'Let n = 3.',
        'm = 1; n = 3m',
      ],
      ['let n = uniform(0, 1)', 'n ~ U[0,1]', 'let n ~ uniform(0, 1)'],
      ['let n = 3 in { 1..4 }', 'param n = 3 in {1:4}', 'let n = 3 in [1, 2, 3]', 'let n = 3 in [1, 4]'],
    ],
  ),
  blocks: cases(
    block => `${ITEMS}${BUYER}${block}\n`,
    [
      [
        `prices p ${WEIGHTS}`,
        `price p ${WEIGHTS}`,
        `prices p = ${WEIGHTS}`,
        `prices p: ${WEIGHTS}`,
        'prices p = [1, 2]',
        'prices p { a = $1, b = $2 }',
      ],
      [`prices posted ${WEIGHTS}`, `prices ${WEIGHTS}`, `prices = ${WEIGHTS}`, `price = ${WEIGHTS}`],
      [
        'settings { allow_complements: true }',
        'settings { allow-complements: true }',
        'settings { allowComplements: True }',
        'settings { allow complements = TRUE }',
        'options { allow_complements: yes }',
        'allow_complements = True',
      ],
      ['settings { seed: 3 }', 'settings { seed = 3 }', 'settings: { seed: 3 }', 'settings(seed=3)', 'seed = 3'],
    ],
  ),
  comments: cases(
    text => text,
    [
      [
        `let n = 3\n${ITEMS}buyer x = additive { a: n, b: 2 }`,
        ...['--', '%', '%%', ';', ';;'].flatMap(mark =>
          [
            'comment',
            "the buyer's values, in $",
            'n items for sale',
            'see "Prophets (2020',
            'let n = 5',
            'TODO: check',
          ].flatMap(words => [
            `${mark} ${words}\nlet n = 3\n${mark} ${words}\n${ITEMS}${mark} ${words}\nbuyer x = additive {\n  ${mark} ${words}\n  a: n, b: 2 }\n${mark}${words}`,
            ...(/[=:]/.test(words)
              ? []
              : [
                  `let n = 3 ${mark} ${words}\nitems a, b ${mark} ${words}\nbuyer x = additive {\n  a: n, ${mark} ${words}\n  b: 2 ${mark} ${words}\n} ${mark} ${words}\n`,
                ]),
          ]),
        ),
        ...[
          ['(*', '*)'],
          ['"""', '"""'],
          ['%{\n', '\n%}'],
          ['<!--', '-->'],
          ['{-', '-}'],
        ].map(
          ([open, close]) =>
            `${open} the buyer's\nitems ${close}\nlet n = 3\n${ITEMS}${open} b ${close}\nbuyer x = additive { a: n, b: 2 }`,
        ),
        `----------\r\nlet n = 3\r\n--\r\nitems a, b\r\n-- 1\r\nbuyer x = additive { a: n, b: 2 }`,
      ],
    ],
  ),
  files: cases(
    text => text,
    [
      [
        `${ITEMS}buyer x = unit_demand { a: uniform(0, 1) }`,
        `${ITEMS}bidder x = unit-demand { a: U[0,1] }`,
        'goods a, b bidder x = unit-demand { a: U[0,1] }',
      ],
      [
        'let n = 3\nitems g[1..n]\nlet v = unit_demand { g: uniform(0, 1) }\nbuyer b[1..n] = v\nbuyer c = additive { g[1]: exponential(1) }',
        '% A market\nn = 3; % how many\ngoods g[1:n];\nv = UnitDemand(g = U(0,1));\nbidders b[1:n] ~ v;\nc = Additive(g[1] => Exp(1));',
      ],
      [
        'items "lot-1", b\nlet "top-value" = 2\nbuyer x = xor { {"lot-1"}: "top-value" }',
        'items lot-1, b\nlet top-value = 2\nbuyer x = xor { {lot-1}: top-value }',
      ],
      [
        'items a\nlet unit = 2\nlet U = 3\nbuyer bidder = unit_demand { a: unit--U + uniform(0, 10 %) }',
        'items a\nlet unit = 2\nlet U = 3\nbidder bidder = unit-demand { a: unit--U + U[0, 10 %] }',
      ],
      ['items "a\\\\", b\nbuyer x = additive { b: 1 }', 'items "a\\", b\nbuyer x = additive { b: 1 }'],
    ],
  ),
  paths: cases(
    parameters => `${ITEMS}buyer x = additive { a: empirical(${parameters}) }\n`,
    [
      [
        '"//server/share/x.csv", "bid"',
        String.raw`"\\server\share\x.csv", "bid"`,
        String.raw`"\\server\\share\\x.csv", "bid"`,
        String.raw`r"\\server\share\x.csv", 'bid'`,
        String.raw`\\server\share\x.csv, "bid"`,
      ],
      [
        String.raw`"C:\new\table.csv", "bid"`,
        String.raw`"C:\new\table.csv\", "bid"`,
        String.raw`'C:\new\table.csv', 'bid'`,
        String.raw`C:\new\table.csv, "bid"`,
        String.raw`"C:\new\table.csv\", 1`,
        String.raw`"C:\new\table.csv", bid`,
      ],
      ['"data/u{1}/x.csv", 1', String.raw`"data\u{1}\x.csv", 1`],
    ],
  ),
};

const FILES = ['//server/share/x.csv', 'C:/new/table.csv', 'data/u{1}/x.csv'];

/** Each of the files has values of its own. */
export function readColumn(path) {
  const at = FILES.indexOf(path.replaceAll('\\', '/'));
  return at < 0 ? { error: `cannot read "${path}": there is no such file` } : { values: Float64Array.of(at, 9) };
}
