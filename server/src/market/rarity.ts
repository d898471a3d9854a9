import { memoise } from '../numerics/memo';
import { DISTRIBUTIONS } from './distributions';
import { type Continuous, type Expression, folder, type Node, type Plain } from './expression';
import { splitOperands } from './valuations';

/** A sample is taken to show an outcome that it expects this many times. */
const MANY_HITS = 20;

/** By how far the tail reaches, in units of the spread: 6 for an exponential, and 170 for `lognormal(0, 1)`. */
function rarityOfDraw({ family, parameters }: Continuous): number {
  // An atom can be rare however near it is.
  if (DISTRIBUTIONS[family].atoms || !parameters.every(parameter => typeof parameter === 'number')) return Infinity;
  const [median, high, far] = [0.5, 0.84, 1 - 1e-12].map(u => DISTRIBUTIONS[family].quantile(parameters, u));
  return high > median ? Math.max(2, (far - median) / (high - median) / 4) : Infinity;
}

function rarityOfNode(node: Plain, rarities: number[]): number {
  const greatest = (of: number[]): number => of.reduce((a, b) => Math.max(a, b), 1);
  const product = (of: number[]): number => of.reduce((a, b) => a * b, 1);
  switch (node.kind) {
    case 'listed':
      return 1 / Math.min(node.probabilities[0], node.probabilities[node.values.length - 1]);
    case 'mixture':
      return greatest(rarities.map((rarity, at) => rarity / node.probabilities[at]));
    case 'continuous':
      return rarityOfDraw(node);
    case 'operation':
      if (node.operator === 'sum') return greatest(rarities);
      // Any other operator can make a threshold or a pole out of a common draw.
      return node.operator === 'product' || node.operator === 'negate' ? product(rarities) : Infinity;
    case 'valuation': {
      const { parameters, entries } = splitOperands(node.form, rarities);
      return product(parameters) * greatest(entries);
    }
  }
}

export type Rarities = (expression: Expression) => number;

/**
 * Roughly one over the probability of the largest values, from the form alone; infinite where the form does not tell.
 * It answers for the valuation and for each of its parts.
 */
export const raritiesIn = memoise((valuation: Node): Rarities => {
  const rarityOf = folder(() => 1, rarityOfNode);
  // The fold learns the variables on its way down.
  rarityOf(valuation);
  return rarityOf;
});

/** Whether so many draws are sure to show all the large values. */
export function isWellSampled(valuation: Node, draws: number): boolean {
  const rarity = raritiesIn(valuation)(valuation);
  return rarity === 1 || rarity * MANY_HITS <= draws;
}
