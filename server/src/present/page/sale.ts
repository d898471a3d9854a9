// The section that follows one draw of the buyers.

import type { WelfareResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import { exactly } from '../../numerics/figure';
import { format } from '../figures';
import { saleTable, TOLD_STEPS } from '../tables/welfare';
import { chartView } from './chart-view';
import type { Chart } from './charts/chart';
import { INK } from './charts/ink';
import { spaced } from './charts/ticks';
import { remarksOn } from './findings';
import { aside, type PageContext, type Section, tableView } from './parts';

/** Past either, a grid of items and buyers cannot be read, and the chart counts the items that are left. */
const MOST_CELLS = { items: 16, buyers: 20 };
const MOST_TURNS = 256;
const MOST_UNFOLDED = 12;

function saleChart(result: WelfareResult): Chart {
  const { items, exampleSale } = result;
  const { pricing, steps } = exampleSale;
  const remarks = [`One random draw of the buyers, at the ${pricing} prices.`, ...remarksOn(result, [])];
  const about = { id: 'sale', title: 'One sale', remarks };
  if (items.length > MOST_CELLS.items || steps.length > MOST_CELLS.buyers) {
    const shown = spaced(steps.length, MOST_TURNS, 1).map(turn => steps[turn]);
    const bars = shown.map(({ available: { length } }) => ({
      quantity: exactly(length),
      text: String(length),
      ink: INK.benchmark,
    }));
    const rows = shown.map(({ buyer: name }) => ({ label: name, link: { kind: 'buyer' as const, name } }));
    return { ...about, kind: 'strips', rows, panels: [{ heading: 'Items left on arrival', bars }] };
  }
  const takenAt = new Map(steps.flatMap((step, turn) => step.bought.map((item): [string, number] => [item, turn])));
  return {
    ...about,
    kind: 'sale',
    items,
    buyers: steps.map(({ buyer }) => buyer),
    turns: items.map(item => takenAt.get(item) ?? steps.length),
    keys: [
      { text: 'on offer', sample: 'bar', ink: INK.track },
      { text: 'bought', sample: 'bar', ink: INK.measured },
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
  const isTelling = sold > 0 && steps.length > 1 && result.items.length > 1;
  return {
    id: 'sale',
    title: 'One sale',
    body: [
      aside(
        `One random draw of ${drawn}, at the ${pricing} prices. It sells ${sold} of `,
        `${counted(result.items.length, 'item')}, for welfare ${total('value')} and revenue ${total('payment')}.`,
      ),
      isTelling && chartView(saleChart(result), view),
      steps.length > TOLD_STEPS && aside(`The table follows the first ${TOLD_STEPS} buyers.`),
      tableView(saleTable(result, view.digits), view, steps.length > MOST_UNFOLDED ? 'folded' : undefined),
    ],
  };
}
