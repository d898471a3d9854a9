// Distributions whose parameters mean different things in different books and languages.

import { insertion } from '../lower/edits';
import type { Edit } from '../problem';
import type { WrittenCall } from './calls';
import { type Habit, replacement } from './habit';
import type { Run, Source } from './source';
import { folded } from './words';

/** One meaning of the parameters, and the edits that give it. */
interface Meaning {
  assumes: string;
  edits: Edit[];
}

interface Convention {
  /** For the message: what the parameters mean here. */
  note: string;
  /** The likeliest first. None where all come to the same. */
  meanings: Meaning[];
}

type Rule = (source: Source, call: WrittenCall, parameters: Run[]) => Convention | undefined;

function wrapped(source: Source, run: Run, before: string, after: string): Edit[] {
  const { start, end } = source.span(run);
  return [insertion(start, before), insertion(end, after)];
}

/** A parameter that is 1, or has its name before it, leaves no doubt. */
function isPlain(source: Source, run: Run): boolean {
  return Number(source.written(run)) === 1 || source.is(run.from - 1, '=', ':');
}

const deviation: Rule = (source, { name, written }, [, spread]) => {
  const note = `Its second parameter is the standard deviation, not the variance${name === 'normal' ? ', and it is never negative' : ''}`;
  if (isPlain(source, spread)) return { note, meanings: [] };
  const power = source.after(spread.from);
  const isSquare =
    power < spread.to && /^(?:(?:\^|\*\*) ?(?:2|\{2\})|²)$/.test(source.written({ from: power, to: spread.to }));
  const square = { start: source.at(power - 1).end, end: source.span(spread).end };
  const root = isSquare ? [replacement(square, '')] : wrapped(source, spread, 'sqrt(', ')');
  const variance = { assumes: `the second parameter of ${written} is the variance`, edits: root };
  const sd = { assumes: `the second parameter of ${written} is the standard deviation`, edits: [] };
  // Papers write N(μ, σ²), while programming languages take σ.
  return { note, meanings: isSquare || folded(written) === 'n' ? [variance, sd] : [sd, variance] };
};

const rate: Rule = (source, { name, written, from }, parameters) => {
  const last = parameters[parameters.length - 1];
  const [which, other] = name === 'gamma' ? ['second parameter', 'scale'] : ['parameter', 'mean'];
  const note = `Its ${which} is the rate, which is 1 / ${other}`;
  if (isPlain(source, last)) return { note, meanings: [] };
  const inverse = last.to === last.from + 1 ? wrapped(source, last, '1 / ', '') : wrapped(source, last, '1 / (', ')');
  const meanings = [
    { assumes: `the ${which} of ${written} is the rate`, edits: [] },
    { assumes: `the ${which} of ${written} is the ${other}`, edits: inverse },
  ];
  return { note, meanings: source.is(from, 'np', 'numpy', 'rng') ? meanings.reverse() : meanings };
};

/** Some books write U{a, b} for all the integers from a to b. */
const twoOutcomes: Rule = (source, { open, written }, outcomes) => {
  const [low, high] = outcomes.map(run => Number(source.written(run)));
  if (!source.is(open, '{') || outcomes.length !== 2 || !Number.isInteger(low + high) || high - low < 2)
    return undefined;
  const comma = { start: source.span(outcomes[0]).end, end: source.span(outcomes[1]).start };
  return {
    note: `Braces list the outcomes: for every integer between two, write ${low}..${high}`,
    meanings: [
      { assumes: `${written}{a, b} has two outcomes`, edits: [] },
      { assumes: `${written}{a, b} is every integer from a to b`, edits: [replacement(comma, '..')] },
    ],
  };
};

/** `U[0..1]` may be meant as an interval. */
const wholeNumbers: Rule = (source, { open }, outcomes) => {
  const dots = outcomes.length === 1 ? source.find(outcomes[0], index => source.is(index, '..')) : undefined;
  if (dots === undefined || source.is(open, '{')) return undefined;
  return {
    note: 'A range with two dots holds only whole numbers',
    meanings: [{ assumes: 'a range means whole numbers', edits: [] }],
  };
};

const stated =
  (note: string, assumes: string): Rule =>
  () => ({ note, meanings: [{ assumes, edits: [] }] });

const RULES: Partial<Record<WrittenCall['name'], Rule>> = {
  normal: deviation,
  lognormal: deviation,
  exponential: rate,
  gamma: rate,
  uniform: (...call) => twoOutcomes(...call) ?? wholeNumbers(...call),
  binomial: (source, call, parameters) =>
    folded(call.written) === 'b'
      ? stated('A beta draw is beta(a, b)', 'B is the binomial')(source, call, parameters)
      : undefined,
  pareto: stated('The scale comes first', "a Pareto's scale comes before its shape"),
  geometric: stated('It counts trials, from 1', 'a geometric draw starts from 1'),
};

/** Adds what the parameters mean here to the message, and gives one correction for each thing that they may have meant. */
export function withConvention(habit: Habit, source: Source, call: WrittenCall, parameters: Run[]): Habit {
  const convention = RULES[call.name]?.(source, call, parameters);
  if (!convention) return habit;
  const [base] = habit.corrections;
  const corrections = convention.meanings.map(({ assumes, edits }) => ({
    ...base,
    assumes,
    edits: [...base.edits, ...edits],
  }));
  return {
    ...habit,
    message: `${habit.message}. ${convention.note}`,
    corrections: corrections.length > 0 ? corrections : [base],
  };
}
