import { bestPoint, type GameResult, gFigure, type Play } from '../../api/records';
import type { BuyerFacts } from '../../market/market';
import { counted } from '../../numerics/counted';
import { CLASS_WORDS } from '../buyers';
import { format } from '../figures';
import { paragraphs } from '../names';
import { explainWitness } from './explain-witness';
import { type Markup, setText } from './markup';

const MOST_PLAYS = 4;

export function explainFacts(facts: BuyerFacts, digits: number, style: Markup): string {
  const [, name, meaning] = CLASS_WORDS[facts.class];
  const { dependence, types } = facts;
  return paragraphs(
    facts.subadditive === 'unrefuted'
      ? `${style.strong('Subadditivity not proved')}: a search found no complements, but could not rule them out. ` +
          'No theorem is claimed.'
      : `${style.strong(name)}: ${meaning}.` +
          (facts.subadditive === 'proved' ? ' This is proved for every valuation that it can draw.' : ''),
    explainWitness(facts, digits, style),
    types === null
      ? `${style.strong('Types')}: its valuations are continuous, or too many to count.`
      : `${style.strong((facts.typesIsBound ? 'Up to ' : '') + counted(types, 'type'))}: the number of valuations that it can draw.`,
    facts.independentItems
      ? `${style.strong('Independent items')}: each draw concerns one item, as the revenue theorem assumes.`
      : `${style.strong('Correlated items')}: independence is not established, so the revenue theorem is not claimed.` +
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
    `${style.strong('The game')}: the buyer draws a bundle and an adversary draws the items that are gone, ` +
      'each using any item with probability q at most. g(q) is the expected value that the buyer can be sure to keep, ' +
      `of ${number(result.value)} for everything. f(q) is its value with no adversary.`,
    style.table([
      ['q', 'g(q)', 'f(q)', 'f(q²)'],
      ...result.points.map(point => [
        format.capacity(point.q, digits),
        format.figure(gFigure(point), digits),
        number(point.f),
        number(point.fSquared),
      ]),
    ]),
    `At q = ${format.capacity(best.q, digits)} the buyer plays ${strategyText(best.lambda, digits, style)}.`,
    `The adversary plays ${strategyText(best.mu, digits, style)}.`,
    `These prices secure ${best.g === null ? 'the lower bound on ' : ''}g(q), whichever items are gone:`,
    style.table([['item', 'price'], ...result.items.map(item => [item, number(best.prices[item])])]),
    ...result.notes.map(style.text),
  );
}
