import { maskToBundle, range } from '../../../market/bundle';
import type { ClassWitness, Marginal, ValuedBundle } from '../../../market/market';
import type { Type } from '../../../market/outcomes';
import { tidy } from '../../../numerics/figure';
import type { Breach } from './table';
import type { Cover } from './xos';

/** As in the diagnostics: enough to show any difference that counts, and none of the rounding. */
const DIGITS = 15;

/** A vertex of the covering LP has a 0/1 determinant for its denominator, and with 8 items that is at most 56. */
const DENOMINATORS = range(56).map(less => less + 1);

/** To the last digit of `whole`, so that 0.3 − 0.1 is 0.2. */
function difference(whole: number, part: number): number {
  const rest = whole - part;
  if (!(rest > 0)) return 0;
  const lost = Math.floor(Math.log10(whole)) - Math.floor(Math.log10(rest));
  return lost < DIGITS ? tidy(rest, DIGITS - lost) : 0;
}

/** The weights as whole numbers over one denominator, if they then cover every item of the bundle. */
function wholeCover(bundle: number, cover: Cover): { counts: number[]; denominator: number } | undefined {
  const isWhole = (number: number): boolean => Math.abs(number - Math.round(number)) < 1e-6;
  const denominator = DENOMINATORS.find(each => cover.every(([, weight]) => isWhole(weight * each)));
  if (!denominator) return undefined;
  const counts = cover.map(([, weight]) => Math.round(weight * denominator));
  for (let rest = bundle; rest > 0; rest &= rest - 1) {
    const held = cover.reduce((total, [part], at) => total + (part & rest & -rest ? counts[at] : 0), 0);
    if (held < denominator) return undefined;
  }
  return { counts, denominator };
}

/**
 * Asks the valuation itself for the values that a breach in its table involves. Undefined unless the inequality holds
 * for them as they are printed. `position` is the type's place in its list.
 */
export function witnessOf(
  breach: Breach,
  { valuation, probability }: Type,
  position: number,
): ClassWitness<number> | undefined {
  const type = { index: position + 1, probability: tidy(probability) };
  const valued = (mask: number): ValuedBundle<number> => {
    const bundle = maskToBundle(mask, valuation.items);
    return { bundle, value: tidy(valuation.value(bundle), DIGITS) };
  };
  if (breach.not === 'xos') {
    const parts = breach.cover.toSorted(([a], [b]) => a - b);
    const whole = wholeCover(breach.bundle, parts);
    if (!whole) return undefined;
    const { counts, denominator } = whole;
    const cover = parts.map(([part], at) => ({ ...valued(part), weight: counts[at] / denominator }));
    const total = cover.reduce((sum, { value }, at) => sum + counts[at] * value, 0);
    const witness = { not: breach.not, type, ...valued(breach.bundle), cover, denominator };
    const coverValue = tidy(total / denominator, DIGITS);
    return coverValue < witness.value ? { ...witness, coverValue } : undefined;
  }

  const [smaller, larger] = [breach.smaller, breach.larger].map((mask): Marginal<number> => {
    const [without, valueWithItem] = [valued(mask), valued(mask | breach.item).value];
    return { ...without, valueWithItem, marginal: difference(valueWithItem, without.value) };
  });
  const holds = breach.not === 'submodular' ? smaller.marginal < larger.marginal : smaller.marginal > larger.marginal;
  return holds
    ? { not: breach.not, type, item: maskToBundle(breach.item, valuation.items)[0], smaller, larger }
    : undefined;
}

export function namedWitness(witness: ClassWitness<number>, items: readonly string[]): ClassWitness {
  const named = <Part extends { bundle: number[] }>(part: Part): Omit<Part, 'bundle'> & { bundle: string[] } => ({
    ...part,
    bundle: part.bundle.map(item => items[item]),
  });
  return witness.not === 'xos'
    ? { ...named(witness), cover: witness.cover.map(named) }
    : { ...witness, item: items[witness.item], smaller: named(witness.smaller), larger: named(witness.larger) };
}
