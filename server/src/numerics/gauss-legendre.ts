import { getOrCompute } from './memo';

/** On (0, 1). */
export interface QuadratureRule {
  nodes: number[];
  weights: number[];
}

const rules = new Map<number, QuadratureRule>();

/** The rule that is exact for polynomials of degree below 2·size. Newton's method finds the Legendre polynomial's roots. */
export function gaussLegendre(size: number): QuadratureRule {
  return getOrCompute(rules, size, () => {
    const rule: QuadratureRule = { nodes: [], weights: [] };
    for (let root = 0; root < size; root++) {
      let [x, slope] = [Math.cos((Math.PI * (root + 0.75)) / (size + 0.5)), 0];
      for (let round = 0; round < 8; round++) {
        let [value, before] = [1, 0];
        for (let n = 1; n <= size; n++) [value, before] = [((2 * n - 1) * x * value - (n - 1) * before) / n, value];
        slope = (size * (x * value - before)) / (x * x - 1);
        x -= value / slope;
      }
      rule.nodes.push((1 - x) / 2);
      rule.weights.push(1 / ((1 - x * x) * slope * slope));
    }
    return rule;
  });
}
