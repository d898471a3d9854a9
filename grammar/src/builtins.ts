import type { Body } from './tree';

export interface Shape {
  /** What parentheses after the name hold, if it takes any. */
  parentheses?: 'parameters' | 'items';
  body?: Body['shape'];
  /** An example, for messages. */
  usage: string;
}

/** With constants for parameters, each of these is a constant. */
const FUNCTIONS = {
  min: { parentheses: 'parameters', usage: 'min(a, b)' },
  max: { parentheses: 'parameters', usage: 'max(a, b)' },
  sum: { parentheses: 'parameters', usage: 'sum(a, b) or sum(1 / i for i in 1..n)' },
  sqrt: { parentheses: 'parameters', usage: 'sqrt(x)' },
  exp: { parentheses: 'parameters', usage: 'exp(x)' },
  log: { parentheses: 'parameters', usage: 'log(x)' },
  log2: { parentheses: 'parameters', usage: 'log2(x)' },
  floor: { parentheses: 'parameters', usage: 'floor(x)' },
  ceil: { parentheses: 'parameters', usage: 'ceil(x)' },
  abs: { parentheses: 'parameters', usage: 'abs(x)' },
  mod: { parentheses: 'parameters', usage: 'mod(a, b)' },
} satisfies Record<string, Shape>;

const OTHERS = {
  mixture: { body: 'chances', usage: 'mixture { 1/4: 8, 3/4: 2 }' },
  empirical: { parentheses: 'parameters', usage: 'empirical("bids.csv", "bid")' },
} satisfies Record<string, Shape>;

const DISTRIBUTIONS = {
  uniform: { parentheses: 'parameters', body: 'choices', usage: 'uniform(low, high) or uniform { 1, 2, 5 }' },
  exponential: { parentheses: 'parameters', usage: 'exponential(rate)' },
  lognormal: { parentheses: 'parameters', usage: 'lognormal(mu, sigma)' },
  beta: { parentheses: 'parameters', usage: 'beta(a, b)' },
  pareto: { parentheses: 'parameters', usage: 'pareto(scale, shape)' },
  normal: { parentheses: 'parameters', usage: 'normal(mean, sd)' },
  gamma: { parentheses: 'parameters', usage: 'gamma(shape, rate)' },
  equal_revenue: { parentheses: 'parameters', usage: 'equal_revenue(cap)' },
  bernoulli: { parentheses: 'parameters', usage: 'bernoulli(p)' },
  binomial: { parentheses: 'parameters', usage: 'binomial(n, p)' },
  geometric: { parentheses: 'parameters', usage: 'geometric(p)' },
} satisfies Record<string, Shape>;

const VALUATIONS = {
  additive: { body: 'weights', usage: 'additive { a: 1, b: 2 }' },
  unit_demand: { body: 'weights', usage: 'unit_demand { a: 1, b: 2 }' },
  k_demand: { parentheses: 'parameters', body: 'weights', usage: 'k_demand(2) { a: 1, b: 2 }' },
  budget: { parentheses: 'parameters', body: 'weights', usage: 'budget(10) { a: 6, b: 7 }' },
  xos: { body: 'clauses', usage: 'xos [ { a: 2 }, { a: 1, b: 1 } ]' },
  oxs: { body: 'clauses', usage: 'oxs [ { a: 2 }, { a: 1, b: 1 } ]' },
  coverage: { body: 'rows', usage: 'coverage { {a, b}: 3, {b}: 1 }' },
  set_cover: { body: 'rows', usage: 'set_cover { {a, b}: 3, {b}: 1 }' },
  symmetric: { parentheses: 'items', body: 'counts', usage: 'symmetric [2, 3] or symmetric(a, b) [2, 3]' },
  table: { body: 'rows', usage: 'table { {a}: 2, {b}: 2, {a, b}: 3 }' },
  xor: { body: 'rows', usage: 'xor { {a}: 2, {a, b}: 3 }' },
  best: { parentheses: 'parameters', body: 'parts', usage: 'best(2) [unit_demand { a: 3 }, unit_demand { b: 2 }]' },
} satisfies Record<string, Shape>;

/** The engine has a table for each of these, which the compiler holds to the same names. */
export type DistributionName = keyof typeof DISTRIBUTIONS;
export type ValuationName = keyof typeof VALUATIONS;
export type FunctionName = keyof typeof FUNCTIONS;
export type Builtin = FunctionName | keyof typeof OTHERS | DistributionName | ValuationName;

/** These names are special only before a bracket, so items and `let` names may use them too. */
export const BUILTINS: ReadonlyMap<string, Shape> = new Map(
  Object.entries({ ...FUNCTIONS, ...OTHERS, ...DISTRIBUTIONS, ...VALUATIONS }),
);

export function isFunction(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}

export function opensWithSquareBracket(body: Body['shape']): boolean {
  return body === 'clauses' || body === 'counts' || body === 'parts';
}

/** The brackets that can come straight after a name of this shape. */
export function firstBrackets({ parentheses, body }: Shape): string[] {
  const needsParentheses = parentheses === 'parameters' && body !== 'choices';
  if (!body || needsParentheses) return ['('];
  return [opensWithSquareBracket(body) ? '[' : '{', ...(parentheses ? ['('] : [])];
}
