import { ceil, floor } from '../numerics/decimals';
import { exceeds } from './interval';

/** What a parameter must be, and how a message says so. */
export const DOMAINS = {
  finite: { holds: Number.isFinite, demand: 'must be finite' },
  'non-negative': { holds: value => value >= 0, demand: 'cannot be negative' },
  value: { holds: value => value >= 0, demand: 'cannot be negative' },
  positive: { holds: value => value > 0, demand: 'must be positive' },
  'at-least-1': { holds: value => !exceeds(1, value), demand: 'must be at least 1' },
  count: { holds: value => Number.isInteger(value) && value >= 1, demand: 'must be a whole number, at least 1' },
  whole: { holds: value => value >= 0 && floor(value) === ceil(value), demand: 'must be a whole number, 0 or more' },
  probability: { holds: value => value >= 0 && !exceeds(value, 1), demand: 'must be from 0 to 1' },
  'positive-probability': {
    holds: value => value > 0 && !exceeds(value, 1),
    demand: 'must be more than 0 and at most 1',
  },
} satisfies Record<string, { holds(value: number): boolean; demand: string }>;

/** A number in the parentheses of a distribution or a valuation. */
export interface Parameter {
  /** As messages call it: "the `name` of pareto", unless `role` says otherwise. */
  name: string;
  role?: string;
  /** In signatures, where that differs from `name`. */
  label?: string;
  /** `value` is as `non-negative`, but is reported as a negative value and not as a bad parameter. */
  domain: keyof typeof DOMAINS;
  /** For hovers and signature help. */
  meaning: string;
  /** What completion fills in. */
  example: number;
}

export function roleOf({ name, role }: Parameter, owner: string): string {
  return role ?? `the ${name} of ${owner}`;
}
