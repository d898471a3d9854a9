import { counted } from '../../numerics/counted';
import { memoise } from '../../numerics/memo';
import { explainFacts, explainGame } from '../../present/editor/explain-buyer';
import { explainHardest } from '../../present/editor/explain-family';
import { explainMarketGame } from '../../present/editor/explain-market-game';
import { explainRevenue } from '../../present/editor/explain-revenue';
import { comparePricings, explainPricing, welfareDetails } from '../../present/editor/explain-welfare';
import type { Markup } from '../../present/editor/markup';
import { paragraphs } from '../../present/names';
import type { BuyerStatement, Overview } from './overview';
import {
  gameOf,
  hardestOf,
  homeOf,
  isFinished,
  marketGameOf,
  type ResultKey,
  type ResultsView,
  revenueOf,
  shown,
  type Shown,
} from './store';
import { pricingOf, welfareOf } from './welfare';

/** What a lens states. */
export type Topic =
  | { about: 'welfare' | 'revenue' | 'marketGame' | 'hardest' | 'plan' }
  | { about: 'pricing' | 'buyer' | 'game'; name: string }
  | { about: 'run'; resultKey: ResultKey };

const statementsByBuyer = memoise(
  ({ buyers }: Overview) => new Map(buyers.flatMap(statement => statement.buyers.map(name => [name, statement]))),
);

export function statementOf(overview: Overview, buyer: string): BuyerStatement | undefined {
  return statementsByBuyer(overview).get(buyer);
}

/** Words about a result, under a warning if it is stale; nothing if there is no result. */
export function about<T>(
  run: Pick<Shown<T>, 'fresh' | 'result'> | undefined,
  style: Markup,
  write: (result: T) => string | undefined,
): string | undefined {
  const text = run?.result && write(run.result);
  if (!text) return undefined;
  const warning = !run.fresh && `${style.strong('Stale')}: these figures are for an earlier version of the market.`;
  return paragraphs(warning, text);
}

function explainPlan({ errors, plan }: Overview, style: Markup): string {
  if (!plan) return `Nothing can be computed until the file is free of errors. It has ${counted(errors, 'error')}.`;
  const unless = plan.provisional ? ' If a trial shows that to take minutes, they are sampled and marked ≈.' : '';
  return plan.exact
    ? `${style.strong(`The prices ${plan.provisional ? 'may' : 'will'} be exact`)}: every combination of the buyers' types is solved (${plan.summary}).${unless}`
    : `${style.strong('The prices will be sampled')} (${plan.summary}), and estimates marked ≈. To choose the number of ` +
        'samples, set samples or epsilon in a settings block.';
}

function explainRun(view: ResultsView, resultKey: ResultKey, style: Markup): string | undefined {
  const run = shown(view, resultKey);
  const ofOneMarket = run?.result && !homeOf(view, resultKey);
  const kept = ofOneMarket ? ' The figures shown were finished first, and hold for the prices shown.' : '';
  switch (run?.status) {
    case 'running':
      return `${style.strong('Running')}. You can go on editing meanwhile.`;
    case 'cancelled':
      return `${style.strong('Cancelled')} before it finished.${kept}`;
    case 'failed':
      return `${style.strong('Failed')}: ${style.text(run.message ?? '')}${kept}`;
    default:
      return undefined;
  }
}

/** In plain words, what a lens means. */
export function explain(view: ResultsView, topic: Topic, style: Markup): string | undefined {
  const { digits } = view;
  switch (topic.about) {
    case 'plan':
      return explainPlan(view.overview, style);
    case 'run':
      return explainRun(view, topic.resultKey, style);
    case 'welfare':
      return about(welfareOf(view), style, result =>
        paragraphs(comparePricings(result, digits, style), welfareDetails(result, digits, style)),
      );
    case 'pricing':
      return about(pricingOf(view, topic.name), style, ({ welfare, pricing }) =>
        explainPricing(welfare, pricing, digits, style),
      );
    case 'revenue':
      return about(revenueOf(view), style, result => explainRevenue(result, digits, style));
    case 'marketGame':
      return about(marketGameOf(view), style, result => explainMarketGame(result, digits, style));
    case 'hardest':
      return about(hardestOf(view), style, result =>
        explainHardest(result, isFinished(view, 'hardest'), digits, style),
      );
    case 'game':
      return about(gameOf(view, topic.name), style, result => explainGame(result, digits, style));
    case 'buyer': {
      const { facts, widest } = statementOf(view.overview, topic.name) ?? {};
      if (!facts) return 'Mend the errors in this buyer, or in what it uses, to have it checked.';
      const whose =
        widest && `These buyers depend on their index. The class is the widest, that of ${style.text(widest)}.`;
      return paragraphs(explainFacts(facts, digits, style), whose);
    }
  }
}
