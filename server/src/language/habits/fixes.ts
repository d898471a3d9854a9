import { clipped } from '../../../../grammar/src';
import { counted } from '../../numerics/counted';
import type { Fix } from '../problem';
import type { Correction, Group, Habit } from './habit';
import { merged, Rewrite } from './rewrite';

/** `corrections` may include those of habits inside this one, so that the quoted text is what will stand there. */
function titleOf({ at }: Habit, { title }: Correction, corrections: Correction[], text: string): string {
  if (title) return title;
  const inside = corrections
    .filter(({ edits }) => edits.every(edit => edit.at.start >= at.start && edit.at.end <= at.end))
    .flatMap(({ edits }) => edits)
    .map(edit => ({ ...edit, at: { start: edit.at.start - at.start, end: edit.at.end - at.start } }));
  const corrected = new Rewrite(text.slice(at.start, at.end), inside).text;
  return `Change to '${clipped(corrected.trim().replace(/\s+/g, ' '))}'`;
}

function fixOf(title: string, corrections: Correction[]): Fix {
  const assumptions = [...new Set(corrections.flatMap(({ assumes }) => assumes ?? []))];
  return {
    title: assumptions.length > 0 ? `${title} (assuming that ${assumptions.join('; ')})` : title,
    edits: merged(corrections.flatMap(({ edits }) => edits)),
  };
}

/**
 * Whoever has a habit has it throughout, and mending one place would leave the file as unusable as before. So each
 * meaning of `habit` comes with the corrections for the whole file, and a last fix mends this place alone.
 */
export function fixesFor(group: Group, all: Habit[], text: string): Fix[] {
  const [habit] = group;
  const offered = all.filter(each => !each.incomplete);
  const members = new Set(group);
  const here = offered.filter(each => members.has(each));
  const chosen = (habits: Habit[], { assumes }: Correction): Correction[] =>
    habits.map(({ corrections }) => corrections.find(each => each.assumes === assumes) ?? corrections[0]);
  const fix = (habits: Habit[], correction: Correction, scope: string): Fix =>
    fixOf(titleOf(habit, correction, chosen(here, correction), text) + scope, chosen(habits, correction));
  const others = offered.length - here.length;
  if (others === 0) return habit.corrections.map(correction => fix(here, correction, ''));
  const everywhere = habit.corrections.map(each => fix(offered, each, `, and mend ${counted(others, 'other place')}`));
  return [...everywhere, fix(here, habit.corrections[0], ', here only')];
}
