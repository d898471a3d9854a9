import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { generate } from '../src/generate';
import { analyze } from '../src/language/analyze';
import { range, maskToBundle } from '../src/market/bundle';
import type { Market } from '../src/market/market';

/** Markets of the paper's own classes that have no shortcut, with the targets in seconds for a run and for first figures. */
export const ORDINARY = [
  { name: 'budgets', target: 1.5, firstTarget: 1 },
  { name: 'lots', target: 3, firstTarget: 1 },
  { name: 'ads', target: 4, firstTarget: 1 },
  { name: 'coverage', target: 4, firstTarget: 1 },
  { name: 'mixed', target: 5, firstTarget: 1 },
  { name: 'covers', target: 30, firstTarget: 10 },
];

export function benchPath(name: string): string {
  return fileURLToPath(new URL(`${name}.auction`, import.meta.url));
}

export function marketFrom(text: string): Market {
  const { market, problems } = analyze(text);
  if (!market) throw new Error(`A benchmark market has an error: ${problems[0].message}`);
  return market;
}

export function benchMarket(name: string): Market {
  return marketFrom(readFileSync(benchPath(name), 'utf8'));
}

/** A full table of 65,535 rows that is subadditive and far from submodular, so that no shortcut settles it. */
export function wideTable(): string {
  const items = range(16);
  const rows = range(2 ** 16)
    .slice(1)
    .map(mask => {
      const bundle = maskToBundle(mask, items);
      const weight = bundle.reduce((total, item) => total + 1 + (item % 5), 0);
      return `  {${bundle.map(item => `g${item}`).join(', ')}}: ${Math.ceil(weight / 7)},`;
    });
  return [`items ${items.map(item => `g${item}`).join(', ')}`, 'buyer wide = table {', ...rows, '}', ''].join('\n');
}

/** Buyers of every valuation kind, a type to a line, for as many lines as asked. */
export function longFile(lines: number): string {
  const text = generate({ family: 'random', items: 6, buyers: lines / 4, types: 3 }).split('\n');
  const end = text.findIndex((line, at) => at >= lines - 1 && line === '}');
  return `${text.slice(0, end + 1).join('\n')}\n`;
}
