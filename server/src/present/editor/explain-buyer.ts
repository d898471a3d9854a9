import { bestPoint, type GameResult, gFigure, type Play } from '../../api/records';
import type { BuyerFacts } from '../../market/market';
import { CLASS_WORDS } from '../buyers';
import { format } from '../figures';
import { paragraphs } from '../names';
import { explainWitness } from './explain-witness';
import { caption, type Markup, setText } from './markup';
import { classTitle } from './titles';

const MOST_PLAYS = 4;

export function explainFacts(facts: BuyerFacts, digits: number, style: Markup): string {
  const { dependence, types, subadditive, independentItems } = facts;
  const count = types === null ? 'continuous or many' : `${facts.typesIsBound ? 'up to ' : ''}${types}`;
  const [, name, meaning] = CLASS_WORDS[facts.class];
  return paragraphs(
    style.table([
      ['Class', 'Types', 'Items'],
      [classTitle(facts), count, independentItems ? 'independent' : 'correlated'],
    ]),
    caption(
      style,
      'markets',
      subadditive === 'unrefuted'
        ? 'A search found no complements, but could not rule them out, so no theorem is claimed.'
        : `${name}: ${meaning}.`,
    ),
    explainWitness(facts, digits, style),
    !independentItems &&
      'Independence of the items is not established, so the revenue theorem is not claimed.' +
        (dependence ? ` See line ${dependence.line}: ${style.text(dependence.reason)}` : ''),
  );
}

function strategyText(plays: Play[], digits: number, style: Markup): string {
  const likeliest = plays
    .slice(0, MOST_PLAYS)
    .map(play => `${setText(play.bundle)} ${format.percent(play.probability, digits)}`);
  return style.text(likeliest.join(', ')) + (plays.length > MOST_PLAYS ? ` and ${plays.length - MOST_PLAYS} more` : '');
}

export function explainGame(result: GameResult, digits: number, style: Markup): string {
  const number = (value: number): string => format.number(value, digits);
  const best = bestPoint(result);
  return paragraphs(
    style.table([
      ['q', 'g(q)', 'f(q)', 'f(q²)'],
      ...result.points.map(point => [
        format.capacity(point.q, digits),
        format.figure(gFigure(point), digits),
        number(point.f),
        number(point.fSquared),
      ]),
    ]),
    caption(style, 'the-game', `This is the buyer's game. All the items together are worth ${number(result.value)}.`),
    `At q = ${format.capacity(best.q, digits)} the buyer plays ${strategyText(best.lambda, digits, style)}.`,
    `The adversary plays ${strategyText(best.mu, digits, style)}.`,
    `These prices secure ${best.g === null ? 'the lower bound on ' : ''}g(q), whichever items are gone:`,
    style.table([['Item', 'Price'], ...result.items.map(item => [item, number(best.prices[item])])]),
    ...result.notes.map(style.text),
  );
}
