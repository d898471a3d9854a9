import { Failure } from '../../numerics/failure';
import { memoise, memoiseWithin } from '../../numerics/memo';
import type { Terms } from '../../numerics/program';
import { bundleToMask, forEachShared, intersection, totalOver, without } from '../bundle';
import type { Bundle } from '../expression';
import { heaviest, unsure } from '../tail';
import { holdersOf } from './clause';
import { CoverCosts } from './cover-costs';
import type { Encoder } from './encoder';
import { areSingletons, type ValuationKind } from './kind';
import { MILP_STEPS, oracleWork } from './oracle-work';
import { SetCoverSearch } from './set-cover-search';
import { byComponent } from './sum';
import { tableOf, topValue } from './tables';
import type { Clause, ClauseSource, Valuation } from './valuation';
import { encodeTable } from './xor';

const TABULATED = 16;
/** Up to here a variable per bundle is quicker than adding rows one solve at a time. */
const ENCODED_WHOLE = 10;
const MOST_STEPS = 20_000_000;
/** Up to this many items in a bundle, dynamic programming finds its cover sooner than branch and bound. */
const MOST_MEMOISED = 24;
/** A demand query goes to the MILP after this many nodes, which take a few seconds. */
const MOST_NODES = 2e6;
const NODE_STEPS = 300;

const coverCostsOf = memoiseWithin(
  96e6,
  (covers: CoverCosts) => covers.sets.byteLength + covers.totals.byteLength,
  ({ items, rows, costs }: SetCover) => new CoverCosts(items, rows, costs),
);

const rowsByItem = memoise(holdersOf);

export class SetCover implements Valuation {
  constructor(
    readonly items: Bundle,
    readonly rows: readonly Bundle[],
    readonly costs: readonly number[],
  ) {}

  value(bundle: Bundle): number {
    if (this.items.length <= TABULATED) return tableOf(this)[bundleToMask(bundle, this.items)];
    const own = intersection(bundle, this.items);
    if (own.length === 0) return 0;
    if (own.length > MOST_MEMOISED) return totalOver(this.cheapestCover(own), this.costs);
    const covers = coverCostsOf(this);
    const set = new Int32Array(covers.words);
    forEachShared(own, this.items, position => (set[position >> 5] |= 1 << position));
    return covers.totals[covers.slotOf(set)];
  }

  searchBundle(prices: Float64Array): Bundle | undefined {
    const search = new SetCoverSearch(coverCostsOf(this), this.items, prices, topValue(this), MOST_NODES);
    const bundle = search.bestBundle();
    oracleWork.charge(Math.min(MILP_STEPS, NODE_STEPS * search.nodes));
    return bundle;
  }

  tabulate(): Float64Array {
    const masks = this.rows.map(row => bundleToMask(row, this.items));
    const table = new Float64Array(1 << this.items.length).fill(Infinity, 1);
    // Some row covers a bundle's last item, and leaves a bundle of earlier items.
    for (let half = 1; half < table.length; half <<= 1) {
      masks.forEach((row, at) => {
        const cost = this.costs[at];
        if (!(row & half)) return;
        for (let mask = 0; mask < half; mask++) {
          const total = cost + table[mask & ~row];
          if (total < table[half + mask]) table[half + mask] = total;
        }
      });
    }
    return table;
  }

  /** Values that add up to no more than its cost within each row undercut every cover, by LP duality. */
  clauses(): ClauseSource {
    const rowsAt = rowsByItem(this.rows);
    const start = (): Clause => {
      const slack = this.costs.slice();
      const offer = (item: number): number =>
        rowsAt[item].reduce((least, row) => Math.min(least, slack[row]), Infinity);
      return {
        offer,
        add(item) {
          const amount = offer(item);
          for (const row of rowsAt[item]) slack[row] -= amount;
        },
      };
    };
    return { items: this.items, start };
  }

