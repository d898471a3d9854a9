// Ranges as mathematics, MATLAB, R, Julia and Python write them.

import { insertion } from '../lower/edits';
import { replacement, respelt, syntaxHabit } from './habit';
import type { Run, Source } from './source';
import { readTerm } from './terms';

const TWO_DOTS = 'a range is written with two dots, as in 1..10';

/** Python's range stops before its end, and starts from 0 if it has no start. */
function readPythonRange(source: Source, run: Run): boolean {
  const open = run.from + 1;
  if (!source.is(run.from, 'range') || !source.is(open, '(') || source.after(open) !== run.to) return false;
  const ends = source.entries(open).map(entry => source.written(entry));
  if (ends.length !== 1 && ends.length !== 2) return false;
  const [first, stop] = ends.length === 1 ? ['0', ends[0]] : ends;
  const last = /^\d{1,15}$/.test(stop) ? Number(stop) - 1 : (/^(.*\S) ?\+ ?1$/.exec(stop)?.[1] ?? `${stop} - 1`);
  source.habits.push(respelt(source.span(run), `${first}..${last}`, `${TWO_DOTS}, and includes both ends`));
  return true;
}

/** `1, ..., n` and `1, 2, ..., n`. Any other step than 1 is left alone. Returns whether the run is such a list. */
export function readEllipsis(source: Source, run: Run): boolean {
  const dots = source.find(run, index => source.is(index, '...', '..') && source.is(index - 1, ','));
  if (dots === undefined) return false;
  const leading = source.written({ from: run.from, to: dots - 1 }).split(',');
  const last = dots + 1 + Number(source.is(dots + 1, ','));
  const rest = { from: last, to: run.to };
  if (last >= run.to || source.find(rest, index => source.is(index, ',')) !== undefined) return false;
  if (!leading.every((each, at) => at === 0 || Number(each) === Number(leading[0]) + at)) return false;
  const comma = source.find(run, index => source.is(index, ',')) ?? dots;
  const gap = { start: source.at(comma).start, end: source.at(last).start };
  source.habits.push(syntaxHabit(source.span(run), TWO_DOTS, { edits: [replacement(gap, '..')] }));
  return true;
}

/** A range, or a single term. Where nothing but a range can stand, a hyphen is meant as its dots too. */
export function readRange(source: Source, run: Run, isCertain = false): void {
  if (readPythonRange(source, run) || readEllipsis(source, run)) return;
  const indexOf = (signs: string[], from = run.from + 1): number | undefined =>
    source.find(
      { from: source.after(from - 1), to: run.to - 1 },
      index => source.is(index, ...signs) && source.endsTerm(index - 1),
    );
  const signs = [':', '...', 'to', '–'];
  const sign = indexOf(['..']) ?? indexOf(signs) ?? (isCertain && run.to === run.from + 3 ? indexOf(['-']) : undefined);
  // MATLAB's 1:2:9 has a step, which no range here has.
  if (sign === undefined || source.is(sign, '..') || indexOf(signs, sign + 1) !== undefined)
    return readTerm(source, run);
  const isDoubtful = source.is(sign, '–') && !isCertain;
  const gap = {
    start: source.withGap(sign).start,
    end: source.withGap(sign + 1).start === source.at(sign).end ? source.at(sign + 1).start : source.at(sign).end,
  };
  const range = {
    title: "Change to '..'",
    edits: [replacement(gap, '..')],
    assumes: isDoubtful ? 'the dash is a range' : undefined,
  };
  const minus = { edits: [replacement(source.at(sign), '-')], assumes: 'the dash is a minus' };
  source.habits.push(
    isDoubtful
      ? syntaxHabit(source.at(sign), "a dash could be a minus or a range: write '-' or '..'", range, minus)
      : syntaxHabit(source.at(sign), `${TWO_DOTS}, and includes both ends`, range),
  );
  readTerm(source, { from: run.from, to: sign });
  readTerm(source, { from: sign + 1, to: run.to });
}

/** `i in 1..n`, after `for` or in a buyer's brackets. */
export function readIndex(source: Source, { from, to }: Run): void {
  if (source.is(from + 1, '=', '<-')) {
    const gap = { start: source.at(from).end, end: source.at(from + 2).start };
    const correction = { title: "Change to 'in'", edits: [replacement(gap, ' in ')] };
    source.habits.push(syntaxHabit(source.at(from + 1), "an index takes 'in', as in i in 1..n", correction));
  }
  const open = from + 2;
  const inside = source.inside(open);
  const isEnclosed = source.is(open, '{', '[') && source.opens(open) && source.after(open) === to;
  const hasDots = isEnclosed && source.find(inside, index => source.is(index, '..', '...', ':')) !== undefined;
  // Combinatorics writes [n] for the numbers from 1 to n.
  const isCount = isEnclosed && source.is(open, '[') && inside.to === inside.from + 1;
  if (!hasDots && !isCount) return readRange(source, { from: open, to }, true);
  const edits = [replacement(source.at(open), isCount ? '1..' : ''), replacement(source.at(to - 1), '')];
  const message = 'the range of an index has no brackets, as in i in 1..n';
  source.habits.push(syntaxHabit(source.span({ from: open, to }), message, { title: 'Write it as in 1..n', edits }));
  readRange(source, inside, hasDots);
}

/** The brackets after the name of a group of items or buyers. */
export function readDeclaredRange(source: Source, open: number): void {
  const inside = source.inside(open);
  if (source.is(inside.from + 1, 'in', '=')) return readIndex(source, inside);
  if (inside.to !== inside.from + 1) return readRange(source, inside, true);
  const count = source.at(inside.from);
  const correction = { title: 'Number the group from 1', edits: [insertion(count.start, '1..')] };
  source.habits.push(syntaxHabit(count, 'a group is declared with a range, as in band[1..4]', correction));
}
