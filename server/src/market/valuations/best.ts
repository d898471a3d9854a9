import { memoise } from '../../numerics/memo';
import type { Terms } from '../../numerics/program';
import { areDisjoint, ascending, positionIn, unionOf } from '../bundle';
import type { Bundle } from '../expression';
import { clauseSourceOf, totalOfClauses } from './clause';
import type { Encoder } from './encoder';
import { KDemand } from './k-demand';
import { tailOfEntries, type ValuationKind } from './kind';
import { Laminar } from './laminar';
import { Max } from './max';
import { sumOf } from './sum';
import { sumOfHighest, sumOfHighestTables, tableOver } from './tables';
import { preferredFirst, purchase } from './ties';
import type { ChoiceOracle, ClausePicker, ClauseSource, DemandOracle, Valuation } from './valuation';

/** For more than `count` parts. */
class Best implements Valuation {
  constructor(
    readonly items: Bundle,
    protected readonly parts: Valuation[],
    protected readonly count: number,
  ) {}

  value(bundle: Bundle): number {
    const values = this.parts.map(part => part.value(bundle));
    return sumOfHighest(values, this.count);
  }

  tabulate(): Float64Array {
    const { items, parts, count } = this;
    return sumOfHighestTables(parts, part => tableOver(part, items), 1 << items.length, count);
  }

  /** The sum of any `count` parts undercuts the whole. */
  clauses(pick: ClausePicker): ClauseSource {
    const left = this.parts.map(part => clauseSourceOf(part, pick));
    const picked: ClauseSource[] = [];
    while (picked.length < this.count) picked.push(...left.splice(left.indexOf(pick(left)), 1));
    return totalOfClauses(unionOf(picked.map(source => source.items)), picked);
  }

  /** Only the chosen parts see the items held, and each of them sees all. */
  encode(encoder: Encoder, holds: (item: number) => number): Terms {
    const chosen = this.parts.map(() => encoder.program.variable({ binary: true }));
    encoder.atMostOf(chosen, this.count);
    return this.parts.flatMap((part, at) => {
      const seen = new Map(part.items.map(item => [item, encoder.program.variable({ upper: 1 })]));
      for (const [item, variable] of seen) {
        encoder.within(variable, [chosen[at]]);
        encoder.within(variable, [encoder.whole(holds(item))]);
      }
      return part.encode(encoder, item => seen.get(item) as number);
    });
  }
}

/** Parts that share no item: each is asked alone, and the best `count` answers are kept. */
class DisjointBest extends Best {
  bestBundle(prices: Float64Array, ask: DemandOracle): Bundle {
    return this.chooseBundle(prices, 0, part => ask(part, prices));
  }

  /** Utility, value, size and the order of items all add up over such parts, so the tie rule ranks their answers. */
  chooseBundle(prices: Float64Array, tolerance: number, ask: ChoiceOracle): Bundle {
    const answers = this.parts.map(part => purchase(part, ask(part, prices, tolerance), prices));
    const bought = answers.filter(({ bundle }) => bundle.length > 0);
    const kept = preferredFirst(bought, tolerance).slice(0, this.count);
    return ascending(kept.flatMap(({ bundle }) => bundle));
  }
}

/** Where the parts' items stand among all of them. */
interface Layout {
  bundles: Bundle[];
  items: Bundle;
  /** If no two parts share an item: by position in `items`, its part and its position there. */
  owners?: { part: number[]; place: number[] };
}

function findLayout(bundles: Bundle[]): Layout {
  const items = unionOf(bundles);
  if (!areDisjoint(bundles)) return { bundles, items };
  const owners = { part: items.map(() => 0), place: items.map(() => 0) };
  bundles.forEach((bundle, part) =>
    bundle.forEach((item, place) => {
      const at = positionIn(items, item);
      [owners.part[at], owners.place[at]] = [part, place];
    }),
  );
  return { bundles, items, owners };
}

const latestLayout = memoise<Bundle, { layout?: Layout }>(() => ({}));

/** The draws of one expression mostly share their parts' bundles, so the last layout usually serves again. */
function layoutOf(parts: Valuation[]): Layout {
  const latest = latestLayout(parts[0].items);
  const bundles = latest.layout?.bundles;
  if (bundles?.length !== parts.length || parts.some((part, at) => part.items !== bundles[at]))
    latest.layout = findLayout(parts.map(part => part.items));
  return latest.layout!;
}

function isUnitDemand(part: Valuation): part is KDemand {
  return part instanceof KDemand && (part.capacity === 1 || part.items.length === 1);
}

function bestOf(allParts: Valuation[], count: number): Valuation {
  const parts = allParts.filter(part => part.items.length > 0);
  if (count >= parts.length) return sumOf(parts);
  const { items, owners } = layoutOf(parts);
  if (owners && parts.every(isUnitDemand)) {
    const weights = owners.part.map((part, at) => parts[part].weights[owners.place[at]]);
    if (count === 1 || items.length === parts.length) return new KDemand(items, weights, count);
    return new Laminar(items, weights, count, { of: owners.part, count: parts.length, capacity: 1 });
  }
  if (count === 1) return new Max(items, parts);
  return owners ? new DisjointBest(items, parts, count) : new Best(items, parts, count);
}

export const BEST: ValuationKind = {
  meaning: 'A bundle is worth the sum of the k highest values that the parts give it.',
  parameters: [
    { name: 'k', domain: 'count', meaning: 'How many parts count: a whole number, at least 1.', example: 2 },
  ],
  layout: 'parts',
  isMaxOfSums: true,
  build: (_, [k], parts) => bestOf(parts, Math.round(k)),
  classOf: ({ parameters: [k], entryCount, hasDisjointUnitDemands }) =>
    k.low >= entryCount ? 'additive' : hasDisjointUnitDemands() ? 'submodular' : 'xos',
  tail: tailOfEntries,
  combine: ([k], values) => sumOfHighest([...values], Math.round(k)),
};
