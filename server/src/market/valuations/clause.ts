// Additive values that undercut a valuation, as the clauses of an XOS valuation do.

import { ascending, maskToBundle, subsetSums } from '../bundle';
import type { Bundle } from '../expression';
import { oracleWork } from './oracle-work';
import type { Clause, ClausePicker, ClauseSource, Valuation } from './valuation';

/** A clause that checks every subset stops at this many items. */
const MOST_CHECKED = 6;

/** Valid for any valuation: an item is offered what the tightest subset of the clause leaves. */
function checkedClause(valuation: Valuation): Clause {
  const held: number[] = [];
  const amounts: number[] = [];
  const valueSteps = 100 + valuation.items.length + 10 * (valuation.bids?.().length ?? 0);
  const offer = (item: number): number => {
    if (held.length === MOST_CHECKED) return 0;
    oracleWork.charge(valueSteps * 2 ** held.length);
    return subsetSums(amounts).reduce(
      (least, total, mask) => Math.min(least, valuation.value(ascending([...maskToBundle(mask, held), item])) - total),
      Infinity,
    );
  };
  return {
    offer,
    add(item) {
      if (held.length === MOST_CHECKED) return;
      amounts.push(offer(item));
      held.push(item);
    },
  };
}

export function clauseSourceOf(valuation: Valuation, pick: ClausePicker): ClauseSource {
  return valuation.clauses?.(pick) ?? { items: valuation.items, start: () => checkedClause(valuation) };
}

/** The same clauses, times `factor` and with a total of at most `cap`. */
export function limited({ items, start }: ClauseSource, factor: number, cap: number): ClauseSource {
  return {
    items,
    start() {
      const inner = start();
      let left = cap;
      const offer = (item: number): number => Math.min(left, factor * inner.offer(item));
      return {
        offer,
        add(item) {
          left -= offer(item);
          inner.add(item);
        },
      };
    },
  };
}

/** The sums of one clause from each source. */
export function totalOfClauses(items: Bundle, sources: ClauseSource[]): ClauseSource {
  const holders = holdersOf(sources.map(source => source.items));
  const start = (): Clause => {
    const parts = sources.map(source => source.start());
    return {
      offer: item => (holders[item] ?? []).reduce((total, at) => total + parts[at].offer(item), 0),
      add: item => holders[item]?.forEach(at => parts[at].add(item)),
    };
  };
  return { items, start };
}

/** For each item, the positions of the bundles that hold it. */
export function holdersOf(bundles: readonly Bundle[]): number[][] {
  const holders: number[][] = [];
  bundles.forEach((bundle, at) => bundle.forEach(item => (holders[item] ??= []).push(at)));
  return holders;
}
