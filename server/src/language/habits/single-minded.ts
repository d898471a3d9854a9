// A single-minded buyer is an `xor` with one row, and has complements if it wants more than one item.

import { clipped } from '../../../../grammar/src';
import { insertion } from '../lower/edits';
import type { Edit } from '../problem';
import type { WrittenCall } from './calls';
import { type Habit, replacement, unmendable } from './habit';
import { readBundle } from './keys';
import { BODY_READERS, keySignIn } from './lists';
import type { Source } from './source';
import { readTerm } from './terms';

interface Rows {
  /** The bracket that opens the first bundle. */
  bundle: number;
  end: number;
  edits: Edit[];
}

/** Takes `{ {a, b}: 5 }`, `({a, b}, 5)` and `{a, b}: 5`. */
function readRows(source: Source, open: number): Rows | undefined {
  const [first, second, third] = source.entries(open);
  const next = source.after(open);
  if (!first) return undefined;
  const edits = source.rebracket(open, '{');
  if (source.opens(first.from) && keySignIn(source, first) !== undefined) {
    BODY_READERS.rows(source, open);
    return { bundle: first.from, end: next, edits };
  }
  if (source.opens(first.from) && second && !third) {
    readBundle(source, first);
    readTerm(source, second);
    return { bundle: first.from, end: next, edits: [...edits, replacement(source.at(first.to), ':')] };
  }
  const end = source.opens(next + 2) ? source.after(next + 2) : next + 2;
  if (!source.is(next, ':') || !source.endsTerm(end - 1) || source.is(end, '*', '/', '^', '-', '+')) return undefined;
  readBundle(source, { from: open, to: next });
  readTerm(source, { from: next + 1, to: end });
  return {
    bundle: open,
    end,
    edits: [insertion(source.at(open - 1).end, ' {'), insertion(source.at(end - 1).end, ' }')],
  };
}

/** Returns the index after the valuation. */
export function readSingleMinded(source: Source, { from, open, written }: WrittenCall): number {
  const at = source.span({ from, to: open });
  const rows = readRows(source, open);
  const message = `'${clipped(written)}' is written as an xor, as in xor { {a, b}: 5 }`;
  if (!rows) {
    const end = source.afterBrackets(open);
    source.habits.push(unmendable(at, message, source.span({ from, to: end })));
    return end;
  }
  const habit: Habit = { code: 'unknown-name', at, message, corrections: [] };
  source.habits.push(habit);
  const edits = [replacement(at, 'xor'), ...rows.edits];
  const wanted = source.inside(rows.bundle);
  const isOneItem = wanted.to === wanted.from + 1 && source.items.get(source.at(wanted.from).text)?.length === 1;
  const allows = !isOneItem && !source.setsComplements;
  if (allows) {
    const { lineBreak } = source;
    const setting = `${/[\r\n]$/.test(source.text) ? '' : lineBreak}settings { allow_complements: true }${lineBreak}`;
    edits.push(insertion(source.text.length, setting));
    habit.message += '. Wanting items only together is not subadditive, so it also needs allow_complements';
    source.setsComplements = true;
  }
  habit.corrections = [
    { title: "Change to 'xor'", edits, assumes: allows ? 'complements are to be allowed' : undefined },
  ];
  return rows.end;
}
