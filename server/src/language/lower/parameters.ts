import { type Domain, grouped, type LetStatement, LIMITS, nearestName } from '../../../../grammar/src';
import { type List, type Range, spanOf, type Term } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import type { MarketParameter, ParameterRange } from '../../market/family';
import { numberText } from '../check/wording';
import { type Constant, spell } from './constant';
import type { Context } from './context';
import { lowerEntries } from './entries';
import { lowerConstant } from './expect';
import { lowerIntegers } from './mixtures';
import { mention } from './names';
import { allDefined, type Value } from './value';

function fractionsAmong(constants: Constant[]): Map<number, string> {
  const spelt = constants
    .filter(({ exact }) => typeof exact === 'object')
    .map(each => [each.value, spell(each)] as const);
  return new Map(spelt.filter(([, text]) => text.includes('/')));
}

function lowerInterval(list: List<Term>, context: Context): ParameterRange | undefined {
  const ends = lowerEntries(list, term => lowerConstant(term, 'the end of an interval', context), context, 2);
  if (!ends || !allDefined(ends)) return undefined;
  if (ends.length !== 2)
    return context.error(
      'bad-parameter',
      list,
      'an interval has two ends, as in (0, 1): a list of values goes in braces',
    );

  const [low, high] = ends.map(({ value }) => value);
  if (low < high && Number.isFinite(high - low)) return { low, high, fractions: fractionsAmong(ends) };
  const cause =
    low < high ? 'is too wide' : `must run upwards, but ${numberText(low)} is not below ${numberText(high)}`;
  return context.error('bad-parameter', list, `this interval ${cause}`);
}

function lowerValues(list: List<Term | Range>, context: Context): ParameterRange | undefined {
  const lowerEntry = (entry: Term | Range): Constant | Float64Array | undefined =>
    entry.kind === 'range'
      ? lowerIntegers(entry, '. For any number between two ends, write (low, high)', context)?.values
      : lowerConstant(entry, 'a value to try', context);
  const entries = lowerEntries(list, lowerEntry, context, LIMITS.range);
  if (!entries || !allDefined(entries)) return undefined;
  if (entries.length === 0) return context.error('bad-parameter', list, 'a parameter needs at least one value to try');
  const runs = entries.map(entry => ('length' in entry ? entry : [entry.value + 0]));
  const count = runs.reduce((total, run) => total + run.length, 0);
  if (count > LIMITS.range)
    return context.error('limit', list, `there are too many values to try: the limit is ${grouped(LIMITS.range)}`);

  const all = new Float64Array(count);
  let filled = 0;
  for (const run of runs) all.set(run, (filled += run.length) - run.length);
  const values = runs.length === 1 ? all : all.sort().filter((value, at) => value !== all[at - 1]);
  return { values, fractions: fractionsAmong(entries.filter(entry => 'type' in entry)) };
}

export function lowerDomain(domain: Domain, context: Context): ParameterRange | undefined {
  return domain.shape === 'choices' ? lowerValues(domain.list, context) : lowerInterval(domain.list, context);
}

const KINDS_OF_VALUE = { number: 'random', valuation: 'a valuation' };

/** The file's parameters, and the caller's values for its `let` names. */
export class Parameters {
  readonly declared: MarketParameter[] = [];

  /** A text in `assigned` says what is wrong with the caller's value. */
  constructor(private readonly assigned: ReadonlyMap<string, Constant | string>) {}

  /** What a `let` name stands for, given what the file says. */
  valueOf(
    { name, value: term, domain }: LetStatement,
    written: Value | undefined,
    context: Context,
  ): Value | undefined {
    const range = domain && lowerDomain(domain, context);
    const assigned = this.assigned.get(name.text);
    if (written && written.type !== 'constant') {
      const kind = KINDS_OF_VALUE[written.type];
      if (domain) return context.error('type', term, `a parameter must be a constant, but this is ${kind}`);
      if (assigned !== undefined) refuse('type', name, name.text, `it is ${kind}, and not a constant number`, context);
      return written;
    }
    if (typeof assigned === 'string') refuse('bad-parameter', name, name.text, assigned, context);
    const value = typeof assigned === 'object' ? assigned : written;
    if (value && range)
      this.declared.push({ name: name.text, value: value.value, range, at: spanOf(name), valueAt: spanOf(term) });
    return value;
  }

  /** Reports each of the caller's names that no `let` declares. */
  checkNames(context: Context): void {
    const constants = [...context.lets.values()].filter(({ value }) => value?.type === 'constant');
    const names = constants.map(({ name }) => name);
    for (const name of this.assigned.keys()) {
      if (context.lets.has(name)) continue;
      const other = context.symbols.find(symbol => symbol.name === name);
      const nearest = nearestName(name, names);
      const some = names.slice(0, 8).map(mention).join(', ') + (names.length > 8 ? ', ...' : '');
      const choices = names.length > 0 ? `Its constants are ${some}` : 'It has no constants';
      const hint = nearest === undefined ? choices : `Did you mean ${mention(nearest)}?`;
      const at = other?.at ??
        constants.find(symbol => symbol.name === (nearest ?? names[0]))?.at ?? { start: 0, end: 0 };
      refuse('unknown-name', at, name, `the file has no let of that name. ${hint}`, context);
    }
  }
}

function refuse(
  code: 'type' | 'bad-parameter' | 'unknown-name',
  at: Span,
  name: string,
  cause: string,
  context: Context,
): void {
  context.error(code, spanOf(at), `cannot set ${mention(name)}: ${cause}`, { inCall: true });
}
