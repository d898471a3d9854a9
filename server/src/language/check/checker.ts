import { union } from '../../market/bundle';
import { childrenOf, type Construct, type Expression, type Node } from '../../market/expression';
import type { BuyerFacts, Verdict } from '../../market/market';
import { expressionKey } from '../../market/meaning';
import type { Problem } from '../problem';
import { classByConstruction } from './classes/construction';
import { typeFacts, type TypeFacts } from './classes/types';
import { namedWitness } from './classes/witness';
import { dependenceOf } from './independence';
import type { CheckInput } from './input';
import { Scope } from './scope';
import { isExplicit, rowsFor } from './subadditive/layout';
import { doubtProblem, dropProblem, monotoneDoubtProblem, violationProblem } from './subadditive/problems';
import { rowFindings } from './subadditive/rows';
import { findingsOf } from './subadditive/whole';
import { tailProblem } from './tails';
import { operandProblems, parameterProblems } from './values';

function shapeProblems(scope: Scope, input: CheckInput, construct: Construct): Problem[] {
  const { drop, monotoneInDoubt, violation } = rowFindings(scope, construct);
  if (!drop) return monotoneInDoubt ? [monotoneDoubtProblem(construct)] : [];
  // A row typed too high can beat both its parts and a larger bundle. That is one mistake, best shown as complements.
  const tooHigh = violation && rowsFor(construct, union(...violation.split))[0];
  if (!violation || input.settings.allowComplements || tooHigh !== rowsFor(construct, drop.smaller)[0])
    return [dropProblem(scope, input, construct, drop)];

  return [violationProblem(scope, input, construct, violation)];
}

/** Checks the buyers of one file, one after another, and gathers their problems. */
export class Checker {
  readonly scope = new Scope();
  readonly problems: Problem[] = [];
  /** The worst problem in each node or below it. Nothing that is built on an error is judged. */
  private readonly worst = new Map<Expression, Problem>();

  constructor(private readonly input: CheckInput) {}

  factsOf(valuation: Expression): BuyerFacts {
    const { scope, problems } = this;
    const earlier = problems.length;
    const { witness, ...established } = scope.fileBudget.remember(
      `buyer ${expressionKey(valuation)}`,
      () => this.establish(valuation),
      ({ subadditive }) => subadditive === 'proved' && problems.length === earlier,
    );
    const facts = { ...established, ...(witness && { classWitness: namedWitness(witness, this.input.items) }) };
    if (facts.independentItems) return facts;
    scope.admit(valuation);
    const { reason, at } = dependenceOf(scope, valuation)!;
    return { ...facts, dependence: { reason, ...this.input.locate(at.start) } };
  }

  private establish(valuation: Expression): BuyerFacts & TypeFacts {
    const { scope } = this;
    for (const node of scope.admit(valuation)) this.checkNode(node);
    const subadditive = this.verdictOn(valuation);
    const built = subadditive === 'proved' ? classByConstruction(scope, valuation) : 'general';
    return {
      ...typeFacts(scope, valuation, subadditive === 'proved' && built === 'general' ? 'subadditive' : built),
      ...(subadditive === 'refuted' && { classIsExact: true }),
      subadditive,
      independentItems: dependenceOf(scope, valuation) === undefined,
    };
  }

  private isBroken(node: Expression): boolean {
    return this.worst.get(node)?.severity === 'error';
  }

  private checkNode(node: Node): void {
    const { scope, worst } = this;
    const inherit = (problem: Problem | undefined): unknown =>
      problem && !this.isBroken(node) && worst.set(node, problem);
    const report = (problems: Problem[]): void =>
      problems.forEach(problem => {
        this.problems.push(problem);
        inherit(problem);
      });
    if (worst.size > 0) {
      for (const child of node.kind === 'variable' ? [scope.drawOf(node.id)] : childrenOf(node))
        inherit(worst.get(child));
    }
    if (this.isBroken(node)) return;
    if (node.kind === 'continuous') report(parameterProblems(scope, node));
    if (node.kind === 'valuation') report(operandProblems(scope, node));
    if (isExplicit(node) && !this.isBroken(node)) report(shapeProblems(scope, this.input, node));
  }

  private verdictOn(valuation: Expression): Verdict {
    const { scope, problems } = this;
    const worst = this.worst.get(valuation);
    if (worst?.severity === 'error') return worst.witness ? 'refuted' : 'unrefuted';
    const tail = tailProblem(scope, valuation);
    if (tail) problems.push(tail);
    const findings = findingsOf(scope, valuation);
    const refuted = findings.some(finding => finding.violation);
    for (const { culprit, violation, doubt } of findings) {
      if (violation) problems.push(violationProblem(scope, this.input, culprit, violation));
      else if (!refuted) problems.push(doubtProblem(culprit, doubt!));
    }
    return refuted ? 'refuted' : findings.length > 0 || worst ? 'unrefuted' : 'proved';
  }
}
