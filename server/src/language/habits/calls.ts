// Valuations, distributions and functions under other names, or with other brackets.

import {
  type Body,
  type Builtin,
  BUILTINS,
  clipped,
  nearestName,
  opensWithSquareBracket,
} from '../../../../grammar/src';
import type { DistributionName, Shape } from '../../../../grammar/src';
import { DISTRIBUTIONS } from '../../market/distributions';
import { insertion } from '../lower/edits';
import type { Edit } from '../problem';
import { withConvention } from './conventions';
import { type Habit, replacement, respelt, syntaxHabit } from './habit';
import { BODY_READERS, keysFor, keySignIn, readEntries, readWeights } from './lists';
import { readSingleMinded } from './single-minded';
import type { Run, Source } from './source';
import { readTerm } from './terms';
import { builtinFor, folded, PARAMETER_WORDS } from './words';

export interface WrittenCall {
  name: Builtin;
  /** The name as the file has it, without a library's prefix. */
  written: string;
  from: number;
  /** The first bracket. */
  open: number;
  isMisspelt?: boolean;
}

/** Which brackets hold what, and the edits that make them the right ones. */
interface Layout {
  parameters?: Run[];
  body?: number;
  end: number;
  edits: Edit[];
  lacksParameter?: boolean;
}

const LIBRARIES = ['np', 'numpy', 'random', 'rng', 'math', 'Math', 'Distributions'];
const MOST_WORDS = 3;
/** A shorter word is as near to a built-in name by chance. */
const SHORTEST_MISSPELT = 5;

export function callAt(source: Source, from: number): WrittenCall | undefined {
  let first = from;
  while (first < from + 4 && source.is(first, ...LIBRARIES) && source.is(first + 1, '.')) first += 2;
  const { kind, text } = source.at(first);
  if (kind !== 'word' && !(kind === 'number' && source.is(first + 1, '-') && source.is(first + 2, 'demand')))
    return undefined;
  let open = first + 1;
  for (let words = 1; words < MOST_WORDS && !source.opens(open); words++) {
    const word = open + Number(source.is(open, '-', '–', '‐', '‑', '.'));
    if (source.at(word).kind !== 'word' || source.at(word).startsLine) return undefined;
    open = word + 1;
  }
  if (!source.opens(open)) return undefined;
  const written = open === first + 1 ? text : source.written({ from: first, to: open });
  if (written === 'exp' && source.is(open + 2, '=')) return { name: 'exponential', written, from, open };
  if (BUILTINS.has(written)) return { name: written as Builtin, written, from, open };
  if (source.items.has(written)) return undefined;
  const name = builtinFor(written);
  const isOwn = source.names.hasValue(text);
  // With a name of the user's own, log-normal(0, 1) is a subtraction and N(2) a product.
  if (isOwn && (open > first + 1 ? name === 'lognormal' : source.entries(open).length < 2)) return undefined;
  if (name) return { name, written, from, open };
  // In x - normal(0, 1) the slip is in the first name, and the second is as it should be.
  if (isOwn || written.length < SHORTEST_MISSPELT || BUILTINS.has(source.at(open - 1).text)) return undefined;
  if (open > first + 1 && text.length < 3) return undefined;
  const nearest = nearestName(written, BUILTINS.keys()) as Builtin | undefined;
  return nearest && { name: nearest, written, from, open, isMisspelt: true };
}

/** The list inside `f([...])` or `f({...})`, and otherwise `open` itself. */
function unwrapped(source: Source, open: number): number {
  const wraps =
    source.is(open, '(') && source.is(open + 1, '[', '{') && source.after(open + 1) === source.after(open) - 1;
  return wraps && source.opens(open + 1) ? open + 1 : open;
}

function parametersLayout(source: Source, outer: number): Layout {
  const open = unwrapped(source, outer);
  // MATLAB needs no comma between numbers. The parser says where one is missing.
  const isNumber = (index: number): boolean => source.at(index).kind === 'number';
  const isPair = source.after(open) === open + 4 && isNumber(open + 1) && isNumber(open + 2);
  const parameters = isPair ? [open + 1, open + 2].map(from => ({ from, to: from + 1 })) : readEntries(source, open);
  return { parameters, end: source.after(outer), edits: source.rebracket(open, '(', outer) };
}

