import { DISTRIBUTIONS, orderedParameters } from '../../market/distributions';
import type { Construct, Continuous, Expression, Span } from '../../market/expression';
import { type Parameter, roleOf } from '../../market/parameter';
import { KINDS, splitOperands } from '../../market/valuations';
import type { Problem } from '../problem';
import { Box } from './numbers/box';
import { rangeOf } from './numbers/range';
import { type Fault, NEGATIVE, search } from './numbers/search';
import { compile } from './numbers/term';
import type { Scope } from './scope';
import { numberText } from './wording';

const FAULTS = {
  negative: NEGATIVE,
  undefined: { isShownBy: value => !Number.isFinite(value), isRuledOutBy: range => !range.broken, spreads: false },
  zero: {
    isShownBy: value => value === 0,
    isRuledOutBy: range => !range.zero,
    isRuledOutByAlgebra: (algebra, term) => !algebra.range(term).zero,
    spreads: false,
  },
  fraction: {
    isShownBy: value => Math.abs(value - Math.round(value)) > 1e-9,
    isRuledOutBy: range => range.whole,
    spreads: false,
  },
} satisfies Record<string, Fault>;

/** What a number must be to stand in some place. */
interface Rule {
  code: Problem['code'];
  faults: (keyof typeof FAULTS)[];
  /** The side of 1 on which it must stay, if any. */
  limit?: 'at-least-1' | 'at-most-1';
  demand: string;
}

const VALUE: Rule = { code: 'negative-value', faults: ['undefined', 'negative'], demand: 'a finite number, 0 or more' };
const FINITE: Rule = { code: 'bad-parameter', faults: ['undefined'], demand: 'a finite number' };
const POSITIVE: Rule = { code: 'bad-parameter', faults: ['undefined', 'negative', 'zero'], demand: 'more than 0' };
const COUNT: Rule = {
  code: 'bad-parameter',
  faults: [...POSITIVE.faults, 'fraction'],
  demand: 'a whole number, 1 or more',
};
const NOT_NEGATIVE: Rule = { ...VALUE, code: 'bad-parameter' };

const RULES: Record<Parameter['domain'], Rule> = {
  finite: FINITE,
  'non-negative': NOT_NEGATIVE,
  positive: POSITIVE,
  'at-least-1': { ...FINITE, limit: 'at-least-1', demand: '1 or more' },
  count: COUNT,
  whole: { ...COUNT, faults: [...VALUE.faults, 'fraction'], demand: 'a whole number, 0 or more' },
  probability: { ...NOT_NEGATIVE, limit: 'at-most-1', demand: 'from 0 to 1' },
  'positive-probability': { ...POSITIVE, limit: 'at-most-1', demand: 'more than 0 and at most 1' },
  value: VALUE,
};

/** A value that shows a fault, or whether there is none. */
type Finding = number | 'never' | 'unsettled';

function findFault(scope: Scope, number: Expression, name: keyof typeof FAULTS): Finding {
  const fault: Fault = FAULTS[name];
  if (fault.isRuledOutBy(rangeOf(scope, number))) return 'never';
  return scope.ask(name, number, (closed, budget) => {
    const found = budget.attempt(() => search(compile(closed, budget), fault, new Box(budget))) ?? 'unsettled';
    return typeof found === 'object' ? found.value : found;
  });
}

function less(a: Expression, b: Expression, at: Span): Expression {
  const negated: Expression = { kind: 'operation', operator: 'negate', operands: [b], at };
  return { kind: 'operation', operator: 'sum', operands: [a, negated], at };
}

export function isAlwaysAtLeast(scope: Scope, a: Expression, b: Expression, at: Span): boolean {
  return findFault(scope, less(a, b, at), 'negative') === 'never';
}

/** For each thing that the rule forbids, in turn. */
function* findFaults(scope: Scope, number: Expression, { faults, limit }: Rule, at: Span): Generator<Finding> {
  for (const name of faults) yield findFault(scope, number, name);
  if (!limit) return;
  const isLeast = limit === 'at-least-1';
  const room = findFault(scope, isLeast ? less(number, 1, at) : less(1, number, at), 'negative');
  yield typeof room === 'number' ? 1 + (isLeast ? room : -room) : room;
}

function violation(scope: Scope, number: Expression, subject: string, rule: Rule, at: Span): Problem | undefined {
  let doubt: Problem | undefined;
  for (const outcome of findFaults(scope, number, rule, at)) {
    const demand = `${subject} must be ${rule.demand}`;
    if (typeof outcome === 'number') {
      const shown = Number.isNaN(outcome) ? 'undefined' : Number.isFinite(outcome) ? numberText(outcome) : 'infinite';
      return { code: rule.code, severity: 'error', message: `${demand}, but it can be ${shown}`, at };
    }
    if (outcome !== 'never') {
      const message = `${demand}; a search of its support found no exception, but could not rule one out`;
      doubt = { code: 'unrefuted', severity: 'info', message, at };
    }
  }
  return doubt;
}

/** The faults of a valuation's own random numbers. Constants are judged where they are read. */
export function operandProblems(scope: Scope, { form, operands }: Construct): Problem[] {
  const { parameters, entries } = splitOperands(form, operands);
  const problems: Problem[] = [];
  const check = (number: Expression, subject: string, rule: Rule): void => {
    const problem = typeof number === 'number' ? undefined : violation(scope, number, subject, rule, number.at);
    if (problem) problems.push(problem);
  };
  KINDS[form].parameters.forEach((declared, at) =>
    check(parameters[at], roleOf(declared, form), RULES[declared.domain]),
  );
  // A weight that covers many items is one node, met many times in a row.
  if (KINDS[form].layout !== 'parts')
    entries.forEach((entry, at) => entry !== entries[at - 1] && check(entry, 'a value', VALUE));
  return problems;
}

export function parameterProblems(scope: Scope, { family, parameters, at }: Continuous): Problem[] {
  if (parameters.every(parameter => typeof parameter === 'number')) return [];
  const declared = DISTRIBUTIONS[family].parameters;
  const problems = parameters.flatMap((parameter, position) => {
    const place = typeof parameter === 'number' ? at : parameter.at;
    return (
      violation(scope, parameter, roleOf(declared[position], family), RULES[declared[position].domain], place) ?? []
    );
  });
  const ends = orderedParameters(family);
  if (!ends || problems.length > 0) return problems;
  const [low, high] = ends;
  const subject = `${roleOf(declared[high], family)} less its ${declared[low].name}`;
  const problem = violation(scope, less(parameters[high], parameters[low], at), subject, NOT_NEGATIVE, at);
  return problem ? [problem] : [];
}
