import { LIGHT, tailOfLeast, unsure } from '../tail';
import type { Distribution } from './distribution';

export const EQUAL_REVENUE: Distribution = {
  meaning: 'At least x with probability 1 / x, for x from 1 to the cap. Every price in that range earns 1.',
  parameters: [
    { name: 'cap', domain: 'at-least-1', meaning: 'The greatest value, which has probability 1 / cap.', example: 100 },
  ],
  support: [1, { parameter: 0 }],
  atoms: {
    areWhole: false,
    most: ([cap]) => (cap.high <= 1 ? 1 : Infinity),
    support: ([cap], { apply, real }) => apply('min', real(1, Infinity), cap),
    expand: ([cap], at) =>
      cap <= 1
        ? 1
        : {
            kind: 'operation',
            operator: 'min',
            operands: [{ kind: 'continuous', family: 'pareto', parameters: [1, 1], at }, cap],
            at,
          },
  },
  quantile: ([cap], u) => Math.min(cap, 1 / (1 - u)),
  directions: [1],
  mean: ([cap]) => 1 + Math.log(cap),
  tail: ({ parameters: [cap], at }, facts) => tailOfLeast([{ order: 1, sure: true, at }, facts.tailOf(cap)], false),
  tailOfReciprocal: () => LIGHT,
  tailOfExp: ({ parameters: [cap] }, facts) => unsure(facts.tailOfExp(cap)),
};
