import { DISTRIBUTIONS } from './distributions';
import { type Continuous, type Expression, folder, type Plain } from './expression';
import { splitOperands } from './valuations';

/** A sample is taken to show an outcome that it expects this many times. */
const MANY_HITS = 20;

/** By how far the tail reaches, in units of the spread: 6 for an exponential, and 170 for `lognormal(0, 1)`. */
function rarityOfDraw({ family, parameters }: Continuous): number {
  if (!parameters.every(parameter => typeof parameter === 'number')) return Infinity;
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

/**
 * Tells from its form alone that so many draws of an expression show all of its large values. It must meet an
 * expression before its parts, so that it knows their variables.
 */
export function wellSampledBy(draws: number): (expression: Expression) => boolean {
  // Roughly one over the probability of the largest values.
  const rarityOf = folder(() => 1, rarityOfNode);
  return expression => rarityOf(expression) === 1 || rarityOf(expression) * MANY_HITS <= draws;
}
