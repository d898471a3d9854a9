import type { BuyerFacts } from '../../market/market';
import type { Problem } from '../problem';
import { Checker } from './checker';
import type { CheckInput } from './input';
import { rareEventProblems } from './rare-events';

export type { CheckInput };

/** A `let` that many buyers use is still one mistake, and so is a text that `for` writes out many times. */
function distinct(problems: Problem[]): Problem[] {
  const kept = new Map<string, Problem>();
  for (const problem of problems) {
    const key =
      `${problem.code} ${problem.at.start} ${problem.at.end} ` +
      `${problem.code === 'unrefuted' && !problem.at.indexes ? problem.message : ''}`;
    if (!kept.has(key)) kept.set(key, problem);
  }
  return [...kept.values()];
}

/** Everything that depends on what a buyer can draw. The facts stand in the buyers' order. */
export function checkBuyers(input: CheckInput): { facts: BuyerFacts[]; problems: Problem[] } {
  const valuations = [...new Set(input.buyers.map(buyer => buyer.valuation))];
  const checker = new Checker(input);
  const { scope, problems } = checker;
  const known = new Map(valuations.map(valuation => [valuation, checker.factsOf(valuation)]));
  const facts = input.buyers.map(buyer => known.get(buyer.valuation)!);
  if (problems.every(problem => problem.severity !== 'error')) {
    const buyers = input.buyers.map(({ name, valuation }, index) => ({ name, valuation, ...facts[index] }));
    problems.push(...rareEventProblems(scope, { items: input.items, buyers, prices: [], settings: input.settings }));
  }
  return { facts, problems: distinct(problems) };
}
