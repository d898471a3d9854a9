import { clipped } from '../../../../grammar/src';
import { counted } from '../../numerics/counted';
import type { Fix } from '../problem';
import type { Correction, Habit } from './habit';
import { merged, Rewrite } from './rewrite';

function titleOf({ at }: Habit, { title, edits }: Correction, text: string): string {
  if (title) return title;
  const inside = edits.map(edit => ({ ...edit, at: { start: edit.at.start - at.start, end: edit.at.end - at.start } }));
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
export function fixesFor(habit: Habit, all: Habit[], text: string): Fix[] {
  const offered = all.filter(each => !each.incomplete);
  const [likeliest] = habit.corrections;
  const others = offered.length > 1 ? `, and mend ${counted(offered.length - 1, 'other place')}` : '';
  const fixes = habit.corrections.map(correction => {
    const chosen = offered.map(
      ({ corrections }) => corrections.find(each => each.assumes === correction.assumes) ?? corrections[0],
    );
    return fixOf(titleOf(habit, correction, text) + others, chosen);
  });
  return others ? [...fixes, fixOf(`${titleOf(habit, likeliest, text)}, here only`, [likeliest])] : fixes;
}
