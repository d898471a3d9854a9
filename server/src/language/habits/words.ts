// The words that people use for statements, built-in names and settings' values.

import { type Builtin, BUILTINS, FAMILY_WORDS, type Keyword, RESERVED } from '../../../../grammar/src';

export const GRAMMAR_WORDS: ReadonlySet<string> = new Set([...RESERVED, ...FAMILY_WORDS]);

/** Case, hyphens, underscores and spaces make no difference. */
export function folded(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function byWord<Meaning extends string>(table: Partial<Record<Meaning, string>>): Map<string, Meaning> {
  const entries = Object.entries(table) as [Meaning, string][];
  return new Map(entries.flatMap(([meaning, words]) => words.split(' ').map(word => [word, meaning] as const)));
}

export const STATEMENT_WORDS = byWord<Keyword>({
  items: 'items item goods good objects object products product lots lot',
  buyer: 'buyer buyers bidder bidders agent agents player players customer customers consumer consumers',
  let: 'let var val const constant param parameter def define set int float double',
  prices: 'prices price pricing',
  settings: 'settings setting options option config',
});

/** The signs that people put between a name and what it stands for. */
export const DEFINES = ['=', ':=', '<-', '←', '~', ':'];

export const EXAMPLES: Record<Keyword, string> = {
  items: 'items a, b',
  buyer: 'buyer ann = additive { a: 2 }',
  let: 'let n = 3',
  prices: 'prices flat { *: 2 }',
  settings: 'settings { seed: 1 }',
};

export const SWITCH_WORDS = byWord({ true: 'true t yes on 1', false: 'false f no off 0' });

const SYNONYMS = byWord<Builtin>({
  uniform: 'u unif uni uniformly discreteuniform',
  normal: 'n norm gauss gaussian',
  exponential: 'expo expon',
  lognormal: 'logn lognorm lnorm',
  bernoulli: 'ber bern',
  binomial: 'b bin binom',
  geometric: 'geo geom',
  gamma: 'γ',
  equal_revenue: 'er equalrev',
  mixture: 'mix',
  log: 'ln',
  ceil: 'ceiling',
  min: 'minimum',
  max: 'maximum',
  additive: 'linear',
  unit_demand: 'ud',
  budget: 'budgetadditive budgetedadditive budgeted cappedadditive',
  xos: 'fractionallysubadditive',
  xor: 'singleminded multiminded',
});

const FOLDED_BUILTINS = new Map([...BUILTINS.keys()].map(name => [folded(name), name as Builtin]));

/** The built-in name that `written` is another spelling of. */
export function builtinFor(written: string): Builtin | undefined {
  // Probabilists write Exp(λ) for the distribution, and exp(x) for the function.
  if (written === 'Exp' || written === 'EXP') return 'exponential';
  const word = folded(written).replace(/(?<=.)(?:distribution|valuation)$/, '');
  return FOLDED_BUILTINS.get(word) ?? SYNONYMS.get(word) ?? (/^\d+demand$/.test(word) ? 'k_demand' : undefined);
}

/** The names that other languages give to parameters, by position. Only those with the same meaning as here. */
export const PARAMETER_WORDS: Partial<Record<Builtin, string[]>> = {
  uniform: ['low lo min a lower', 'high hi max b upper'],
  exponential: ['rate lambda λ'],
  normal: ['mean mu μ loc', 'sd sigma σ std stddev scale'],
  lognormal: ['mu μ meanlog', 'sigma σ sdlog'],
  beta: ['a alpha α shape1', 'b beta β shape2'],
  pareto: ['scale xm', 'shape alpha α'],
  gamma: ['shape alpha α k', 'rate beta β'],
  equal_revenue: ['cap h'],
  bernoulli: ['p prob'],
  binomial: ['n size', 'p prob'],
  geometric: ['p prob'],
  empirical: ['path file', 'column col'],
  k_demand: ['k'],
  best: ['k'],
  budget: ['cap budget b'],
};
