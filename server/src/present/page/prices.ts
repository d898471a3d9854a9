// The section on each item's price and its chance of being sold.

import type { Pricing, WelfareResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import type { ReportData } from '../data';
import { format } from '../figures';
import { itemGroups, splitBy } from '../item-groups';
import { listNames } from '../names';
import { sortedPricings } from '../pricings';
import { priceCell } from '../tables/table';
import { pricesTable, soldTable } from '../tables/welfare';
import { type Finding, findingView } from './chart-view';
import type { Bar, Bars, Chart, Row } from './charts/chart';
import { INK } from './charts/ink';
import { withoutMargin } from './charts/text';
import { barOf, commonText, gathered, isSameBar, remarksOn } from './findings';
import { html } from './html';
import { aside, type PageContext, type Section, tableView } from './parts';

/** More pricings than this are left to the tables. */
const MOST_PRICINGS = 8;
/** Up to this many rows, each bar has its own name and number. */
const NAMED_ROWS = 16;
/** A strip has no room for more, and TeX no memory. */
const MOST_ROWS = 1024;

/** One figure for each item and pricing. */
interface Subject extends Pick<Chart<Bars>, 'id' | 'title' | 'unit'> {
  /** The items of each row. */
  groups: string[][];
  barOf(pricing: Pricing, items: string[]): Bar | undefined;
  /** The sentence for a figure that is the same throughout. */
  tell(items: string, figure: string): string;
}

/** Chances that are closer together than this would be drawn as equal bars. */
const LEAST_SPREAD = 0.005;

function narrowRange(all: (Bar | undefined)[]): string | undefined {
  const bars = all.filter(bar => bar !== undefined).sort((a, b) => a.quantity.value - b.quantity.value);
  const [least, most] = [bars[0], bars[bars.length - 1]];
  if (bars.some(bar => bar.span) || most.quantity.value - least.quantity.value >= LEAST_SPREAD) return undefined;
  // Estimates may lie between two ends that are exact.
  const mark = least.quantity.exact && most.quantity.exact && bars.some(bar => !bar.quantity.exact) ? '≈ ' : '';
  return `from ${mark}${least.text} to ${mark}${most.text}`;
}

function findingOf(result: WelfareResult, { groups, barOf, tell, ...about }: Subject): Finding {
  const pricings = sortedPricings(result).all.slice(0, MOST_PRICINGS);
  const columns = pricings.map(pricing => ({ name: pricing.name, bars: groups.map(items => barOf(pricing, items)) }));
  const all = columns.flatMap(({ bars }) => bars);
  const common = commonText(all) ?? (about.unit === 'chance' ? narrowRange(all) : undefined);
  const pooled = all.some(bar => bar?.span) ? [POOLED] : [];
  const whole = result.items.length === 1 ? result.items[0] : 'each item';
  if (common !== undefined) {
    const under = pricings.length === 1 ? `the ${pricings[0].name} prices` : 'every pricing';
    if (pooled.length > 0) return { sentences: [`Under ${under}, the items' chances have ${common}.`, ...pooled] };
    return { sentences: [`Under ${under}, ${tell(whole, common)}.`] };
  }
  if (groups.length > MOST_ROWS)
    return {
      sentences: [`${counted(groups.length, 'item')} differ, which is too many to draw. The table has them all.`],
    };

  const panels = gathered(columns, (one, other) => one.bars.every((bar, row) => isSameBar(bar, other.bars[row]))).map(
    alike => ({ heading: alike.map(({ name }) => name).join(', '), bars: alike[0].bars }),
  );
  const rows = groups.map((items): Row => ({ label: listNames(items, 2), link: { kind: 'item', name: items[0] } }));
  const remarks = [
    ...pooled,
    ...remarksOn(
      result,
      all.map(bar => bar?.quantity),
    ),
  ];
  const kind = rows.length > NAMED_ROWS ? 'strips' : 'bars';
  if (rows.length > 1) return { chart: { ...about, kind, rows, panels, remarks }, sentences: pooled };

  // With one kind of item, it is the pricings that are compared.
  const heading = groups[0].length > 1 && pooled.length === 0 ? `Each of ${rows[0].label}` : rows[0].label;
  const turned = {
    rows: panels.map(({ heading: label }) => ({ label })),
    panels: [{ heading, bars: panels.map(({ bars }) => bars[0]) }],
  };
  return { chart: { ...about, kind, ...turned, remarks }, sentences: pooled };
}

const POOLED =
  'Identical items at one price differ only by how ties are broken, or by sampling. ' +
  'A mean is taken over such items, with the lowest and the highest in brackets.';

/** One chance, or else the mean of several. The interval of a mean of estimates is not known. */
function chanceBar({ sold }: Pricing, items: string[], digits: number): Bar {
  const bars = items
    .map(item => ({ quantity: sold[item], text: withoutMargin(format.chance(sold[item], digits)), ink: INK.measured }))
    .sort((a, b) => a.quantity.value - b.quantity.value);
  const [least, most] = [bars[0], bars[bars.length - 1]];
  if (bars.every(bar => isSameBar(bar, least))) return least;
  const value = bars.reduce((sum, { quantity }) => sum + quantity.value, 0) / bars.length;
  const exact = bars.every(({ quantity }) => quantity.exact);
  return {
    quantity: { value, exact },
    text: `mean ${exact ? '' : '≈ '}${format.percent(value, digits)} (${least.text} to ${most.text})`,
    ink: INK.measured,
    span: [least.quantity.value, most.quantity.value],
  };
}

export function pricesSection(data: ReportData, result: WelfareResult, view: PageContext): Section {
  const { digits } = view;
  const { items } = result;
  const { all } = sortedPricings(result);
  const charted = all.slice(0, MOST_PRICINGS);
  const named = (groups: number[][]): string[][] => groups.map(group => group.map(item => items[item]));
  const groups = itemGroups(data, charted);
  const prices = findingOf(result, {
    id: 'prices',
    title: 'Prices',
    groups: named(groups),
    barOf: ({ prices, pricesExact, priceErrors }, [item]) =>
      barOf(priceCell(prices[item], digits, pricesExact, priceErrors?.[item]), INK.money),
    tell: (which, price) => `${which} costs ${price}`,
  });

  // Chances that differ are pooled only if there are too many to name, and pooling leaves few enough.
  const apart = splitBy(
    groups,
    charted.map(
      ({ sold }) =>
        (item: number) =>
          sold[items[item]].value,
    ),
  );
  const chances = findingOf(result, {
    id: 'chance-sold',
    title: 'Chance of being sold',
    unit: 'chance',
    groups: named(apart.length > NAMED_ROWS && groups.length <= NAMED_ROWS ? groups : apart),
    barOf: (pricing, group) => chanceBar(pricing, group, digits),
    tell: (which, chance) => `the chance that ${which} is sold is ${chance}`,
  });
  return {
    id: 'prices',
    title: 'Prices',
    body: [
      all.length > MOST_PRICINGS &&
        aside(`This section shows the first ${MOST_PRICINGS} pricings, and its tables all.`),
      findingView(prices, view),
      tableView(pricesTable(result, digits), view, 'folded'),
      html`<h3>Chance of being sold</h3>`,
      findingView(chances, view),
      tableView(soldTable(result, digits), view, 'folded'),
    ],
  };
}
