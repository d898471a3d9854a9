// Whether `pricelens report` sweeps a file's parameter unasked. Importing this loads the parser.

import { examine, type Family, freeParametersOf, type ReadOptions } from '../api/examine';
import { type ParameterRange, spellValue } from '../market/family';
import { overridesOf } from '../market/options';
import { planRun } from '../market/plan';
import { unlessTooLarge } from '../numerics/failure';
import { isSmall, type ReportParts } from './data';

const MOST_VALUES = 40;

/** Where each item is a market of its own there are no profiles, and the guarantees set the cost. */
const BY_ITEM = { items: 4, buyers: 64 };

/** Each value of a list is looked at, since the market may grow with it. An interval is judged by its ends. */
function isCheap(family: Family, options: ReadOptions, name: string, range: ParameterRange): boolean {
  const values = 'values' in range ? range.values : [range.low, range.high];
  const isCheapAt = (value: number): boolean => {
    const { market } = examine(family, { ...options, set: { ...options.set, [name]: spellValue(range, value) } });
    // A point with an error is passed over at once.
    if (!market) return true;
    const plan = unlessTooLarge(() => planRun(market, overridesOf(options)));
    const isFew = market.items.length <= BY_ITEM.items && market.buyers.length <= BY_ITEM.buyers;
    return !!plan && (plan.byItem ? isFew : isSmall(market, plan));
  };
  return values.length <= MOST_VALUES && [...values].every(isCheapAt);
}

/** The sweep is of the first parameter that is not `set`, as that of `pricelens sweep` is. */
export function planSweep(
  family: Family,
  options: ReadOptions,
): { cheap?: boolean } & Pick<ReportParts, 'sweepHint' | 'parameters'> {
  const [first, ...others] = freeParametersOf(family, options);
  if (!first?.range || first.value === undefined) return {};
  const cheap = isCheap(family, options, first.name, first.range);
  const same = Object.keys(options.set ?? {}).length > 0 ? ', with the same --set' : '';
  const hints = [
    cheap
      ? []
      : `A sweep of ${first.name} may be slow, so it is left out. To draw it, run pricelens sweep FILE -o chart.svg${same}.`,
    others.length === 0
      ? []
      : `For another parameter, run pricelens sweep FILE --over ${others[0].name} -o chart.svg${same}.`,
  ];
  return { cheap, sweepHint: hints.flat().join(' ') || undefined, parameters: { [first.name]: first.value } };
}
