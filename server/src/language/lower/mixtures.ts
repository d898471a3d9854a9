import { isComprehension, LIMITS, spanOf } from '../../../../grammar/src';
import type { Call, List, Pair, Range, Term } from '../../../../grammar/src';
import type { Listed, Span } from '../../market/expression';
import { getOrCompute } from '../../numerics/memo';
import { numberText } from '../check/wording';
import type { Fix } from '../problem';
import { isWithinLimit } from './clauses';
import { type Constant, fold, fractionOf, literal, spell, total } from './constant';
import type { Context } from './context';
import { lowerEntries } from './entries';
import { lowerConstant } from './expect';
import { lowerRange } from './keys';
import {
  allDefined,
  emptySumIf,
  expressionOf,
  isEmptySum,
  isValuation,
  listedOf,
  ofOneType,
  type Value,
} from './value';

/** Irrational probabilities have no exact sum, so they get the slack of floating point. */
const ROUNDING = 1e-12;

function mixtureOf(call: Call, spans: Span[], given: Value[], chances: number[], context: Context): Value | undefined {
  const values = ofOneType(given, call);
  const odd = values.findIndex(value => isValuation(value) !== isValuation(values[0]));
  if (odd >= 0) {
    const [first, other] = isValuation(values[0]) ? ['a valuation', 'a number'] : ['a number', 'a valuation'];
    return context.error('type', spans[odd], `the first outcome is ${first}, but this one is ${other}`);
  }
  const options = values.filter((_, index) => chances[index] > 0).map(expressionOf);
  const probabilities = chances.filter(chance => chance > 0);
  const [at, type] = [context.place(call), isValuation(values[0]) ? 'valuation' : 'number'] as const;
  const mixture: Value = options.every(option => typeof option === 'number')
    ? listedOf(options, probabilities, at)
    : { type, node: { kind: 'mixture', probabilities, options, at } };
  return emptySumIf(values.every(isEmptySum), mixture);
}

function lowerProbability(term: Term, context: Context): Constant | undefined {
  const constant = lowerConstant(term, 'a probability', context);
  if (!constant || constant.value >= 0) return constant;
  const message = `a probability cannot be negative, but this is ${numberText(constant.value)}`;
  return context.error('bad-parameter', term, message);
}

/** The chances in the same proportions, summing to exactly 1. Irrational ones are rounded, and the largest takes the rest. */
function rescaled(chances: Constant[], sum: Constant): Constant[] {
  const scaled = chances.map(chance =>
    sum.value > 0 ? fold('quotient', chance, sum) : fold('quotient', literal('1'), literal(String(chances.length))),
  );
  if (scaled.every(fractionOf)) return scaled;
  const rounded = scaled.map(({ value }) => literal(value.toFixed(15)));
  const largest = rounded.reduce((best, { value }, index) => (value > rounded[best].value ? index : best), 0);
  return rounded.with(largest, restOf(rounded.toSpliced(largest, 1)));
}

function restOf(chances: Constant[]): Constant {
  return fold('sum', literal('1'), fold('negate', total(chances)));
}

/** Only probabilities that are written one by one are rewritten. */
function probabilityFixes({ entries }: List<Pair<Term>>, chances: Constant[], sum: Constant): Fix[] {
  const fixes: Fix[] = [];
  const keys = entries.map(entry => (isComprehension(entry) ? undefined : spanOf(entry.key)));
  if (keys.length > 0 && allDefined(keys)) {
    const edits = rescaled(chances, sum).map((chance, index) => ({ at: keys[index], text: spell(chance) }));
    fixes.push({ title: 'Scale the probabilities to sum to 1', edits });
  }
  const [last, rest] = [keys.at(-1), restOf(chances.slice(0, -1))];
  if (last && rest.value > 0 && chances.length > 1)
    fixes.push({ title: `Make the last probability ${spell(rest)}`, edits: [{ at: last, text: spell(rest) }] });

  return fixes;
}

function sumsToOne(call: Call, list: List<Pair<Term>>, chances: Constant[], context: Context): boolean {
  const sum = total(chances);
  if (fractionOf(sum)?.equals(1) ?? Math.abs(sum.value - 1) <= ROUNDING) return true;
  const fixes = (): Fix[] => (Number.isFinite(sum.value) ? probabilityFixes(list, chances, sum) : []);
  context.error('probability-sum', call.name, `the probabilities sum to ${spell(sum)}, not to 1`, { fixes });
  return false;
}

export function lowerMixture(call: Call, list: List<Pair<Term>>, context: Context): Value | undefined {
  const entries = lowerEntries(
    list,
    ({ key, value }) => ({ at: value, chance: lowerProbability(key, context), value: context.lower(value) }),
    context,
  );
  if (!entries) return undefined;
  const [chances, values] = [entries.map(({ chance }) => chance), entries.map(({ value }) => value)];
  if (!allDefined(chances) || !sumsToOne(call, list, chances, context) || !allDefined(values)) return undefined;
  const [places, probabilities] = [entries.map(({ at }) => at), chances.map(({ value }) => value)];
  return mixtureOf(call, places, values, probabilities, context);
}

export function lowerIntegers(range: Range, advice: string, context: Context): Listed | undefined {
  const ends = lowerRange(range, context);
  if (!ends || !isWithinLimit(ends, range, advice, context)) return undefined;
  const count = ends.to - ends.from + 1;
  const listed = getOrCompute(context.listings, `${ends.from}..${ends.to}`, (): Listed => {
    context.reserve(count, range);
    const values = new Float64Array(count).map((_, index) => ends.from + index);
    return { kind: 'listed', values, probabilities: new Float64Array(count).fill(1 / count), at: spanOf(range) };
  });
  return { ...listed, at: context.place(range) };
}

/** `uniform { ... }`, in which a range counts once for each of its integers. */
export function lowerChoices(call: Call, list: List<Term | Range>, context: Context): Value | undefined {
  const lowerChoice = (entry: Term | Range): { entry: Term | Range; value?: Value; count: number } => {
    if (entry.kind !== 'range') return { entry, value: context.lower(entry), count: 1 };
    const node = lowerIntegers(entry, '. For a continuous value, write uniform(low, high)', context);
    context.family?.charge(LIMITS.compoundNodes);
    return { entry, value: node && { type: 'number', node }, count: node?.values.length ?? 0 };
  };
  const choices = lowerEntries(list, lowerChoice, context);
  if (choices?.length === 0) return context.error('bad-parameter', call, 'uniform needs at least one outcome');
  const values = choices?.map(({ value }) => value);
  if (!choices || !values || !allDefined(values)) return undefined;
  const [first] = values;
  if (choices.length === 1 && first.type === 'number' && choices[0].entry.kind === 'range')
    return { type: 'number', node: { ...first.node, at: context.place(call) } };

  if (values.every(value => value.type === 'constant')) {
    const numbers = values.map(constant => constant.value);
    return emptySumIf(values.every(isEmptySum), listedOf(numbers, undefined, context.place(call)));
  }
  const whole = choices.reduce((sum, { count }) => sum + count, 0);
  const [places, probabilities] = [choices.map(({ entry }) => entry), choices.map(({ count }) => count / whole)];
  return mixtureOf(call, places, values, probabilities, context);
}
