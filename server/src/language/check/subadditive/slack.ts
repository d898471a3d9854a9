import { forEachShared, intersection, union, unionOf } from '../../../market/bundle';
import type { Bundle, Construct, Expression, Form } from '../../../market/expression';
import { buildValuation, isExplicitForm, KINDS, splitOperands } from '../../../market/valuations';
import { arithmeticOf } from '../../../market/valuations/kind';
import { memoise } from '../../../numerics/memo';
import { type CheckBudget, TERM_STEPS } from '../budget';
import type { Box } from '../numbers/box';
import { NEGATIVE, search } from '../numbers/search';
import { difference, formula, formulaOver, isConstant, type Shape, type Symbolic } from '../numbers/term';
import { rowsFor } from './layout';
import type { Split } from './splits';

/** Complements, shown on one outcome. */
export interface Violation {
  split: Split;
  leftValue: number;
  rightValue: number;
  unionValue: number;
}

const SYMBOLS = arithmeticOf<Symbolic>(0, formulaOver);

/** The part of a valuation that bears on a bundle: the items held of each clause or row met, and their numbers. */
function heldBy({ construct, operands }: Shape, bundle: Bundle): { bundles: Bundle[]; entries: Symbolic[][] } {
  const { layout, parameters } = KINDS[construct.form];
  let start = parameters.length;
  if (layout === 'rows') {
    const shared = construct.bundles.map(row => intersection(bundle, row));
    const met = [...shared.keys()].filter(row => shared[row].length > 0);
    return { bundles: met.map(row => shared[row]), entries: [met.map(row => operands[start + row])] };
  }
  const entries = construct.bundles.map(clause => {
    const weights: Symbolic[] = [];
    forEachShared(bundle, clause, position => weights.push(operands[start + position]));
    start += clause.length;
    return weights;
  });
  return { bundles: construct.bundles.map(clause => intersection(bundle, clause)), entries };
}

/** For the kinds whose value is no formula: the valuation is built and asked, or its parts' values are combined. */
function oracle(form: Form, bundles: Bundle[], operands: Symbolic[], bundle: Bundle, budget: CheckBudget): Symbolic {
  const { valueSteps, combine, parameters } = KINDS[form];
  const cost = valueSteps?.(bundle.length, bundles.length) ?? bundle.length;
  const apply = (numbers: number[]): number => {
    budget.spend(cost + TERM_STEPS * (10 + numbers.length));
    if (!numbers.every(Number.isFinite)) return NaN;
    if (combine) return combine(numbers.slice(0, parameters.length), numbers.slice(parameters.length));
    return buildValuation(form, bundles, numbers).value(bundle);
  };
  return operands.every(isConstant) ? apply(operands) : { kind: 'oracle', apply, operands };
}

const writtenSize = memoise(({ bundles }: Construct) => bundles.reduce((size, bundle) => size + 1 + bundle.length, 0));

/** v(bundle), as a random number. */
export function valueTerm(valuation: Symbolic, bundle: Bundle, budget: CheckBudget): Symbolic {
  if (isConstant(valuation) || bundle.length === 0) return 0;
  const of = (part: Symbolic): Symbolic => valueTerm(part, bundle, budget);
  budget.spend(2 * TERM_STEPS);
  if (valuation.kind === 'choice') return { ...valuation, operands: valuation.operands.map(of) };
  const shape = valuation as Shape;
  const { construct, operands } = shape;
  const { form, bundles } = construct;
  budget.spend(4 * (form === 'table' ? bundle.length : writtenSize(construct) + bundle.length * bundles.length));
  if (isExplicitForm(form)) return SYMBOLS.best(rowsFor(construct, bundle).map(row => operands[row]));
  const kind = KINDS[form];
  const { parameters, entries } = splitOperands(form, operands);
  if (kind.layout === 'counts' || (kind.layout === 'rows' && !kind.formula && !kind.isLocal))
    return oracle(form, bundles, operands, bundle, budget);
  const held = kind.layout === 'parts' ? { bundles: [], entries: [entries.map(of)] } : heldBy(shape, bundle);
  if (kind.formula) return kind.formula({ parameters, entries: held.entries }, SYMBOLS);
  const asked = kind.layout === 'rows' ? unionOf(held.bundles) : bundle;
  return oracle(form, held.bundles, [...parameters, ...held.entries.flat()], asked, budget);
}

export type IsSound = (part: Expression) => boolean;

/**
 * v(left) + v(right) - v(union), as a random number. It is taken part by part, so that a large part does not
 * round away a small one's fault, and what is known of the sound parts is not lost.
 */
function slackTerm(valuation: Symbolic, split: Split, isSound: IsSound, budget: CheckBudget): Symbolic {
  if (isConstant(valuation)) return 0;
  const of = (part: Symbolic): Symbolic => slackTerm(part, split, isSound, budget);
  if (valuation.kind === 'choice') return { ...valuation, operands: valuation.operands.map(of) };
  const { construct, operands } = valuation as Shape;
  budget.spend(TERM_STEPS);
  if (construct.form === 'additive') return 0;
  if (construct.form === 'sum') return SYMBOLS.total(operands.map(of));
  if (construct.form === 'scale') return formula('product', of(operands[0]), operands[1]);
  const parts = split.map(bundle => valueTerm(valuation, bundle, budget));
  const both = union(...split);
  const against = (part: Symbolic): Symbolic => {
    if (!isConstant(part) && part.kind === 'choice') return { ...part, operands: part.operands.map(against) };
    const slack = difference(parts, [valueTerm(part, both, budget)]);
    return isSound((part as Shape).construct) ? formula('max', 0, slack) : slack;
  };
  if (construct.form === 'best' && !isSound(construct)) {
    // The whole has at least the slack of the parts that count on the union. This bound changes no value, but it
    // settles the splits on which no part has complements, where ranges alone could not.
    const deficits = splitOperands('best', operands).entries.map(part => formula('min', 0, of(part)));
    return formula('max', SYMBOLS.total(deficits), against(valuation));
  }
  return construct.form === 'max' && !isSound(construct)
    ? formulaOver('min', operands.map(against))
    : against(valuation);
}

/** A counterexample, a proof that there is none, or neither. */
export type Searched<Fault> = Fault | 'never' | 'unsettled';

/** Whether some outcome in the box has complements on the split. */
export function testSplit(valuation: Symbolic, split: Split, isSound: IsSound, box: Box): Searched<Violation> {
  const found = search(slackTerm(valuation, split, isSound, box.budget), NEGATIVE, box);
  if (typeof found === 'string') return found;
  const [leftValue, rightValue, unionValue] = [...split, union(...split)].map(bundle =>
    found.alongside(valueTerm(valuation, bundle, box.budget)),
  );
  // A huge part's slack may have been taken for rounding, and yet make up for a small part's fault.
  if (leftValue + rightValue > unionValue) return 'unsettled';
  return { split, leftValue, rightValue, unionValue };
}
