import type { Pricing, WelfareResult } from '../../api/records';
import { format, inBrackets } from '../figures';
import { isSameNumber } from '../item-groups';
import { leadingPricing, sortedPricings } from '../pricings';
import { floorReason, worstCaseReason } from '../reasons';
import { chainOf, chainTable, type Link } from '../tables/guarantees';
import { quantityOf } from '../tables/table';
import * as tables from '../tables/welfare';
import { type Finding, findingView } from './chart-view';
import type { Bar, Chart, Key } from './charts/chart';
import { INK } from './charts/ink';
import { barOf, commonText, gathered, isSameBar, remarksOn, trackKey } from './findings';
import { html } from './html';
import { aside, glossaryView, type PageContext, type Section, tableView } from './parts';
import { pricingTerms, TERMS } from './terms';

const ROLES: Key[] = [
  { text: 'proved', sample: 'bar', ink: INK.guarantee },
  { text: 'measured', sample: 'bar', ink: INK.measured },
  { text: 'best possible', sample: 'bar', ink: INK.benchmark },
];

function chainFinding(result: WelfareResult, { name }: Pricing, chain: Link[]): Finding {
  const bars = chain.map(({ role, figure, cell, share }): Bar => ({
    quantity: quantityOf(cell) ?? figure,
    text: cell.text + inBrackets(share),
    ink: INK[role],
  }));
  const common = commonText(bars);
  if (common !== undefined) return { sentences: [`Every one of these figures is ${common}.`] };
  const chart: Chart = {
    kind: 'bars',
    id: 'guarantees',
    title: `Welfare at the ${name} prices`,
    rows: chain.map(({ label }) => ({ label })),
    panels: [{ bars }],
    track: result.optimum,
    keys: ROLES,
    remarks: [
      'Shares are of the optimum.',
      ...remarksOn(
        result,
        bars.map(bar => bar.quantity),
      ),
    ],
  };
  return { chart, sentences: [] };
}

export function guaranteesSection(result: WelfareResult, view: PageContext): Section | undefined {
  const pricing = leadingPricing(result);
  if (!pricing) return undefined;
  const chain = chainOf(result, pricing, view.digits);
  const reasons = [floorReason(result, pricing, view.digits), worstCaseReason(result, pricing)].filter(Boolean);
  return {
    id: 'guarantees',
    title: 'Guarantees',
    body: [
      aside(`Expected welfare at the ${pricing.name} prices, from what can be proved to what no one could beat.`),
      findingView(chainFinding(result, pricing, chain), view),
      reasons.length > 0 && html`<p>${reasons.join(' ')}</p>`,
      glossaryView(chain.map(({ label, meaning }) => [label, meaning])),
      tableView(chainTable(chain), view, 'folded'),
    ],
  };
}

/** More pricings than this are left to the table. */
const MOST_PRICINGS = 16;

/** The columns of the table of pricings. */
const COMPARED = [
  { heading: 'Guarantee', ink: INK.guarantee, claim: 'guarantees at least' },
  { heading: 'Welfare', ink: INK.measured, claim: 'earns welfare' },
  { heading: 'Revenue', ink: INK.money, claim: 'earns revenue' },
];

const LIST = new Intl.ListFormat('en-GB');

function samePrices({ items }: WelfareResult, pricings: Pricing[]): string[] {
  return gathered(pricings, (one, other) => items.every(item => isSameNumber(one.prices[item], other.prices[item])))
    .filter(alike => alike.length > 1)
    .map(alike => `The ${LIST.format(alike.map(({ name }) => name))} prices are the same.`);
}

/** A panel for each figure in which the pricings differ, and a sentence for each in which they do not. */
function pricingsFinding(result: WelfareResult, digits: number): Finding {
  const { all } = sortedPricings(result);
  if (all.length === 1) return { sentences: [] };
  const pricings = tables
    .pricingsTable(result, digits)
    .rows.map(([{ text: name }, ...cells]) => ({ name, bars: cells.map((cell, at) => barOf(cell, COMPARED[at].ink)) }));
  const rows = gathered(pricings.slice(0, MOST_PRICINGS), (one, other) =>
    one.bars.every((bar, at) => isSameBar(bar, other.bars[at])),
  );
  const columns = COMPARED.map((column, at) => ({
    ...column,
    bars: rows.map(([first]) => first.bars[at]),
    common: commonText(pricings.map(({ bars }) => bars[at])),
  }));
  const shared = [
    ...columns.flatMap(({ claim, common }) => (common === undefined ? [] : `Every pricing ${claim} ${common}.`)),
    ...(all.length > MOST_PRICINGS ? [`Only the first ${MOST_PRICINGS} pricings are drawn.`] : []),
  ];
  const sentences = [...shared, ...samePrices(result, all.slice(0, MOST_PRICINGS))];
  const panels = columns.filter(({ common, bars }) => common === undefined && bars.some(Boolean));
  if (panels.length === 0) return { sentences };
  const quantities = pricings.flatMap(({ bars }) => bars.map(bar => bar?.quantity));
  const chart: Chart = {
    kind: 'bars',
    id: 'pricings',
    title: 'Pricings compared',
    rows: rows.map(alike => ({ label: alike.map(({ name }) => name).join(', ') })),
    panels,
    track: result.optimum,
    keys: [trackKey('optimum', result.optimum, digits)],
    remarks: [...shared, ...remarksOn(result, [result.optimum, ...quantities])],
  };
  return { chart, sentences };
}

export function pricingsSection(result: WelfareResult, view: PageContext): Section {
  const { digits } = view;
  return {
    id: 'pricings',
    title: 'Pricings compared',
    body: [
      aside(
        'A pricing is a price for each item, the same for every buyer. ',
        `Shares are of the optimum, ${format.figure(result.optimum, digits)}.`,
      ),
      findingView(pricingsFinding(result, digits), view),
      glossaryView([...pricingTerms(result, sortedPricings(result).all), TERMS.guarantee, TERMS.revenue]),
      tableView(tables.pricingsTable(result, digits), view),
      tableView(tables.otherOrdersTable(result, digits), view, 'folded'),
      tableView(tables.ordersTable(result), view, 'folded'),
      tableView(tables.witnessTable(result, digits), view, 'folded'),
      tableView(tables.utilitiesTable(result, digits), view, 'folded'),
    ],
  };
}
