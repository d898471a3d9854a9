import { type Clause, type Comparison, type IfClause, type Name, type Range } from '../../../../grammar/src';
import { grouped, LIMITS } from '../../../../grammar/src';
import { compare, whole } from './constant';
import type { Context } from './context';
import { lowerConstant, lowerInteger } from './expect';

export interface Ends {
  from: number;
  to: number;
}

/** The range may be empty. */
export function lowerEnds(range: Range, context: Context): Ends | undefined {
  const from = lowerInteger(range.from, 'the end of a range', context);
  const to = lowerInteger(range.to, 'the end of a range', context);
  return from === undefined || to === undefined ? undefined : { from, to };
}

export function isWithinLimit({ from, to }: Ends, range: Range, advice: string, context: Context): boolean {
  if (to - from < LIMITS.range) return true;
  const message = `this range has ${grouped(to - from + 1)} integers: the limit is ${grouped(LIMITS.range)}`;
  context.error('limit', range, message + advice);
  return false;
}

type IndexRange = Ends & { name: Name };

/** Calls `visit` with the index at each value, until it returns false. Returns whether it got through them all. */
export function atEachValue(
  { name: declared, from, to }: IndexRange,
  visit: () => boolean | void,
  context: Context,
): boolean {
  const family = context.family!;
  const [name, outer] = [declared.text, family.indexes];
  const symbol = context.declareLocal('index', declared, declared, { value: whole(from) });
  context.variables.push(new Map([[name, symbol]]));
  let goesOn = true;
  for (let value = from; value <= to && goesOn; value++) {
    symbol.value = whole(value);
    family.indexes = { name, value, outer };
    goesOn = visit() !== false;
  }
  context.variables.pop();
  family.indexes = outer;
  return goesOn;
}

const HOLDS: Record<Comparison, (order: number) => boolean> = {
  '<': order => order < 0,
  '<=': order => order <= 0,
  '==': order => order === 0,
  '!=': order => order !== 0,
  '>=': order => order >= 0,
  '>': order => order > 0,
};

function passes(test: IfClause, context: Context): boolean | undefined {
  const left = lowerConstant(test.left, 'each side of a test', context);
  const right = lowerConstant(test.right, 'each side of a test', context);
  return left && right && HOLDS[test.comparison](compare(left, right));
}

/** Whether an `if` passes, or the range of a `for`. */
export function lowerClause(clause: Clause, context: Context): boolean | IndexRange | undefined {
  if (clause.kind === 'if') return passes(clause, context);
  const ends = lowerEnds(clause.range, context);
  return ends && isWithinLimit(ends, clause.range, '', context)
    ? { name: clause.name, from: ends.from, to: ends.to }
    : undefined;
}
