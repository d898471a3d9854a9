import {
  bestPoint,
  type GameResult,
  gFigure,
  type MarketGameResult,
  type Theorem,
  type WelfareResult,
} from '../../api/records';
import { format } from '../figures';
import { holdsEstimate } from '../sentences';
import { gameTable, lemmaPricesTable, lotteriesTable, marketGameTable } from '../tables/game';
import { ladderTable } from '../tables/welfare';
import { type Finding, findingView } from './chart-view';
import type { Chart, Rungs } from './charts/chart';
import { INK } from './charts/ink';
import { withoutMargin } from './charts/text';
import { remarksOn } from './findings';
import { html } from './html';
import { aside, glossaryView, nameView, type PageContext, type Section, tableView } from './parts';
import { TERMS } from './terms';

function findingOf(chart: Chart<Rungs>): Finding {
  const [first, ...others] = chart.rungs;
  if (others.length === 0)
    return { sentences: first ? [`At q = ${first.label}, ${chart.name} is ${first.text}.`] : [] };
  const isZero = chart.rungs.every(
    ({ quantity, band }) => quantity.exact && !quantity.bound && !quantity.value && !band?.[1],
  );
  return isZero ? { sentences: [`${chart.name} is 0 at every capacity.`] } : { chart, sentences: [] };
}

/** f(q), with the certificate as the rise into the chosen rung. */
function ladderFinding(result: WelfareResult, { ladder, q: chosen, certificate }: Theorem, digits: number): Finding {
  const sorted = ladder.toSorted((a, b) => a.q - b.q);
  const [from, to] = [chosen ** 2, chosen].map(q => sorted.findIndex(rung => rung.q === q));
  return findingOf({
    kind: 'rungs',
    id: 'ladder',
    title: 'The ladder',
    name: 'f(q)',
    ink: INK.faint,
    rungs: sorted.map(({ q, f }) => ({
      label: format.capacity(q, digits),
      quantity: f,
      text: withoutMargin(format.figure(f, digits)),
    })),
    rise:
      from < 0 || to < 0 ? undefined : { from, to, lines: ['certificate', format.certificate(certificate, digits)] },
    remarks: remarksOn(
      result,
      sorted.map(({ f }) => f),
    ),
  });
}

/** g(q), against the range from f(q) − f(q²) to f(q) where that is known. */
function gameFinding(game: GameResult | MarketGameResult, digits: number): Finding {
  const isOwn = 'buyer' in game;
  const bands: Rungs['rungs'][number]['band'][] = isOwn
    ? game.points.map(({ f, fSquared }) => [Math.max(0, f - fSquared), f])
    : game.points.map(({ f, drop }) => (f && drop ? [Math.max(0, drop.value), f.value] : undefined));
  const rungs = game.points.map((point, at) => {
    const [{ q }, quantity] = [point, gFigure(point)];
    return { q, label: format.capacity(q, digits), quantity, text: format.figure(quantity, digits), band: bands[at] };
  });
  const range = isOwn ? 'from f(q) − f(q²) to f(q)' : 'from E f(q) − E f(q²) to E f(q)';
  return findingOf({
    kind: 'rungs',
    id: isOwn ? `game-${game.buyer}` : 'market-game',
    title: isOwn ? `The game of ${game.buyer}` : "The market's game",
    name: 'g(q)',
    ink: INK.guarantee,
    rungs: rungs.sort((a, b) => a.q - b.q),
    keys: [
      { text: 'g(q)', sample: 'line', pen: { ink: INK.guarantee, width: 1.5 } },
      { text: range + (holdsEstimate(game) ? ', estimated' : ''), sample: 'bar', ink: INK.benchmark },
    ],
  });
}

export function ladderSection(result: WelfareResult, theorem: Theorem, view: PageContext): Section {
  const { digits } = view;
  return {
    id: 'ladder',
    title: 'The ladder',
    body: [
      aside(
        `The log-log prices come from the rung q = ${format.capacity(theorem.q, digits)}, where f rises most from q² to q. `,
        'That rise is the certificate.',
      ),
      findingView(ladderFinding(result, theorem, digits), view),
      glossaryView([TERMS.capacity, TERMS.f, TERMS.ladder, TERMS.rung, TERMS.certificate]),
      tableView(ladderTable(theorem, digits), view, 'folded'),
    ],
  };
}

export function marketGameSection(game: MarketGameResult, view: PageContext): Section {
  const { digits } = view;
  return {
    id: 'market-game',
    title: "The market's game",
    body: [
      aside(
        'Each type of each buyer picks items, and an adversary takes items away. ',
        'The buyers together use any item with probability at most q, and so does the adversary. ',
        'g(q) is the welfare that the buyers can be sure to keep, and its prices earn that much in any order of arrival.',
      ),
      findingView(gameFinding(game, digits), view),
      tableView(marketGameTable(game, digits), view, 'folded'),
      tableView(lemmaPricesTable(game, digits), view, 'folded'),
      tableView(lotteriesTable(bestPoint(game), digits), view, 'folded'),
    ],
  };
}

export function gamesSection(games: GameResult[], view: PageContext): Section | undefined {
  if (games.length === 0) return undefined;
  const { digits } = view;
  return {
    id: 'game',
    title: 'The game',
    body: [
      aside(
        'A buyer picks items and an adversary takes items away, each using any item with probability at most q. ',
        'g(q) is the value that the buyer can be sure to keep.',
      ),
      games.map(
        game =>
          html`<div data-fold="${game.buyer}">
            <h3>
              ${nameView('buyer', game.buyer, view)}, who values all the items at ${format.number(game.value, digits)}
            </h3>
            ${findingView(gameFinding(game, digits), view)} ${tableView(gameTable(game, digits), view, 'folded')}
            ${tableView(lemmaPricesTable(game, digits), view, 'folded')}
          </div>`,
      ),
    ],
  };
}
