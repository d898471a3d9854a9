import { union } from '../../../market/bundle';
import type { Bundle, Construct, Span } from '../../../market/expression';
import { countTypes } from '../../../market/outcomes';
import { counted } from '../../../numerics/counted';
import type { Problem, Related } from '../../problem';
import type { CheckInput } from '../input';
import { rangeOf } from '../numbers/range';
import type { Scope } from '../scope';
import { bundleText, numberText } from '../wording';
import { allowComplementsFix, lowerFix, monotoneFix } from './fixes';
import { rowsFor } from './layout';
import type { Doubt, Drop } from './rows';
import type { Violation } from './slack';

/** The row that gives a bundle its value; among random bids, the one that can be highest. */
function rowAt(scope: Scope, construct: Construct, bundle: Bundle): Span | undefined {
  const high = (row: number): number => rangeOf(scope, construct.operands[row]).high;
  const size = (row: number): number => construct.bundles[row].length;
  const [best] = rowsFor(construct, bundle).sort((a, b) => high(b) - high(a) || size(b) - size(a));
  return construct.rows?.[best];
}

function valueText(bundle: Bundle, value: number, items: readonly string[]): string {
  return `v(${bundleText(bundle, items)}) = ${numberText(value)}`;
}

function relatedRow(scope: Scope, construct: Construct, bundle: Bundle, message: string): Related[] {
  const at = rowAt(scope, construct, bundle);
  return at ? [{ at, message }] : [];
}

function whenRandom(scope: Scope, construct: Construct): string {
  return countTypes(scope.close(construct)) > 1 ? ' The random entries can come out this way.' : '';
}

export function violationProblem(scope: Scope, input: CheckInput, culprit: Construct, violation: Violation): Problem {
  const { items, settings, text } = input;
  const { split, ...values } = violation;
  const { leftValue, rightValue, unionValue } = values;
  const [left, right] = split;
  const both = union(left, right);
  const name = (bundle: Bundle): string => (bundle.length === 1 ? items[bundle[0]] : bundleText(bundle, items));
  const parts =
    `v(${bundleText(left, items)}) + v(${bundleText(right, items)}) = ` +
    `${numberText(leftValue)} + ${numberText(rightValue)}`;
  const key = both.join();
  const ownRow = culprit.form === 'xor' ? culprit.bundles.findIndex(bid => bid.join() === key) : -1;
  return {
    code: 'not-subadditive',
    severity: settings.allowComplements ? 'warning' : 'error',
    message:
      `${valueText(both, unionValue, items)} is more than ${parts}: ${name(left)} and ${name(right)} are ` +
      `complements.${whenRandom(scope, culprit)}`,
    at: culprit.rows?.[ownRow] ?? rowAt(scope, culprit, both) ?? culprit.at,
    related: [
      ...relatedRow(scope, culprit, left, valueText(left, leftValue, items)),
      ...relatedRow(scope, culprit, right, valueText(right, rightValue, items)),
    ],
    witness: { left: left.map(item => items[item]), right: right.map(item => items[item]), ...values },
    fixes: () => [
      ...lowerFix(scope, culprit, text),
      ...(settings.allowComplements ? [] : [allowComplementsFix(input)]),
    ],
  };
}

export function dropProblem(scope: Scope, { items, text }: CheckInput, culprit: Construct, drop: Drop): Problem {
  const smaller = valueText(drop.smaller, drop.smallerValue, items);
  const larger = valueText(drop.larger, drop.largerValue, items);
  return {
    code: 'not-monotone',
    severity: 'error',
    message: `${larger} is less than ${smaller}: one more item must not lower the value.${whenRandom(scope, culprit)}`,
    at: rowAt(scope, culprit, drop.larger) ?? culprit.at,
    related: relatedRow(scope, culprit, drop.smaller, smaller),
    fixes: () => [...monotoneFix(scope, culprit, text), ...lowerFix(scope, culprit, text)],
  };
}

function headOf({ at, form }: Construct): Span {
  return { ...at, end: Math.min(at.end, at.start + form.length) };
}

export function doubtProblem(culprit: Construct, { splits, stopped }: Doubt): Problem {
  const end = stopped
    ? 'before the search reached its limit'
    : 'but on some the random entries could not be compared over their whole support';
  const message =
    `subadditivity is neither proved nor refuted, so no theorem is claimed: no complements were ` +
    `found in ${counted(splits, 'split')} of bundles, ${end}`;
  return { code: 'unrefuted', severity: 'info', message, at: headOf(culprit) };
}

export function monotoneDoubtProblem(culprit: Construct): Problem {
  const message =
    'monotonicity is neither proved nor refuted, so no theorem is claimed: a search of the random ' +
    'entries found no bundle worth less than a part of it';
  return { code: 'unrefuted', severity: 'info', message, at: headOf(culprit) };
}
