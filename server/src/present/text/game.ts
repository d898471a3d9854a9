import {
  bestPoint,
  type Equilibrium,
  type GameResult,
  gFigure,
  type MarketGameResult,
  type UnequalResult,
} from '../../api/records';
import { format, inBrackets } from '../figures';
import { listNames, paragraphs } from '../names';
import { estimateKey, holdsEstimate } from '../sentences';
import {
  gameTable,
  itemColumn,
  lemmaPricesTable,
  lotteriesTable,
  marketGameTable,
  strategyTable,
} from '../tables/game';
import { LISTED_NAMES, tableByName } from '../tables/table';
import { answerText, factsText, headed, notesText, tableText, titledTable, wrap } from './layout';
import type { Fact, TextStyle } from './layout';

const MOST_BUNDLES = 8;
const MOST_LOTTERY_ROWS = 24;

/** `buyers` is the table of λ. */
function strategiesText(
  title: string,
  buyers: string,
  { mu, worstCase }: Pick<Equilibrium, 'mu' | 'worstCase'>,
  style: TextStyle,
): string {
  const least = format.number(worstCase.value, style.digits, 'down');
  const gone = listNames(worstCase.gone, LISTED_NAMES);
  const body = paragraphs(
    buyers,
    tableText(strategyTable('The adversary takes (μ)', mu, style.digits), style, MOST_BUNDLES),
    wrap(`Checked against every T: the prices yield at least ${least}, and least with ${gone} gone.`, style, '  '),
  );
  return headed(title, body, style);
}

function buyerStrategiesText(title: string, equilibrium: Omit<Equilibrium, 'g'>, style: TextStyle): string {
  const table = strategyTable('The buyer goes for (λ)', equilibrium.lambda, style.digits);
  return strategiesText(title, tableText(table, style, MOST_BUNDLES), equilibrium, style);
}

function unequalText(items: string[], unequal: UnequalResult, style: TextStyle): string {
  const { digits } = style;
  const { equal, g, gain, provedGain } = unequal;
  const number = (value: number): string => format.number(value, digits);
  const share = gain > 0 && equal.g > 0 ? format.percent(gain / equal.g, digits) : undefined;
  const [ceiling, proved] = [format.number(equal.upper, digits, 'up'), format.number(provedGain, digits, 'down')];
  const facts: Fact[] = [
    ['Best found', `g = ${number(g)}`],
    [
      'Best equal q',
      `g = ${number(equal.g)} at q = ${format.capacity(equal.q, digits)}; none gives more than ${ceiling}`,
    ],
    ['Gain', gain > 0 ? `${number(gain)}${inBrackets(share)}, of which ${proved} is proved` : 'none found'],
  ];
  const columns = [itemColumn('q', unequal.q, digits), itemColumn('Price', unequal.prices, digits)];
  return paragraphs(
    headed('A separate q for each item', factsText(facts, style), style),
    tableText(tableByName('by-item', '', 'item', items, columns), style),
    buyerStrategiesText('Strategies with a separate q', unequal, style),
  );
}

export function gameText(result: GameResult, style: TextStyle): string {
  const { buyer, items, value, alpha, points, unequal, notes } = result;
  const { digits } = style;
  const best = bestPoint(result);
  const promise =
    alpha !== null && `Lemma 3.1 promises ${format.theoremShare(alpha, digits)} on the best rung of the ladder.`;
  const answer =
    `${buyer} values all the items at ${format.number(value, digits)}. ` +
    `The highest g found is ${format.figure(gFigure(best), digits)}, at q = ${format.capacity(best.q, digits)}.`;
  return paragraphs(
    [answerText(answer, style), ...(promise ? [wrap(promise, style)] : [])].join('\n'),
    tableText(gameTable(result, digits), style),
    titledTable(lemmaPricesTable(result, digits), style),
    ...points.map(point => buyerStrategiesText(`Strategies at q = ${format.capacity(point.q, digits)}`, point, style)),
    unequal && unequalText(items, unequal, style),
    notesText(notes, style),
  );
}

export function marketGameText(result: MarketGameResult, style: TextStyle): string {
  const { alpha, confidence, notes } = result;
  const { digits } = style;
  const best = bestPoint(result);
  const at = `q = ${format.capacity(best.q, digits)}`;
  const answer = `The highest g found in the market's game is ${format.figure(gFigure(best), digits)}, at ${at}.`;
  const meaning =
    'The prices at each q earn welfare of at least g(q), in any order of arrival.' +
    (alpha === null
      ? ''
      : ` Lemma 3.3 promises ${format.theoremShare(alpha, digits)} of the optimum on the best rung of the ladder.`);
  const lotteries = lotteriesTable(best, digits);
  const wanted = lotteries.rows.length > 0 ? tableText(lotteries, style, MOST_LOTTERY_ROWS) : '';
  return paragraphs(
    `${answerText(answer, style)}\n${wrap(meaning, style)}`,
    tableText(marketGameTable(result, digits), style),
    titledTable(lemmaPricesTable(result, digits), style),
    strategiesText(`Strategies at ${at}`, wanted, best, style),
    holdsEstimate(result) && wrap(estimateKey(confidence), style),
    notesText(notes, style),
  );
}