  /** A cheapest cover is a minimum, which no MILP states directly: each cover met becomes an upper bound. */
  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    if (this.items.length <= ENCODED_WHOLE) return encodeTable(this, encoder, holds);
    const { program, unit } = encoder;
    const held = new Map(this.items.map(item => [item, encoder.whole(holds(item))]));
    const variablesOf = (bundle: Bundle): number[] => bundle.map(item => held.get(item) as number);
    const value = program.variable();
    const boundFrom = (bundle: Bundle): Terms => {
      let uncovered: Bundle = this.items;
      const terms = this.cheapestCover(bundle).map((row): Terms[number] => {
        const needed = program.variable({ upper: 1 });
        encoder.within(needed, variablesOf(intersection(uncovered, this.rows[row])));
        uncovered = without(uncovered, this.rows[row]);
        return [needed, encoder.worth(this.costs[row])];
      });
      const alone = uncovered.map(item => this.value([item]));
      return [...terms, ...encoder.weighted(uncovered, alone, holds), [value, -1]];
    };
    program.atLeast(boundFrom([]), 0);
    program.atLeast(boundFrom(this.items), 0);
    // A bundle is bounded once: any excess after that is the solver's tolerance, and another row would not remove it.
    const bounded = new Set<string>();
    encoder.refiners.push(values => {
      const bundle = this.items.filter(item => values[held.get(item) as number] > 0.5);
      if (values[value] <= this.value(bundle) / unit + 1e-11 || bounded.has(bundle.join())) return false;
      bounded.add(bundle.join());
      program.atLeast(boundFrom(bundle), 0);
      return true;
    });
    return [[value, 1]];
  }

  /** Branch and bound on the item with the fewest rows. The bound spreads each row's cost over what it covers. */
  private cheapestCover(bundle: Bundle): number[] {
    let best = { cost: Infinity, rows: [] as number[] };
    let steps = 0;
    const search = (left: Bundle, open: number[], chosen: number[], cost: number): void => {
      if (left.length === 0) {
        if (cost < best.cost) best = { cost, rows: chosen };
        return;
      }
      if ((steps += open.length) > MOST_STEPS) {
        const message = `A set_cover on ${this.items.length} connected items is too hard to solve exactly. Split it into smaller parts.`;
        throw new Failure('too-large', message);
      }
      const options = new Map(left.map(item => [item, [] as { row: number; rate: number }[]]));
      for (const row of open) {
        const covered = intersection(left, this.rows[row]);
        for (const item of covered) options.get(item)?.push({ row, rate: this.costs[row] / covered.length });
      }
      const lists = [...options.values()];
      const bound = lists.reduce(
        (sum, list) => sum + list.reduce((least, { rate }) => Math.min(least, rate), Infinity),
        cost,
      );
      if (bound >= best.cost) return;
      let rest = open;
      for (const { row } of lists.reduce((a, b) => (b.length < a.length ? b : a)).sort((a, b) => a.rate - b.rate)) {
        rest = rest.filter(other => other !== row);
        search(without(left, this.rows[row]), rest, [...chosen, row], cost + this.costs[row]);
      }
    };
    const allRows = this.rows.map((_, row) => row);
    search(bundle, allRows, [], 0);
    return best.rows;
  }
}

export const SET_COVER: ValuationKind = {
  meaning: 'A bundle is worth the least total value of listed bundles that cover it.',
  parameters: [],
  layout: 'rows',
  isSeparable: true,
  build: byComponent(SetCover),
  classOf({ bundles, itemCount }) {
    const isPartition = bundles.reduce((size, row) => size + row.length, 0) === itemCount;
    return areSingletons(bundles) ? 'additive' : isPartition ? 'submodular' : 'subadditive';
  },
  // A row with a huge cost may never be used.
  tail: ({ entries }) => (entries.length > 1 ? unsure(heaviest(entries)) : heaviest(entries)),
  valueSteps: (size, rows) => 2 ** size * rows,
  isLocal: true,
};
