import { bestPoint, gFigure, type MarketGameResult } from '../../api/records';
import { format } from '../figures';
import { paragraphs } from '../names';
import { marketGameTable } from '../tables/game';
import { caption, drawTable, type Markup } from './markup';

export function explainMarketGame(result: MarketGameResult, digits: number, style: Markup): string {
  const best = bestPoint(result);
  return paragraphs(
    drawTable(marketGameTable(result, digits), style),
    caption(style, 'the-game', "This is the market's game."),
    `The prices at q = ${format.capacity(best.q, digits)} earn ${format.atLeast(gFigure(best), undefined, digits)} ` +
      'in any order of arrival. The report lists the lotteries.',
    style.table([['Item', 'Price'], ...result.items.map(item => [item, format.number(best.prices[item], digits)])]),
    ...result.notes.map(style.text),
  );
}
