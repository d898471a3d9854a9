// Which pricings a result leads with, and which of their figures.

import { type Pricing, PRICING_NAMES, type WelfareResult } from '../api/records';
import type { Figure } from '../numerics/figure';
import { format } from './figures';

/** A file may have prices of its own called robust, and then there is no ceiling. */
export function robustPricing({ pricings, ceiling }: WelfareResult): Pricing | undefined {
  return ceiling ? pricings.find(({ name }) => name === 'robust') : undefined;
}

export function isComputed(result: WelfareResult, pricing: Pricing): boolean {
  const { name } = pricing;
  return name === 'robust' ? pricing === robustPricing(result) : (PRICING_NAMES as readonly string[]).includes(name);
}

/** The log-log and robust prices and the file's own are `featured`. So are the `others`, if they were picked by name. */
export function sortedPricings(result: WelfareResult): Record<'featured' | 'others' | 'all', Pricing[]> {
  const named = (name: string): Pricing | undefined => result.pricings.find(pricing => pricing.name === name);
  const leading = [named('log-log'), robustPricing(result)].filter(pricing => pricing !== undefined);
  const own = result.pricings.filter(pricing => !isComputed(result, pricing));
  const others = result.pricings.filter(pricing => isComputed(result, pricing) && !leading.includes(pricing));
  const all = [...leading, ...own, ...others];
  const isDefault = ['log-log', 'balanced', 'safest', 'tuned', 'robust'].every(named);
  return isDefault ? { featured: [...leading, ...own], others, all } : { featured: all, others: [], all };
}

/** The pricing that the answer speaks of. */
export function leadingPricing(result: WelfareResult): Pricing | undefined {
  return sortedPricings(result).all[0];
}

export type MainFigures = Record<'welfare' | 'guarantee' | 'revenue', string>;

export function mainFigures({ welfare, guarantee, revenue }: Pricing, optimum: Figure, digits: number): MainFigures {
  return {
    welfare: format.withShare(welfare, optimum, digits),
    guarantee: guarantee ? format.atLeast(guarantee, optimum, digits) : '–',
    revenue: format.figure(revenue, digits),
  };
}
