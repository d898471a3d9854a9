import { bestPoint, gFigure, type MarketGameResult } from '../../api/records';
import { format } from '../figures';
import { paragraphs } from '../names';
import { marketGameTable } from '../tables/game';
import type { Markup } from './markup';

export function explainMarketGame(result: MarketGameResult, digits: number, style: Markup): string {
  const best = bestPoint(result);
  const { columns, rows } = marketGameTable(result, digits);
  return paragraphs(
    `${style.strong("The market's game")}: each type of each buyer draws a bundle, and an adversary draws the items ` +
      'that are gone. Each side uses any item with probability q at most. g(q) is the expected welfare that the ' +
      'buyers can be sure to keep. f(q) is the best fractional welfare of a profile with no adversary.',
    style.table([columns.map(column => column.title), ...rows.map(row => row.map(cell => cell.text))]),
    `The prices at q = ${format.capacity(best.q, digits)} earn ${format.atLeast(gFigure(best), undefined, digits)} ` +
      'in any order of arrival. The report lists the lotteries.',
    style.table([['item', 'price'], ...result.items.map(item => [item, format.number(best.prices[item], digits)])]),
    ...result.notes.map(style.text),
  );
}
