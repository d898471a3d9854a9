import type { WelfareResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import { format, inBrackets } from '../figures';
import { leadingPricing, sortedPricings } from '../pricings';
import { floorReason, worstCaseReason } from '../reasons';
import { chainOf, chainTable } from '../tables/guarantees';
import { figureCell, quantityOf } from '../tables/table';
import * as tables from '../tables/welfare';
import { type Bar, barChart } from './charts/bars';
import { itemChart, MOST_SERIES } from './charts/items';
import { INK } from './charts/plot';
import { saleChart } from './charts/sale';
import { html } from './html';
import { aside, glossaryView, type PageContext, pictureView, type Section, tableView } from './parts';

export function guaranteesSection(result: WelfareResult, view: PageContext): Section | undefined {
  const pricing = leadingPricing(result);
  if (!pricing) return undefined;
  const chain = chainOf(result, pricing, view.digits);
  const reasons = [floorReason(result, pricing, view.digits), worstCaseReason(result, pricing)].filter(Boolean);
  const bars = chain.map(({ label, role, figure, cell, share }): Bar => ({
    label,
    quantity: quantityOf(cell) ?? figure,
    text: cell.text + inBrackets(share),
    ink: INK[role],
  }));
  return {
    id: 'guarantees',
    title: 'Guarantees',
    body: [
      aside(`Expected welfare at the ${pricing.name} prices, from what can be proved to what no one could beat.`),
      pictureView(barChart('The guarantees, the measured welfare and the optimum', bars, result.optimum), [
        ['guarantee', 'proved'],
        ['measured', 'measured'],
        ['benchmark', 'best possible'],
      ]),
      reasons.length > 0 && html`<p>${reasons.join(' ')}</p>`,
      glossaryView(chain.map(({ label, meaning }) => [label, meaning])),
      tableView(chainTable(chain), view, 'folded'),
    ],
  };
}

export function pricingsSection(result: WelfareResult, view: PageContext): Section {
  const { optimum } = result;
  const { all } = sortedPricings(result);
  const bars = all.slice(0, 2 * MOST_SERIES).map((pricing): Bar => {
    const { name: label, welfare: quantity } = pricing;
    const floor = pricing.guarantee?.value;
    return { label, quantity, floor, text: figureCell(quantity, view.digits, optimum).text, ink: INK.measured };
  });
  const witnesses = tables.witnessTable(result, view.digits);
  const guaranteed = bars.some(bar => bar.floor);
  return {
    id: 'pricings',
    title: 'Pricings compared',
    body: [
      aside(
        `Shares are of the optimum, ${format.figure(optimum, view.digits)}. `,
        'A guarantee holds in any order of arrival, however ties are broken.',
      ),
      bars.length > 1 &&
        pictureView(
          barChart('The welfare of each pricing', bars, optimum),
          guaranteed
            ? [
                ['guarantee', 'guaranteed'],
                ['measured', 'welfare in the order declared'],
              ]
            : [],
        ),
      tableView(tables.pricingsTable(result, view.digits), view),
      tableView(tables.otherOrdersTable(result, view.digits), view, 'folded'),
      tableView(tables.ordersTable(result), view, 'folded'),
      witnesses.rows.length > 0 && tableView(witnesses, view, 'folded'),
      tableView(tables.utilitiesTable(result, view.digits), view, 'folded'),
    ],
  };
}

export function pricesSection(result: WelfareResult, view: PageContext): Section {
  const [prices, sold] = [tables.pricesTable(result, view.digits), tables.soldTable(result, view.digits)];
  return {
    id: 'prices',
    title: 'Prices',
    body: [
      result.pricings.length > MOST_SERIES &&
        aside(`The charts show the first ${MOST_SERIES} pricings, and the tables all.`),
      pictureView(itemChart('The price of each item under each pricing', prices, { ink: INK.money })),
      tableView(prices, view, 'folded'),
      html`<h3>Chance of being sold</h3>`,
      pictureView(itemChart("Each item's chance of being sold", sold, { ink: INK.measured, chances: true })),
      tableView(sold, view, 'folded'),
    ],
  };
}

export function saleSection(result: WelfareResult, view: PageContext): Section | undefined {
  const { pricing, steps } = result.exampleSale;
  if (steps.length === 0) return undefined;
  const total = (part: 'value' | 'payment'): string =>
    format.number(
      steps.reduce((sum, step) => sum + step[part], 0),
      view.digits,
    );
  const sold = steps.reduce((count, step) => count + step.bought.length, 0);
  const drawn = steps.length < result.buyers.length ? `the first ${counted(steps.length, 'buyer')}` : 'the buyers';
  return {
    id: 'sale',
    title: 'One sale',
    body: [
      aside(
        `One random draw of ${drawn}, at the ${pricing} prices. It sells ${sold} of `,
        `${counted(result.items.length, 'item')}, for welfare ${total('value')} and revenue ${total('payment')}.`,
      ),
      pictureView(saleChart(result.items, steps), [
        ['track', 'on offer'],
        ['measured', 'bought'],
      ]),
      steps.length > tables.TOLD_STEPS && aside(`The table follows the first ${tables.TOLD_STEPS} buyers.`),
      tableView(tables.saleTable(result, view.digits), view),
    ],
  };
}
