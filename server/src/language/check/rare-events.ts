import { ALLOWANCES } from '../../numerics/budget';
import { counted } from '../../numerics/counted';
import { tidy } from '../../numerics/figure';
import type { Expression } from '../../market/expression';
import type { Market } from '../../market/market';
import { expressionKey } from '../../market/meaning';
import { chanceText } from '../../market/notes';
import { planRun } from '../../market/plan';
import type { Problem } from '../problem';
import { type RareEvent, rareEvent } from '../../market/rare-events';
import type { Scope } from './scope';

/** Outcomes that the file's run would probably miss. An exact run misses none. */
export function rareEventProblems(scope: Scope, market: Market): Problem[] {
  const { exact, samples } = planRun(market);
  if (exact || market.settings.method === 'exact') return [];
  const holders = new Map<Expression, number>();
  for (const { valuation, types } of market.buyers)
    if (types !== 1) holders.set(valuation, (holders.get(valuation) ?? 0) + 1);

  const { all, each } = ALLOWANCES.tailProbe.check;
  const steps = Math.min(each, all / holders.size);
  return [...holders].flatMap(([valuation, count]): Problem[] => {
    const draws = samples * count;
    const find = (): RareEvent | undefined => rareEvent(valuation, draws, steps);
    // Events hold spans, so only the fact that there is none can be remembered.
    const event =
      !scope.fileBudget.remember(`common ${draws} ${steps} ${expressionKey(valuation)}`, () => !find()) && find();
    if (!event) return [];
    const message =
      `an outcome worth about ${tidy(event.value, 3)} has probability ${chanceText(event)}: it weighs on the mean, but ` +
      `${counted(samples, 'sample')} may well miss it; raise samples, or make the market small enough to be exact`;
    return [{ code: 'rare-event', severity: 'warning', message, at: event.at }];
  });
}
