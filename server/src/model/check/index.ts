import { childrenOf, type Construct, type Expression, type Node } from '../expression';
import type { BuyerClass, BuyerFacts, Verdict } from '../market';
import type { Problem } from '../problem';
import { classByConstruction } from './classes/construction';
import { typeFacts } from './classes/types';
import { dependenceOf } from './independence';
import type { CheckInput } from './input';
import { rareEventProblems } from './rare-events';
import { Scope } from './scope';
import { isExplicit, rowsFor } from './subadditive/layout';
import { doubtProblem, dropProblem, monotoneDoubtProblem, violationProblem } from './subadditive/problems';
import { rowFindings } from './subadditive/rows';
import { findingsOf } from './subadditive/whole';
import { tailProblem } from './tails';
import { operandProblems, parameterProblems } from './values';

export type { CheckInput };

/** `broken`: an error in the node or below it, so that nothing built on it is judged. `doubtful`: a check not settled. */
type Health = 'broken' | 'doubtful' | undefined;

function shapeProblems(scope: Scope, input: CheckInput, construct: Construct): Problem[] {
  const { drop, monotoneInDoubt, violation } = rowFindings(scope, construct);
  if (!drop) return monotoneInDoubt ? [monotoneDoubtProblem(construct)] : [];
  // A row typed too high can beat both its parts and a larger bundle. That is one mistake, best shown as complements.
  const tooHigh = violation && rowsFor(construct, violation.split.flat().sort((a, b) => a - b))[0];
  if (!violation || input.settings.allowComplements || tooHigh !== rowsFor(construct, drop.smaller)[0]) {
    return [dropProblem(scope, input, construct, drop)];
  }
  return [violationProblem(scope, input, construct, violation)];
}

/** Checks each node on its own, children first. */
function checkNodes(scope: Scope, input: CheckInput, problems: Problem[]): Map<Expression, Health> {
  const health = new Map<Expression, Health>();
  const record = (node: Node, found: Problem[]): void => {
    for (const problem of found) {
      problems.push(problem);
      if (health.get(node) !== 'broken') health.set(node, problem.severity === 'error' ? 'broken' : 'doubtful');
    }
  };
  for (const node of scope.nodes) {
    for (const child of health.size === 0 ? [] : node.kind === 'variable' ? [scope.drawOf(node.id)] : childrenOf(node)) {
      if (health.has(child) && health.get(node) !== 'broken') health.set(node, health.get(child));
    }
    if (health.get(node) === 'broken') continue;
    if (node.kind === 'continuous') record(node, parameterProblems(scope, node));
    if (node.kind === 'valuation') record(node, operandProblems(scope, node));
    if (isExplicit(node) && health.get(node) !== 'broken') record(node, shapeProblems(scope, input, node));
  }
  return health;
}

function checkBuyer(scope: Scope, input: CheckInput, valuation: Expression, health: Health, problems: Problem[]): BuyerFacts {
  const tie = dependenceOf(scope, valuation);
  const independence = tie
    ? { independentItems: false, dependence: { reason: tie.reason, ...input.locate(tie.at.start) } }
    : { independentItems: true };
  if (health === 'broken') {
    const { start, end } = (valuation as Node).at;
    const refuted = problems.some(({ witness, at }) => witness && at.start >= start && at.end <= end);
    return { ...typeFacts(scope, valuation, 'general'), subadditive: refuted ? 'refuted' : 'unrefuted', ...independence };
  }
  const tail = tailProblem(scope, valuation);
  if (tail) problems.push(tail);
  const findings = findingsOf(scope, valuation);
  const refuted = findings.some(finding => finding.violation);
  for (const { culprit, violation, doubt } of findings) {
    if (violation) problems.push(violationProblem(scope, input, culprit, violation));
    else if (!refuted) problems.push(doubtProblem(culprit, doubt!));
  }
  const subadditive: Verdict = refuted ? 'refuted' : findings.length > 0 || health ? 'unrefuted' : 'proved';
  const built = subadditive === 'proved' ? classByConstruction(scope, valuation) : 'general';
  const proved: BuyerClass = subadditive === 'proved' && built === 'general' ? 'subadditive' : built;
  return { ...typeFacts(scope, valuation, proved), ...(refuted && { classIsExact: true }), subadditive, ...independence };
}

/** A `let` that many buyers use is still one mistake. */
function distinct(problems: Problem[]): Problem[] {
  const kept = new Map<string, Problem>();
  for (const problem of problems) {
    const key = `${problem.code} ${problem.at.start} ${problem.at.end} ${problem.code === 'unrefuted' ? problem.message : ''}`;
    if (!kept.has(key)) kept.set(key, problem);
  }
  return [...kept.values()];
}

/** Everything that depends on what a buyer can draw. The facts stand in the buyers' order. */
export function checkBuyers(input: CheckInput): { facts: BuyerFacts[]; problems: Problem[] } {
  const valuations = [...new Set(input.buyers.map(buyer => buyer.valuation))];
  const scope = new Scope(valuations);
  const problems: Problem[] = [];
  const health = checkNodes(scope, input, problems);
  const known = new Map(valuations.map(each => [each, checkBuyer(scope, input, each, health.get(each), problems)]));
  const facts = input.buyers.map(buyer => known.get(buyer.valuation)!);
  if (problems.every(problem => problem.severity !== 'error')) {
    const buyers = input.buyers.map(({ name, valuation }, index) => ({ name, valuation, ...facts[index] }));
    problems.push(...rareEventProblems(scope, { items: input.items, buyers, prices: [], settings: input.settings }));
  }
  return { facts, problems: distinct(problems) };
}
