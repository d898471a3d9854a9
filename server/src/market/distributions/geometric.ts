import { LIGHT } from '../tail';
import { type Distribution, leastOf } from './distribution';

/** A geometric draw is an exponential one with this rate, rounded up. */
const rateOf = (p: number): number => -Math.log1p(-Math.min(1, p));

export const GEOMETRIC: Distribution = {
  meaning: 'The number of trials up to and including the first success: 1 or more, with mean 1 / p.',
  parameters: [
    {
      name: 'probability',
      label: 'p',
      domain: 'positive-probability',
      meaning: 'The chance of a success: more than 0, and at most 1.',
      example: 0.5,
    },
  ],
  support: [1, Infinity],
  atoms: {
    areWhole: true,
    most: ([p]) => (p.low >= 1 ? 1 : Infinity),
    support: ([p], { apply, wholeUpTo }) =>
      apply('sum', 1, apply('product', apply('sum', 1, apply('negate', apply('floor', p))), wholeUpTo(Infinity))),
    expand: ([p], at) =>
      p >= 1
        ? 1
        : {
            kind: 'operation',
            operator: 'ceil',
            operands: [{ kind: 'continuous', family: 'exponential', parameters: [rateOf(p)], at }],
            at,
          },
  },
  quantile: ([p], u) => Math.max(1, Math.ceil(-Math.log1p(-u) / rateOf(p))),
  directions: [-1],
  mean: ([p]) => 1 / p,
  tail: ({ parameters: [p] }, facts) => facts.tailOfReciprocal(p),
  tailOfReciprocal: () => LIGHT,
  tailOfExp({ parameters: [p], at }, facts) {
    const { order, sure } = leastOf(p, facts);
    return { order: rateOf(order), sure, at };
  },
};
