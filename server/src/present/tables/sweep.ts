import type { SweepResult } from '../../api/records';
import { exactly, type Figure } from '../../numerics/figure';
import { format } from '../figures';
import {
  isPromise,
  pointFault,
  type PointFigures,
  pointFigures,
  SHARE_TITLES,
  type ShareName,
  sharesAmong,
  sweptItems,
  sweptPricings,
} from '../sweep';
import { type Cell, type Column, EMPTY_CELL, figureCell, guaranteeCell, priceCell } from './table';
import { type Table, textCell } from './table';

const WHOLE = exactly(1);

/** An exact share has one digit more than elsewhere, since neighbouring rows differ little. */
export function shareCell(name: ShareName, share: Figure | undefined, digits: number): Cell {
  if (!share) return EMPTY_CELL;
  const kept = share.exact ? digits + 1 : digits;
  // A proved ceiling is the robust prices' guarantee, and is rounded as that is.
  return isPromise(name) || (name === 'ceiling' && share.exact && !share.bound)
    ? { ...guaranteeCell(share, digits), text: format.guaranteedShare(share, WHOLE, kept)! }
    : { datum: share, text: format.share(share, WHOLE, kept)! };
}

export function itemCell(
  { prices, pricesExact, priceErrors }: PointFigures,
  item: string | undefined,
  digits: number,
): Cell {
  if (!prices || item === undefined || !Object.hasOwn(prices, item)) return EMPTY_CELL;
  return priceCell(prices[item], digits, pricesExact, priceErrors?.[item]);
}

export interface SweepTableOptions {
  /** With more items than this, the prices are left out. */
  mostItems?: number;
  /** Adds a column that says why a point was passed over. */
  withFaults?: boolean;
}

/** A row for each point and pricing. A column with nothing in it is left out. */
export function sweepTable(result: SweepResult, digits: number, options: SweepTableOptions = {}): Table {
  const { mostItems = Infinity, withFaults = true } = options;
  const pricings = sweptPricings(result);
  const rows = result.points.flatMap(point =>
    (point.welfare ? pricings : [undefined]).map(pricing => ({ point, pricing, ...pointFigures(point, pricing) })),
  );
  type Row = (typeof rows)[number];
  const numbers = (title: string, cellOf: (row: Row) => Cell): [Column, Cell[]] => [
    { title, numeric: true },
    rows.map(cellOf),
  ];
  const words = (title: string, textOf: (row: Row) => string | undefined): [Column, Cell[]] => [
    { title },
    rows.map(textOf).map(text => (text === undefined ? EMPTY_CELL : textCell(text))),
  ];
  const items = sweptItems(result);
  const columns = [
    ...result.parameters.map(name =>
      numbers(name, ({ point }) => ({ text: point.set[name], datum: exactly(point.at[name]) })),
    ),
    words('Pricing', ({ pricing }) => (pricings.length > 1 ? pricing : undefined)),
    numbers('Optimum', ({ optimum }) => figureCell(optimum, digits)),
    ...sharesAmong(rows).map(name =>
      numbers(SHARE_TITLES[name], ({ shares }) => shareCell(name, shares[name], digits)),
    ),
    ...(items.length > mostItems ? [] : items).map(item =>
      numbers(`Price of ${item}`, row => itemCell(row, item, digits)),
    ),
    words('Problem', ({ point }) => (withFaults ? pointFault(point) : undefined)),
  ].filter(([, cells]) => cells.some(cell => cell !== EMPTY_CELL));
  return {
    id: 'sweep',
    title: 'Shares of the optimum',
    columns: columns.map(([column]) => column),
    rows: rows.map((_, row) => columns.map(([, cells]) => cells[row])),
  };
}
