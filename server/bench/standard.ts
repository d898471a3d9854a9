// The table of standard settings in docs/revenue.md.
import { format } from '../src/present/figures';
import type { RevenueResult } from '../src/revenue/results';
import { measureCommand } from './measure';

const UNIFORM = 'uniform(0, 1)';

/** `rev` is the optimum, where it is known. */
const SETTINGS: { buyers: number; kind: string; items: number; value?: string; rev?: number }[] = [
  { buyers: 2, kind: 'additive', items: 1, rev: 5 / 12 },
  { buyers: 1, kind: 'additive', items: 2, rev: (12 + 2 * Math.SQRT2) / 27 },
  { buyers: 1, kind: 'additive', items: 3, rev: 0.875 },
  { buyers: 1, kind: 'unit_demand', items: 2, rev: 2 / (3 * Math.sqrt(3)) },
  { buyers: 1, kind: 'unit_demand', items: 2, value: 'uniform(2, 3)', rev: 2.137 },
  { buyers: 2, kind: 'additive', items: 2 },
  { buyers: 3, kind: 'additive', items: 10 },
  { buyers: 5, kind: 'additive', items: 10 },
];

export function standardSettings(): void {
  const line = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
  line('Buyers', 'Valuation', 'Items', 'Known Rev', 'Our figure for Rev', 'Lower end earned by');
  console.log('|---|---|---|---|---|---|');
  for (const { buyers, kind, items, value = UNIFORM, rev } of SETTINGS) {
    const valuation = `${kind} { *: ${value} }`;
    const market = `items g[1..${items}] buyer b[1..${buyers}] = ${valuation}`;
    const { optimum, bestKnown } = measureCommand<RevenueResult>(['revenue', '-'], market, 1).result;
    const ours = optimum.bound ? format.between(bestKnown.revenue, optimum) : format.figure(optimum);
    line(buyers, `\`${valuation}\``, items, rev?.toFixed(3) ?? '', ours, `\`${bestKnown.name}\``);
  }
}