function holdsBody(source: Source, open: number, shape: Body['shape']): boolean {
  const entries = source.entries(open);
  if (shape === 'clauses') return entries.every(({ from }) => source.opens(from));
  if (shape === 'counts')
    return !entries.some(({ from }) => source.items.has(source.at(from).text) || source.is(from, '*'));
  if (shape === 'parts' || shape === 'choices') return true;
  return (
    entries.every(entry => keySignIn(source, entry) !== undefined) ||
    (shape === 'weights' && keysFor(source, open) !== undefined)
  );
}

function bodyLayout(source: Source, outer: number, shape: Body['shape']): Layout | undefined {
  const sort = opensWithSquareBracket(shape) ? '[' : '{';
  const body = [unwrapped(source, outer), outer].find(open => holdsBody(source, open, shape));
  const end = source.after(outer);
  if (body === undefined && shape === 'clauses' && source.is(outer, '{') && holdsBody(source, outer, 'weights')) {
    readWeights(source, outer);
    const { start, end: last } = source.span({ from: outer, to: end });
    return { end, edits: [insertion(start, '[ '), insertion(last, ' ]')] };
  }
  if (body === undefined) return source.is(outer, sort) ? { body: outer, end, edits: [] } : undefined;
  return { body, end, edits: source.rebracket(body, sort, outer) };
}

/** An interval has two ends, in any brackets but braces. Anything else lists outcomes. */
function uniformLayout(source: Source, { open: outer, written }: WrittenCall): Layout | undefined {
  const open = unwrapped(source, outer);
  const entries = source.entries(open);
  const has = (...texts: string[]): boolean =>
    source.find(source.inside(open), index => source.is(index, ...texts)) !== undefined;
  const hasDots = has('..', '...', ':') && !(has('for') && source.is(open, '('));
  if (folded(written).startsWith('discrete') && !source.is(open, '{') && entries.length === 2 && !hasDots) {
    const dots = replacement({ start: source.span(entries[0]).end, end: source.span(entries[1]).start }, '..');
    return { end: source.after(outer), edits: [...source.rebracket(open, '{', outer), dots] };
  }
  const isList = source.is(open, '{') || hasDots || (source.is(open, '[') && entries.length > 2);
  return isList ? bodyLayout(source, outer, 'choices') : parametersLayout(source, outer);
}

/** For `k_demand(2) { ... }` and its like. */
function twoPartLayout(source: Source, { open, written }: WrittenCall, shape: Body['shape']): Layout | undefined {
  const next = source.after(open);
  if (source.opens(next)) {
    const [head, body] = [parametersLayout(source, open), bodyLayout(source, next, shape)];
    return body && { ...head, ...body, edits: [...head.edits, ...body.edits] };
  }
  const [first, last, more] = source.entries(open);
  if (source.is(open, '(') && last && !more && source.opens(last.from) && source.after(last.from) === next - 1) {
    const body = bodyLayout(source, last.from, shape);
    const moved = [replacement(source.at(first.to), ')'), replacement(source.at(next - 1), '')];
    return body && { ...body, parameters: [first], end: next, edits: [...body.edits, ...moved] };
  }
  const body = source.is(open, '(') && keysFor(source, open) ? undefined : bodyLayout(source, open, shape);
  const count =
    /^\d+(?=-)/.exec(written)?.[0] ?? (/^k\W/.test(written) && source.names.hasValue('k') ? 'k' : undefined);
  const parameter = insertion(source.at(open - 1).end, `(${count ?? 1})`);
  return body && { ...body, edits: [parameter, ...body.edits], lacksParameter: count === undefined };
}

