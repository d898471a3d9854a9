// Advice for a file that has errors because it is written as papers or other languages would have it. The habits are
// corrected in a copy, and the copy is checked in the file's place, so that no error merely follows from a habit.

import { LIMITS, type LineIndex, parse } from '../../../../grammar/src';
import type { Edit, Fix, Problem } from '../problem';
import { fixesFor } from './fixes';
import { type Group, type Habit, syntaxHabit } from './habit';
import { Names } from './names';
import { Rewrite } from './rewrite';
import { Source } from './source';
import { readStatements } from './statements';
import { scan } from './tokens';

/** Nobody types a longer file, and it would be read three times more. */
const LONGEST_TEXT = 100_000;

const CAUSED_BY_HABITS = new Set<Problem['code']>(['syntax', 'unknown-name', 'type', 'bad-parameter']);

function corrected(text: string, habits: Habit[]): Rewrite {
  return new Rewrite(
    text,
    habits.flatMap(({ corrections }) => corrections[0].edits),
  );
}

/** The parser knows best where a comma is missing, once it can read the rest. */
function missingCommas(rewrite: Rewrite): Habit[] {
  const { errors } = parse(rewrite.text);
  if (errors.length > LIMITS.errors) return [];
  return errors.flatMap(({ at, message, fix }) => {
    const edit = fix?.text === ',' && rewrite.originalEdit(fix);
    return fix && edit ? [syntaxHabit(rewrite.originalSpan(at), message, { title: fix.title, edits: [edit] })] : [];
  });
}

/** In the order in which they were found, which decides between edits of the same text. */
export function findHabits(text: string): Habit[] {
  const names = new Names(text);
  const scanned = scan(text, names);
  if (!scanned) return [];
  const source = new Source(text, scanned.tokens, names, scanned.habits);
  readStatements(source);
  return [...source.habits, ...missingCommas(corrected(text, source.habits))];
}

/** A habit inside another is part of it, as the dots in `U{1,...,n}` are, unless the user has to choose a meaning. */
function grouped(habits: Habit[]): Group[] {
  const groups: Group[] = [];
  let outer: Group | undefined;
  for (const habit of habits.toSorted((a, b) => a.at.start - b.at.start || b.at.end - a.at.end)) {
    const isInside = outer !== undefined && habit.at.end <= outer[0].at.end;
    const isCertain = !habit.incomplete && habit.corrections.every(({ assumes }) => assumes === undefined);
    if (outer && isInside && isCertain && !outer[0].incomplete) outer.push(habit);
    else {
      groups.push([habit]);
      outer = groups.at(-1);
    }
  }
  return groups;
}

/** A habit that is repeated on one line is one problem. */
function problemsOf(habits: Habit[], text: string, lines: LineIndex): Problem[] {
  const problems = new Map<string, Problem>();
  for (const group of grouped(habits)) {
    const [habit] = group;
    const { code, at, message } = habit;
    const key = `${lines.placeOf(at.start).line} ${message}`;
    const first = problems.get(key);
    const fixes = habit.incomplete ? undefined : (): Fix[] => fixesFor(group, habits, text);
    if (!first) problems.set(key, { code, severity: 'error', message, at, fixes });
    else if ((first.related ??= []).length < LIMITS.errors) first.related.push({ at, message: 'also here' });
  }
  return [...problems.values()];
}

function inOriginal(problem: Problem, rewrite: Rewrite): Problem {
  const { at, related, fixes } = problem;
  const moved = (fix: Fix): Fix[] => {
    const edits = fix.edits.map(edit => rewrite.originalEdit(edit));
    return edits.includes(undefined) ? [] : [{ ...fix, edits: edits as Edit[] }];
  };
  return {
    ...problem,
    at: rewrite.originalSpan(at),
    related: related?.map(place => ({ ...place, at: rewrite.originalSpan(place.at) })),
    fixes: fixes && (() => fixes().flatMap(moved)),
  };
}

/** What to report in place of `problems`, if habits explain any of them. `check` gives the problems of another text. */
export function explainHabits(
  text: string,
  lines: LineIndex,
  problems: Problem[],
  check: (text: string) => Problem[],
): Problem[] | undefined {
  if (text.length > LONGEST_TEXT || !problems.some(({ code }) => CAUSED_BY_HABITS.has(code))) return undefined;
  const habits = findHabits(text);
  if (habits.length === 0) return undefined;
  const rewrite = corrected(text, habits);
  // What stands in for an incomplete habit may lack the names that it uses.
  const hidesUses = habits.some(habit => habit.incomplete);
  const remaining = check(rewrite.text).filter(({ code }) => code !== 'unused' || !hidesUses);
  return [...problemsOf(habits, text, lines), ...remaining.map(problem => inOriginal(problem, rewrite))];
}
