import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { counted } from '../../numerics/counted';
import { tidy } from '../../numerics/figure';
import type { Node } from '../../market/expression';
import type { Market } from '../../market/market';
import { expressionKey } from '../../market/meaning';
import { chanceText } from '../../market/notes';
import { planRun } from '../../market/plan';
import type { Problem } from '../problem';
import { rareEvent } from '../../market/rare-events';
import { isWellSampled, raritiesIn } from '../../market/rarity';
import { leastSteps } from '../../market/tail-probe';
import type { Scope } from './scope';

/** Outcomes that the file's run would probably miss. An exact run misses none. */
export function rareEventProblems(scope: Scope, market: Market): Problem[] {
  const { exact, samples } = planRun(market);
  if (exact || market.settings.method === 'exact') return [];
  const holders = new Map<Node, number>();
  for (const { valuation, types } of market.buyers)
    if (types !== 1 && typeof valuation !== 'number') holders.set(valuation, (holders.get(valuation) ?? 0) + 1);

  // A large file may use up the allowance, so the likeliest sources go first.
  const rarityOf = (valuation: Node): number => Math.min(Number.MAX_VALUE, raritiesIn(valuation)(valuation));
  const open = [...holders]
    .filter(([valuation, count]) => !isWellSampled(valuation, samples * count))
    .sort(([a], [b]) => rarityOf(b) - rarityOf(a));
  const { all, each } = ALLOWANCES.tailProbe.check;
  const total = new WorkBudget(all);
  return open.flatMap(([valuation, count]): Problem[] => {
    if (total.left <= 0 || leastSteps(valuation) > each) return [];
    const draws = samples * count;
    // Events hold spans, so only the fact that there is none can be remembered.
    const { event, spent } = scope.fileBudget.remember(
      `rare ${draws} ${expressionKey(valuation)}`,
      () => {
        const budget = new WorkBudget(each);
        return { event: rareEvent(valuation, draws, budget), spent: budget.spent };
      },
      answer => !answer.event,
    );
    total.charge(spent);
    if (!event) return [];
    const message =
      `an outcome worth about ${tidy(event.value, 3)} has probability ${chanceText(event)}: it weighs on the mean, but ` +
      `${counted(samples, 'sample')} may well miss it; raise samples, or make the market small enough to be exact`;
    return [{ code: 'rare-event', severity: 'warning', message, at: event.at }];
  });
}
