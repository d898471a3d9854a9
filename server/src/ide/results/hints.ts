import type { Pricing } from '../../api/records';
import type { Markup } from '../../present/editor/markup';
import { pricingNamed } from '../../present/editor/titles';
import { format } from '../../present/figures';
import { resultsHover } from './hovers';
import { freshResult, type ResultsView } from './store';
import { welfareOf } from './welfare';
import type { InlayHint, Range } from 'vscode-languageserver';

/** VS Code cuts a line's hints off after this many characters, and a price cut short reads as another price. */
const LINE_BUDGET = 43;
const MORE = '…';

function priceLabel({ prices, pricesExact }: Pricing, items: string[], digits: number): string {
  const values = items.map(item => prices[item]);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const [from, to] = [least, most].map(price => format.number(price, digits));
  const label = format.price(least, pricesExact, digits);
  if (from !== to) return `${label}–${to}`;
  return items.length > 1 ? `${label} each` : label;
}

/** The log-log price after each declared item. Stale prices are not shown: a hint has no room to say so. */
export function priceHints(view: ResultsView, within: Range, style: Markup): InlayHint[] {
  const pricing = pricingNamed(freshResult(welfareOf(view)), 'log-log');
  if (!pricing) return [];
  const spent = new Map<number, number>();
  return view.overview.items.flatMap(({ range: { end: position }, items }): InlayHint[] => {
    const before = spent.get(position.line) ?? 0;
    if (position.line < within.start.line || position.line > within.end.line || before >= LINE_BUDGET) return [];
    const price = priceLabel(pricing, items, view.digits);
    const fits = before + price.length + MORE.length <= LINE_BUDGET;
    spent.set(position.line, fits ? before + price.length : LINE_BUDGET);
    const value = fits
      ? (resultsHover(view, { kind: 'item', names: items }, style) ?? '')
      : 'Point at an item to see its price.';
    return [{ position, label: fits ? price : MORE, paddingLeft: true, tooltip: { kind: 'markdown', value } }];
  });
}
