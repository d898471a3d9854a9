import { lineBreakOf } from '../../../../../grammar/src';
import { maxOverSubsets } from '../../../market/bundle';
import type { Construct, Span } from '../../../market/expression';
import type { Edit, Fix } from '../../problem';
import type { CheckInput } from '../input';
import { exceeds } from '../../../market/interval';
import { rangeOf } from '../numbers/range';
import { freeVariables, type Scope } from '../scope';
import { numberText } from '../wording';
import { byMask, layoutOf, stepCount, TABLE_ITEMS } from './layout';
import { cheapestSplit } from './splits';

/** A row up to its value. Quoted names and comments may hold colons. */
const ROW_HEAD = /^(?:"(?:[^"\\]|\\.)*"|[“”„](?:[^"“”\\]|\\.)*["“”]|\/\*[^]*?\*\/|(?:#|\/\/).*|[^:])*:\s*/;

function valueSpan({ form, rows }: Construct, row: number, text: string): Span {
  const at = rows![row];
  return form === 'symmetric'
    ? at
    : { ...at, start: at.start + ROW_HEAD.exec(text.slice(at.start, at.end))![0].length };
}

/** Holds each entry to its limit, from above (`min`) or below (`max`). A random entry stays random where it can. */
function clamp(scope: Scope, construct: Construct, limits: number[], side: 'min' | 'max', text: string): Edit[] {
  return limits.flatMap((limit, row) => {
    const { low, high } = rangeOf(scope, construct.operands[row]);
    if (!(side === 'min' ? exceeds(high, limit) : exceeds(limit, low))) return [];
    const at = valueSpan(construct, row, text);
    const written = text.slice(at.start, at.end);
    if (side === 'min' ? limit <= low : limit >= high) return [{ at, text: numberText(limit) }];
    return [{ at, text: `${side}(${numberText(limit)}, ${written.includes('where') ? `(${written})` : written})` }];
  });
}

/**
 * The most that each entry may be: no more than a larger bundle, nor than the two parts of any split.
 * Lowering a larger bundle can leave a random entry's top above it, so the first rule is applied again at the end.
 */
function ceilingsOfSteps(lows: number[]): number[] {
  const kept = [...lows];
  const limits = lows.map(() => Infinity);
  const keepBelowLarger = (): void => {
    for (let step = kept.length - 2; step >= 0; step--)
      limits[step] = Math.min(limits[step], limits[step + 1], kept[step + 1]);
  };
  keepBelowLarger();
  for (let step = 0; step < kept.length; step++) {
    for (let part = 0; 2 * part < step; part++)
      limits[step] = Math.min(limits[step], kept[part] + kept[step - 1 - part]);
    kept[step] = Math.min(kept[step], limits[step]);
  }
  keepBelowLarger();
  return limits;
}

/** The same for rows. A bid of an `xor` may exceed a larger one, which then simply does not count. */
function ceilingsOfRows(construct: Construct, lows: number[]): number[] {
  const kept = byMask(layoutOf(construct), lows);
  const limits = kept.map(() => Infinity);
  const keepBelowLarger = (): void => {
    for (let mask = kept.length - 1; construct.form === 'table' && mask > 0; mask--)
      for (const part of oneShort(mask)) limits[part] = Math.min(limits[part], limits[mask], kept[mask]);
  };
  keepBelowLarger();
  for (let mask = 1; mask < kept.length; mask++) {
    limits[mask] = Math.min(limits[mask], cheapestSplit(kept, mask).total);
    kept[mask] = Math.max(Math.min(kept[mask], limits[mask]), ...oneShort(mask).map(part => kept[part]));
  }
  keepBelowLarger();
  return layoutOf(construct).masks.map(mask => limits[mask]);
}

/** The bundles that lack one item of `mask`. */
function oneShort(mask: number): number[] {
  const parts: number[] = [];
  for (let rest = mask; rest > 0; rest &= rest - 1) parts.push(mask ^ (rest & -rest));
  return parts;
}

/** The least that each entry may be: what any part of its bundle can be worth. */
function floors(construct: Construct, highs: number[]): number[] {
  if (construct.form === 'symmetric') {
    const limits = [0];
    for (let step = 1; step < stepCount(construct); step++) limits.push(Math.max(limits[step - 1], highs[step - 1]));
    return limits;
  }
  const within = maxOverSubsets(byMask(layoutOf(construct), highs));
  return layoutOf(construct).masks.map(mask => Math.max(...oneShort(mask).map(part => within[part])));
}

/** Entries that share a variable move together, and a limit on each would lose that. */
function canMend(scope: Scope, construct: Construct): boolean {
  const fits = construct.form === 'symmetric' || layoutOf(construct).items.length <= TABLE_ITEMS;
  return fits && construct.rows !== undefined && freeVariables(scope, construct).size === 0;
}

/** A row that `for` writes out stands for others too, which the same edit would spoil. */
function fixOf(title: string, edits: Edit[]): Fix[] {
  return edits.some(({ at }) => at.indexes) ? [] : [{ title, edits }];
}

export function lowerFix(scope: Scope, construct: Construct, text: string): Fix[] {
  if (!canMend(scope, construct)) return [];
  const lows = construct.operands.map(entry => Math.max(0, rangeOf(scope, entry).low));
  const limits = construct.form === 'symmetric' ? ceilingsOfSteps(lows) : ceilingsOfRows(construct, lows);
  const title =
    `Lower the ${construct.form === 'xor' ? 'bids' : 'values'} to the largest ` + `subadditive valuation beneath them`;
  return fixOf(title, clamp(scope, construct, limits, 'min', text));
}

export function monotoneFix(scope: Scope, construct: Construct, text: string): Fix[] {
  if (!canMend(scope, construct)) return [];
  const highs = construct.operands.map(entry => rangeOf(scope, entry).high);
  const limits = floors(construct, highs);
  if (!limits.every(Number.isFinite)) return [];
  const title = 'Make it monotone: raise each bundle to the value of its best part';
  return fixOf(title, clamp(scope, construct, limits, 'max', text));
}

export function allowComplementsFix({ text, allowComplementsAt }: CheckInput): Fix {
  const newline = lineBreakOf(text);
  const block = `${text.endsWith('\n') ? '' : newline}${newline}settings { allow_complements: true }${newline}`;
  const edit = allowComplementsAt
    ? { at: allowComplementsAt, text: 'true' }
    : { at: { start: text.length, end: text.length }, text: block };
  return { title: 'Allow complements (no theorem is claimed)', edits: [edit] };
}
