// A sweep as charts, for the panel, the report and the SVG file alike.

import type { SweepResult } from '../../../api/records';
import { ACCURACY } from '../../../numerics/figure';
import { getOrCompute } from '../../../numerics/memo';
import { format } from '../../figures';
import { listNames } from '../../names';
import { holdsEstimate } from '../../sentences';
import { pointFault, type PointFigures, pointFigures, SHARE_TITLES, type ShareName, sweptPricings } from '../../sweep';
import { sharesAmong, sweptItems } from '../../sweep';
import { itemCell, shareCell } from '../../tables/sweep';
import { type Cell, EMPTY_CELL, quantityOf } from '../../tables/table';
import type { Chart, Curve, Pen } from './chart';
import { INK } from './ink';
import type { Spot } from './points';

/** Charts that share a heading. */
export interface ChartGroup {
  heading: string;
  charts: Chart[];
}

/** From the top of a chart down, as the shares usually lie. */
const SHARE_PENS: [ShareName, Pen][] = [
  ['online', { ink: INK.benchmark, width: 6.5 }],
  ['welfare', { ink: INK.measured, width: 4 }],
  ['random', { ink: INK.rose, width: 3, dashes: '2 2' }],
  ['ceiling', { ink: INK.violet, width: 2.5, dashes: '9 4' }],
  ['guarantee', { ink: INK.guarantee, width: 1.5, dashes: '5 3' }],
  ['revenue', { ink: INK.money, width: 1.5 }],
  ['vcg', { ink: INK.brown, width: 1.25, dashes: '7 2 2 2' }],
  ['theorem', { ink: INK.faint, width: 1, dashes: '1.5 2.5' }],
];

const PRICE_INKS = [INK.money, INK.guarantee, INK.measured, INK.violet, INK.rose, INK.olive, INK.brown, INK.benchmark];

function shareCurves({ points }: SweepResult, pricing: string | undefined, digits: number): Curve[] {
  const figures = points.map(point => pointFigures(point, pricing));
  const shown = sharesAmong(figures);
  return SHARE_PENS.filter(([share]) => shown.includes(share)).map(([share, pen]) => ({
    name: SHARE_TITLES[share],
    pen,
    cells: figures.map(({ shares }) => shareCell(share, shares[share], digits)),
  }));
}

/** Items whose prices read the same wherever the later ones exist. Undefined if there are too many groups to draw. */
function alikeItems(figures: PointFigures[], items: string[], digits: number): Map<Cell[], string[]> | undefined {
  const groups = new Map<Cell[], string[]>();
  for (const item of items) {
    const cells = figures.map(each => itemCell(each, item, digits));
    const same = [...groups.keys()].find(other =>
      cells.every((cell, at) => cell === EMPTY_CELL || isSamePrice(cell, other[at])),
    );
    getOrCompute(groups, same ?? cells, () => []).push(item);
    if (groups.size > PRICE_INKS.length) return undefined;
  }
  return groups;
}

function isSamePrice(one: Cell, other: Cell): boolean {
  const [a, b] = [one, other].map(cell => quantityOf(cell)?.value ?? NaN);
  return one.text === other.text && Math.abs(a - b) <= ACCURACY * a;
}

const RANKS = [
  ['Highest price', 1],
  ['Median price', 0.5],
  ['Lowest price', 0],
] as const;

/** A curve for each item, or for items with the same prices. Of many, the highest, the median and the lowest. */
function priceCurves(result: SweepResult, pricing: string, digits: number): Curve[] {
  const figures = result.points.map(point => pointFigures(point, pricing));
  const ranked = (): { name: string; cells: Cell[] }[] => {
    const orders = figures.map(({ prices = {} }) => Object.keys(prices).sort((a, b) => prices[a] - prices[b]));
    return RANKS.map(([name, rank]) => ({
      name,
      cells: orders.map((order, at) => itemCell(figures[at], order[Math.floor(rank * (order.length - 1))], digits)),
    }));
  };
  const groups = alikeItems(figures, sweptItems(result), digits);
  const curves = groups ? [...groups].map(([cells, names]) => ({ name: listNames(names, 2), cells })) : ranked();
  return curves.map((curve, at) => {
    const width = 1.5 + Math.min(1.25, 3 / curves.length) * (curves.length - 1 - at);
    return { ...curve, pen: { ink: PRICE_INKS[at], width, dashes: at % 2 === 1 ? '7 3' : undefined } };
  });
}

/** The key to the estimates, if the charts have any. */
export function keyToEstimates({ points, axes }: SweepResult, source = 'Tooltips give'): string[] {
  const sampled = points.find(point => holdsEstimate(pointFigures(point)));
  const record = sampled?.welfare ?? sampled?.revenue;
  if (!record) return [];
  const level = format.level(record.confidence);
  const marks = axes.length === 1 ? `Whiskers and bands are ${level} intervals.` : `${source} ${level} intervals.`;
  return [`Some figures come from sampling. ${marks} A sampled guarantee is the low end of its interval.`];
}

/** What a saved chart must say of itself. Paper has no tooltips, so a heat map's intervals are left to the table. */
export function sweepRemarks(result: SweepResult): string[] {
  return [
    ...(result.points.length < result.planned ? ['This sweep is unfinished.'] : []),
    ...keyToEstimates(result, "The sweep's table gives"),
    ...result.notes,
  ];
}

/** One parameter gives curves of the shares and of the prices. Two give a heat map of each share. */
export function sweepCharts(result: SweepResult, digits: number): ChartGroup[] {
  const { parameters, axes, points } = result;
  const spots = points.map((point): Spot => ({ at: point.at, set: point.set, reason: pointFault(point) }));
  const [pricings, remarks] = [sweptPricings(result), sweepRemarks(result)];
  const about = (heading: string, ...words: (string | number)[]): Pick<Chart, 'id' | 'title' | 'remarks'> => ({
    id: ['sweep', ...parameters, ...words].join('-'),
    title: `${heading}, against ${parameters.join(' and ')}`,
    remarks,
  });
  return (pricings.length > 0 ? pricings : [undefined]).flatMap((pricing, index): ChartGroup[] => {
    const curves = shareCurves(result, pricing, digits);
    const number = pricings.length > 1 ? [index + 1] : [];
    const atPrices = pricing === undefined ? '' : `, with the ${pricing} prices`;
    const shares = `Shares of the optimum${atPrices}`;
    if (axes.length === 2) {
      const maps = curves.length > 0 ? curves : [{ name: SHARE_TITLES.welfare, cells: spots.map(() => EMPTY_CELL) }];
      const charts = maps.map(({ name, cells }): Chart => {
        const title = name.endsWith(' over Rev') ? name : `${name} over the optimum${atPrices}`;
        return { kind: 'heat map', ...about(title, name.toLowerCase(), ...number), name, cells, axes, spots };
      });
      return [{ heading: shares, charts }];
    }
    const group = (heading: string, unit: 'share' | 'price', drawn: Curve[]): ChartGroup => ({
      heading,
      charts: [{ kind: 'curves', ...about(heading, `${unit}s`, ...number), axis: axes[0], spots, curves: drawn, unit }],
    });
    return [
      group(shares, 'share', curves),
      pricing === undefined
        ? group('Prices', 'price', [])
        : group(`The ${pricing} prices`, 'price', priceCurves(result, pricing, digits)),
    ];
  });
}
