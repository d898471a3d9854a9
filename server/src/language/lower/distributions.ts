import { type Call, clipped, type DistributionName, type Term } from '../../../../grammar/src';
import { DISTRIBUTIONS, expansionOf, orderedParameters } from '../../market/distributions';
import type { Continuous, Listed } from '../../market/expression';
import { numberText } from '../check/wording';
import type { ColumnReader, Context } from './context';
import type { Arguments } from './entries';
import { lowerInteger, lowerParameters } from './expect';
import { lookUp } from './names';
import { lostBackslash } from './paths';
import { rangesIn } from './ranges';
import { expressionOf, listedOf, type Value } from './value';

/** A longer list is made only when a computation needs it. */
const MOST_LISTED = 1001;

/** A draw that has finitely many outcomes says so, and with constant parameters a short one becomes their list. */
function withOutcomes(draw: Continuous, context: Context): Value {
  const { parameters, at } = draw;
  const { atoms } = DISTRIBUTIONS[draw.family];
  const outcomes = atoms?.most(parameters.map(rangesIn(context))) ?? Infinity;
  if (!(outcomes >= 1 && outcomes < Infinity)) return { type: 'number', node: draw };
  const list = parameters.every(each => typeof each === 'number')
    ? expansionOf(draw, parameters, MOST_LISTED)
    : undefined;
  if (typeof list === 'number') return listedOf([list], undefined, at);
  // A list leaves out the outcomes whose chances underflow, and the checks must still see those.
  if (list?.kind !== 'listed' || list.values.length < outcomes) return { type: 'number', node: { ...draw, outcomes } };
  context.reserve(outcomes, at);
  return { type: 'number', node: list };
}

export function lowerContinuous(call: Call, given: Arguments, context: Context): Value | undefined {
  const family = call.name.text as DistributionName;
  const declared = DISTRIBUTIONS[family].parameters;
  const parameters = lowerParameters(call, given, declared, context);
  if (!parameters) return undefined;
  const ends = orderedParameters(family) ?? [];
  const [low, high] = ends.map(position => parameters[position]);
  if (typeof low === 'number' && typeof high === 'number' && low >= high) {
    if (low === high) return listedOf([low], undefined, context.place(call));
    const message = `${family} takes its ${declared[Number(ends[0])].name} first, but ${numberText(low)} is above ${numberText(high)}`;
    return context.error('bad-parameter', call, message);
  }
  return withOutcomes({ kind: 'continuous', family, parameters, at: context.place(call) }, context);
}

function quotedText(term: Term): string | undefined {
  return term.kind === 'name' ? term.quoted : undefined;
}

function lowerColumn(term: Term, context: Context): string | number | undefined {
  if (term.kind === 'name' && term.quoted === undefined && !lookUp(term.text, context))
    return context.error('bad-parameter', term, `a column's header goes in double quotes: "${clipped(term.text)}"`);

  const column = quotedText(term) ?? lowerInteger(term, "a column's position", context);
  if (typeof column !== 'number' || column >= 1) return column;
  return context.error('bad-parameter', term, `columns are counted from 1, but this is ${column}`);
}

/** Readers keep a column while its file is unchanged, so a long one is sorted once and not at every edit. */
const sortedColumns = new WeakMap<Float64Array, Listed>();

function readListed(path: string, column: string | number, context: Context): Listed | string {
  if (!context.readColumn) return `cannot read "${clipped(path)}": data files are not available here`;
  let read: ReturnType<ColumnReader>;
  try {
    read = context.readColumn(path, column);
  } catch (error) {
    return `cannot read "${clipped(path)}": ${error instanceof Error ? error.message : String(error)}`;
  }
  if ('error' in read) return read.error;
  const known = sortedColumns.get(read.values);
  if (known) return known;
  if (read.values.length === 0) return `that column of "${clipped(path)}" holds no numbers`;
  if (!read.values.every(Number.isFinite)) return `that column of "${clipped(path)}" holds a number that is not finite`;
  const listed = expressionOf(listedOf(read.values, undefined, { start: 0, end: 0 })) as Listed;
  sortedColumns.set(read.values, listed);
  return listed;
}

export function lowerEmpirical(call: Call, [pathTerm, columnTerm]: Term[], context: Context): Value | undefined {
  const path = quotedText(pathTerm);
  const column = lowerColumn(columnTerm, context);
  if (path === undefined) return context.error('bad-parameter', pathTerm, "the data file's path goes in double quotes");
  if (column === undefined || context.muted || context.family?.resolving) return undefined;
  context.dataFiles.add(path);
  const key = JSON.stringify([path, column]);
  const listed = context.listings.get(key) ?? readListed(path, column, context);
  if (typeof listed === 'string') {
    const lost = lostBackslash(context.source(pathTerm), pathTerm);
    return context.error(
      'data-file',
      pathTerm,
      lost ? `${listed}. ${lost.advice}` : listed,
      lost && { fixes: lost.fixes },
    );
  }
  if (!context.listings.has(key)) context.reserve(listed.values.length, call);
  context.listings.set(key, listed);
  return { type: 'number', node: { ...listed, at: context.place(call) } };
}
