import { ALLOWANCES } from '../../numerics/budget';
import { getOrCompute, memoise } from '../../numerics/memo';
import { mix } from '../../numerics/random';
import { ascending, range } from '../bundle';
import type { Cohort } from '../cohorts';
import { childrenOf, type Expression, type Node } from '../expression';
import { expressionKey } from '../meaning';
import type { Type } from '../outcomes';
import { menuOf } from '../valuations/menu';
import { singletonsOf } from '../valuations/tables';
import { forEachClause, valueFingerprint, writtenFingerprint } from './fingerprint';

/** A cohort, with its types when there are few. */
type TypedCohort = Cohort & { types?: readonly Type[] };

function nodesOf(valuations: readonly Expression[]): Set<Node> {
  const nodes = new Set<Node>();
  const add = (expression: Expression): void => {
    if (typeof expression !== 'number') nodes.add(expression);
  };
  valuations.forEach(add);
  for (const node of nodes) childrenOf(node).forEach(add);
  return nodes;
}

/**
 * By item, a label shared by those that stand in the same rows and clauses with the same weights, such as the members
 * of a group. A weight that `standsApart` is like no other.
 */
function twinLabels(nodes: Set<Node>, itemCount: number, standsApart?: (weight: Expression) => boolean): number[] {
  const labels = new Array<number>(itemCount).fill(0);
  let labelCount = 1;
  for (const node of nodes) {
    if (node.kind !== 'valuation') continue;
    forEachClause(node, (bundle, weights) => {
      const split = new Map<string, number>();
      bundle.forEach((item, at) => {
        const weight = weights[at] ?? 0;
        labels[item] = standsApart?.(weight)
          ? labelCount++
          : getOrCompute(split, `${labels[item]} ${expressionKey(weight)}`, () => labelCount++);
      });
    });
  }
  return labels;
}

const drawsAfresh = memoise(
  (node: Node): boolean =>
    node.kind !== 'variable' &&
    (node.kind !== 'operation' || node.operands.some(operand => typeof operand !== 'number' && drawsAfresh(operand))),
);

/** By item, a label shared by items that every single outcome of the valuation treats alike. */
export function labelsInEveryType(valuation: Expression, itemCount: number): number[] {
  return twinLabels(nodesOf([valuation]), itemCount, weight => typeof weight !== 'number' && drawsAfresh(weight));
}

function twinClasses(nodes: Set<Node>, itemCount: number): number[][] {
  const classes = new Map<number, number[]>();
  twinLabels(nodes, itemCount).forEach((label, item) => getOrCompute(classes, label, () => []).push(item));
  return [...classes.values()];
}

/** What a renaming of the items must keep: each buyer's distribution, or only the distributions among them all. */
type Kept = 'each buyer' | 'the market';

type Fingerprinter = (marked: number[]) => number | undefined;

/** Hashes the market with the `marked` items coloured in turn and all others alike. Undefined once the budget is spent. */
function fingerprinter(
  cohorts: readonly TypedCohort[],
  nodes: Set<Node>,
  itemCount: number,
  kept: Kept,
): Fingerprinter {
  const byValue = cohorts.map(({ types }) => (types && types.length * 2 ** itemCount <= 3e4 ? types : undefined));
  let cost = itemCount + 50 * cohorts.length;
  for (const node of nodes)
    if (node.kind === 'valuation') cost += 20 * node.bundles.reduce((sum, bundle) => sum + bundle.length, 5);
  for (const type of byValue.flatMap(types => types ?? [])) cost += 30 + 5 * menuOf(type.valuation).masks.length;
  let spent = 0;
  return marked => {
    if ((spent += cost) > ALLOWANCES.symmetry) return undefined;
    // Two independent colourings, since a chance agreement would merge the prices of different items.
    const [high, low] = [1, 2].map(salt => {
      const colours = new Int32Array(itemCount).fill(mix(salt, -1));
      marked.forEach((item, at) => (colours[item] = mix(salt, at)));
      return cohorts.reduce((total, { buyer, members }, at) => {
        const types = byValue[at];
        const own = types ? valueFingerprint(types, colours) : writtenFingerprint(buyer.valuation, colours);
        return kept === 'each buyer' ? mix(total, own) : (total + Math.imul(members.length, mix(salt, own))) | 0;
      }, 0);
    });
    return high * 2 ** 21 + (low & 0x1fffff);
  };
}

function meanValues(cohorts: readonly TypedCohort[], itemCount: number): number[] | undefined {
  const means = new Array<number>(itemCount).fill(0);
  for (const { types, members } of cohorts) {
    if (!types) return undefined;
    for (const { valuation, probability } of types) {
      singletonsOf(valuation).forEach(
        (value, at) => (means[valuation.items[at]] += members.length * probability * value),
      );
    }
  }
  return means;
}

/**
 * Classes of interchangeable items: some relabelling of the items takes one to the other and leaves the buyers'
 * distributions as they were. The mean of optimal duals over such a class is optimal too.
 */
export function interchangeableItems(cohorts: readonly TypedCohort[], itemCount: number): number[][] {
  return symmetricItems(cohorts, itemCount, 'the market');
}

/** Classes of identical items: swapping any two leaves each buyer's distribution as it was, so they can be counted. */
export function identicalItems(cohorts: readonly TypedCohort[], itemCount: number): number[][] {
  return symmetricItems(cohorts, itemCount, 'each buyer').map(ascending);
}

function symmetricItems(cohorts: readonly TypedCohort[], itemCount: number, kept: Kept): number[][] {
  const nodes = nodesOf(cohorts.map(({ buyer }) => buyer.valuation));
  const twins = twinClasses(nodes, itemCount);
  if (twins.length === 1) return twins;
  const fingerprint = fingerprinter(cohorts, nodes, itemCount, kept);
  const items = range(itemCount);
  const known = new Map<string, number | undefined>();
  const alike = (from: number[], to: number[]): boolean => {
    const [a, b] = [from, to].map(marked => getOrCompute(known, marked.join(), () => fingerprint(marked)));
    return a !== undefined && a === b;
  };
  const extendsToSymmetry = (from: number[], to: number[]): boolean => {
    if (!alike(from, to)) return false;
    const next = items.find(item => !from.includes(item));
    return (
      next === undefined ||
      items.some(image => !to.includes(image) && extendsToSymmetry([...from, next], [...to, image]))
    );
  };
  const interchangeable = (a: number, b: number): boolean =>
    alike(items, items.with(a, b).with(b, a)) ||
    (kept === 'the market' && itemCount <= 32 && extendsToSymmetry([a], [b]));

  // Most items differ in their mean value, which is far cheaper to tell than a role.
  const means = meanValues(cohorts, itemCount);
  const standsAlone = (item: number): boolean =>
    means !== undefined &&
    twins.every(([other]) => other === item || Math.abs(means[other] - means[item]) > 1e-9 * means[item]);

  const byRole = new Map<number | undefined, number[][]>();
  const classes: number[][] = [];
  for (const members of twins) {
    const role = standsAlone(members[0]) ? undefined : fingerprint([members[0]]);
    const candidates = role === undefined ? [] : getOrCompute(byRole, role, () => []);
    const match = candidates.slice(0, 32).find(candidate => interchangeable(candidate[0], members[0]));
    if (match) match.push(...members);
    else for (const list of [candidates, classes]) list.push(members);
  }
  return classes;
}
