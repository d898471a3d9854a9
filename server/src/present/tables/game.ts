import { type GameResult, gFigure, type MarketGamePoint, type MarketGameResult, type Play } from '../../api/records';
import type { ByItem } from '../../market/market';
import { exactly } from '../../numerics/figure';
import { format } from '../figures';
import {
  type Cell,
  figureCell,
  type NamedColumn,
  namesCell,
  numberCell,
  numeric,
  type Table,
  tableByName,
  textCell,
} from './table';
import { capacityCell } from './welfare';

export function gameTable({ points, value, buyer }: GameResult, digits: number): Table {
  return {
    id: 'game',
    title: `The game of ${buyer}`,
    columns: numeric('q', 'f(q) − f(q²)', 'g(q)', 'f(q)', 'f(q²)'),
    rows: points.map(point => [
      capacityCell(point.q, digits),
      numberCell(Math.max(0, point.f - point.fSquared), digits),
      figureCell(gFigure(point), digits, exactly(value)),
      numberCell(point.f, digits),
      numberCell(point.fSquared, digits),
    ]),
  };
}

export function marketGameTable({ points }: MarketGameResult, digits: number): Table {
  return {
    id: 'market-game',
    title: "The market's game",
    columns: numeric('q', 'E f(q) − E f(q²)', 'g(q)', 'E f(q)', 'E f(q²)'),
    rows: points.map(point => [
      capacityCell(point.q, digits),
      ...[point.drop, gFigure(point), point.f, point.fSquared].map(figure => figureCell(figure, digits)),
    ]),
  };
}

export function itemColumn(title: string, values: ByItem, digits: number): NamedColumn {
  return [title, item => numberCell(values[item], digits)];
}

export function lemmaPricesTable(result: GameResult | MarketGameResult, digits: number): Table {
  const { items, points } = result;
  const columns = points.map(({ q, prices }) => itemColumn(`q = ${format.capacity(q, digits)}`, prices, digits));
  return 'buyer' in result
    ? tableByName('game-prices', 'Prices of Lemma 3.1', 'item', items, columns)
    : tableByName('market-game-prices', 'Prices of Lemma 3.3', 'item', items, columns);
}

function chanceCell(probability: number, digits: number): Cell {
  return { text: format.percent(probability, digits), datum: exactly(probability) };
}

/** A row for each bundle that a type goes for. The rest of the time it goes for nothing. */
export function lotteriesTable({ q, lotteries }: MarketGamePoint, digits: number): Table {
  return {
    id: 'market-game-lotteries',
    title: `Lotteries at q = ${format.capacity(q, digits)}`,
    columns: [{ title: 'Buyers' }, ...numeric('Type', 'Its chance', 'v(all)', 'λ'), { title: 'Goes for' }],
    rows: lotteries.flatMap(({ buyers, types }) => {
      const who = namesCell('buyer', buyers);
      return types.flatMap(type =>
        type.lambda
          .filter(({ bundle }) => bundle.length > 0)
          .map(({ bundle, probability }) => [
            who,
            textCell(String(type.index)),
            chanceCell(type.probability, digits),
            numberCell(type.value, digits),
            chanceCell(probability, digits),
            namesCell('item', bundle),
          ]),
      );
    }),
  };
}

export function strategyTable(title: string, plays: Play[], digits: number): Table {
  return {
    id: 'strategy',
    title,
    columns: [...numeric('Chance'), { title }],
    rows: plays.map(({ bundle, probability }) => [chanceCell(probability, digits), namesCell('item', bundle)]),
  };
}