function layoutOf(source: Source, call: WrittenCall, { parentheses, body }: Shape): Layout | undefined {
  if (!body) return parametersLayout(source, call.open);
  if (body === 'choices') return uniformLayout(source, call);
  if (parentheses === 'parameters') return twoPartLayout(source, call, body);
  const next = source.after(call.open);
  return bodyLayout(source, parentheses && source.is(call.open, '(') && source.opens(next) ? next : call.open, body);
}

/** Returns the parameter without its name, if that is the name of the one that belongs in this position. */
function readParameter(source: Source, name: Builtin, run: Run, position: number): Run {
  const words = PARAMETER_WORDS[name]?.[position]?.split(' ');
  const isNamed =
    source.is(run.from + 1, '=', ':') && run.to > run.from + 2 && words?.includes(folded(source.at(run.from).text));
  const value = isNamed ? { from: run.from + 2, to: run.to } : run;
  if (isNamed) {
    const label = { start: source.at(run.from).start, end: source.at(value.from).start };
    const correction = { title: "Remove the parameter's name", edits: [replacement(label, '')] };
    const message = `parameters go by position, with no names: write ${BUILTINS.get(name)?.usage}`;
    source.habits.push(syntaxHabit(source.at(run.from), message, correction));
  }
  const header = source.at(value.from);
  if (
    name === 'empirical' &&
    position === 1 &&
    header.kind === 'word' &&
    value.to === value.from + 1 &&
    !source.names.hasValue(header.text)
  ) {
    const message = `a column's header goes in double quotes: "${clipped(header.text)}"`;
    source.habits.push(respelt(header, `"${header.text}"`, message, 'bad-parameter'));
  }
  readTerm(source, value);
  return value;
}

function habitOf(source: Source, call: WrittenCall, { usage }: Shape, layout: Layout): Habit | undefined {
  const { name, written, from, open } = call;
  const at = source.span({ from, to: open });
  const isRenamed = written !== name || open > from + 1;
  const { edits, parameters, lacksParameter } = layout;
  // Lowering has the better message for these.
  if (isRenamed ? call.isMisspelt && open === from + 1 && edits.length === 0 : edits.length === 0 || lacksParameter)
    return undefined;
  const wanted = DISTRIBUTIONS[name as DistributionName]?.parameters.length;
  const isMiscounted = parameters !== undefined && wanted !== undefined && parameters.length !== wanted;
  if (isMiscounted && (written.length <= 2 || !isRenamed)) return undefined;
  const isShort = layout.body === undefined || name === 'uniform';
  const title = isShort ? undefined : edits.length > 0 ? `Write it as in ${usage}` : `Change to '${name}'`;
  const shown = clipped(source.written({ from, to: open }));
  const habit: Habit = {
    code: isRenamed ? 'unknown-name' : 'syntax',
    at: isShort ? source.span({ from, to: layout.end }) : isRenamed ? at : source.span({ from: open, to: open + 1 }),
    message: isRenamed
      ? `'${shown}' is written '${name}', as in ${usage}`
      : `${name} takes other brackets: write ${usage}`,
    corrections: [{ title, edits: isRenamed ? [replacement(at, name), ...edits] : edits }],
  };
  if (lacksParameter)
    return { ...habit, message: `${habit.message}, with a number in the parentheses`, incomplete: true };
  return isMiscounted ? habit : withConvention(habit, source, call, parameters ?? source.entries(layout.body ?? open));
}

/** Returns the index after the call. */
export function readCall(source: Source, call: WrittenCall): number {
  const shape = BUILTINS.get(call.name) as Shape;
  if (call.name === 'xor' && folded(call.written) !== 'xor' && !call.isMisspelt) return readSingleMinded(source, call);
  const layout = layoutOf(source, call, shape);
  if (!layout) return source.after(call.open);
  layout.parameters &&= layout.parameters.map((run, position) => readParameter(source, call.name, run, position));
  if (layout.body !== undefined && shape.body) BODY_READERS[shape.body](source, layout.body);
  const habit = habitOf(source, call, shape, layout);
  if (habit) source.habits.push(habit);
  return layout.end;
}
