import { bestPoint, type GameResult, type MarketGameResult, type Theorem } from '../../api/records';
import { format } from '../figures';
import { holdsEstimate } from '../sentences';
import { gameTable, lemmaPricesTable, lotteriesTable, marketGameTable } from '../tables/game';
import { ladderTable } from '../tables/welfare';
import { gameChart, ladderChart } from './charts/ladder';
import { html } from './html';
import { aside, nameView, type PageContext, pictureView, type Section, tableView } from './parts';

export function ladderSection(theorem: Theorem, view: PageContext): Section {
  const { digits } = view;
  return {
    id: 'ladder',
    title: 'The ladder',
    body: [
      aside(
        'f(q) is the best fractional welfare when each item is sold with probability at most q. ',
        `The log-log prices use q = ${format.capacity(theorem.q, digits)}, where f rises most from q² to q. `,
        'That rise is the certificate.',
      ),
      pictureView(ladderChart(theorem, format.certificate(theorem.certificate, digits), digits)),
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
      pictureView(gameChart(game, digits), [
        ['guarantee', 'g(q)'],
        ['benchmark', `from E f(q) − E f(q²) to E f(q)${holdsEstimate(game) ? ', estimated' : ''}`],
      ]),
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
      games.map(game => [
        html`<h3>
          ${nameView('buyer', game.buyer, view)}, who values all the items at ${format.number(game.value, digits)}
        </h3>`,
        pictureView(gameChart(game, digits), [
          ['guarantee', 'g(q)'],
          ['benchmark', 'from f(q) − f(q²) to f(q)'],
        ]),
        tableView(gameTable(game, digits), view, 'folded'),
        tableView(lemmaPricesTable(game, digits), view, 'folded'),
      ]),
    ],
  };
}
