import { areDisjoint } from '../../../market/bundle';
import type { Construct, Node } from '../../../market/expression';
import type { BuyerClass } from '../../../market/market';
import { isExplicitForm, KINDS, splitOperands } from '../../../market/valuations';
import { rangeOf } from '../numbers/range';
import { compile, type Shape } from '../numbers/term';
import { itemsOf, partsOf, property, type Property, type Scope } from '../scope';
import { rowFindings } from '../subadditive/rows';
import { classOfExplicit } from './explicit';

const NARROWEST_FIRST: readonly BuyerClass[] = ['additive', 'submodular', 'xos', 'subadditive', 'general'];

export function isWithin(inner: BuyerClass, outer: BuyerClass): boolean {
  return NARROWEST_FIRST.indexOf(inner) <= NARROWEST_FIRST.indexOf(outer);
}

export function widestClass(classes: readonly BuyerClass[]): BuyerClass {
  return classes.reduce((a, b) => (isWithin(a, b) ? b : a), 'additive');
}

function classOfRows(scope: Scope, construct: Construct): BuyerClass {
  if (Object.keys(rowFindings(scope, construct)).length > 0) return 'general';
  return scope.ask(
    'rows class',
    construct,
    (closed, budget) =>
      budget.attempt(() => classOfExplicit(compile(closed, budget) as Shape, budget)) ?? 'subadditive',
  );
}

/** Whether, in every outcome, a bundle is worth as much as its best item. */
const isUnitDemand: Property<boolean> = property(
  () => true,
  (scope, node) => {
    const hasSuchParts = (): boolean => partsOf(scope, node).every(part => isUnitDemand(scope, part));
    if (node.kind !== 'valuation') return hasSuchParts();
    if (node.form === 'unit_demand' || itemsOf(scope, node).length <= 1) return true;
    if (node.form === 'k_demand') return rangeOf(scope, node.operands[0]).high <= 1;
    return ['scale', 'cap', 'max'].includes(node.form) && hasSuchParts();
  },
);

function classOfConstruct(scope: Scope, construct: Construct, ofParts: BuyerClass): BuyerClass {
  const { form, bundles, operands } = construct;
  if (isExplicitForm(form)) return classOfRows(scope, construct);
  const { parameters, entries } = splitOperands(form, operands);
  const own = KINDS[form].classOf({
    bundles,
    get itemCount() {
      return itemsOf(scope, construct).length;
    },
    parameters: parameters.map(parameter => rangeOf(scope, parameter)),
    entryCount: entries.length,
    entries: () => entries.map(entry => rangeOf(scope, entry)),
    hasDisjointUnitDemands: () =>
      entries.every(part => isUnitDemand(scope, part)) && areDisjoint(entries.map(part => itemsOf(scope, part))),
  });
  return widestClass([ofParts, own]);
}

function classOfNode(scope: Scope, node: Node): BuyerClass {
  const ofParts = widestClass(partsOf(scope, node).map(part => classByConstruction(scope, part)));
  if (node.kind !== 'valuation') return ofParts;
  const built = classOfConstruct(scope, node, ofParts);
  if (built === 'additive' || built === 'general') return built;
  // On one item every valuation is additive, and on two, subadditive means submodular.
  const count = itemsOf(scope, node).length;
  return count <= 1 ? 'additive' : count === 2 ? 'submodular' : built;
}

/** The class that follows from how a valuation is put together; `general` if a part is not proved subadditive. */
export const classByConstruction: Property<BuyerClass> = property(() => 'additive', classOfNode);
