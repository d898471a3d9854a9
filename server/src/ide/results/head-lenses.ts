import { counted } from '../../numerics/counted';
import * as titles from '../../present/editor/titles';
import { mechanismWords } from '../../present/mechanisms';
import { bestMechanism } from '../../present/sentences';
import { COMMANDS } from '../commands';
import { action, controls, controlsIfDue, figures, optional, required, statement } from './lens-kinds';
import type { Lens } from './row';
import { freshResult, marketGameOf, type ResultsView, revenueOf } from './store';
import { welfareOf } from './welfare';

/** What a run is at once it has figures to show. */
const STEP_NAMES = { prices: 'Prices', optimum: 'Optimum', search: 'Search' };

function planLenses(view: ResultsView, hasFigures: boolean): Lens[] {
  const { errors, plan } = view.overview;
  if (errors > 0) {
    const count = counted(errors, 'error');
    return [statement(view, [`${count} to fix first`, count], { about: 'plan' })];
  }
  if (!plan || hasFigures) return [];
  const words = [plan.summary, plan.summary.split(', ')[0]].map(summary => `will be ${summary}`);
  return [optional(statement(view, words, { about: 'plan' }))];
}

/** The lenses that lead the first row, and those that can wait for the second. */
function welfareLenses(view: ResultsView): [first: Lens[], second: Lens[]] {
  const { digits, overview, earlier } = view;
  const run = welfareOf(view);
  const result = run?.result;
  const logLog = titles.pricingNamed(result, 'log-log');
  const start = action(view, 'Compute prices', COMMANDS.computePrices);
  if (!result || !logLog) {
    const isRunning = run?.status === 'running';
    const state = controls(view, 'prices', 'Prices', required(start), run?.fresh ? overview.plan?.summary : undefined);
    return [[...state, ...planLenses(view, isRunning)], []];
  }

  const before = run.fresh ? earlier?.pricings.get(logLog.name) : undefined;
  const words = titles.headlineTitles(result, logLog, digits, before);
  const headline = required(figures(view, 'prices', run.fresh, words, { about: 'welfare' }));
  const state = controlsIfDue(view, 'prices', STEP_NAMES[result.pending ?? 'search'], start);
  if (!run.fresh) return [[headline, ...state, ...planLenses(view, true)], []];
  return [[headline], [...state, ...planLenses(view, true)]];
}

function robustLenses(view: ResultsView): Lens[] {
  const result = freshResult(welfareOf(view));
  const words = result ? titles.robustTitles(result, view.digits) : [];
  return [optional(statement(view, words, { about: 'pricing', name: 'robust' }))];
}

function revenueLenses(view: ResultsView): [figure: Lens[], state: Lens[]] {
  const run = revenueOf(view);
  const state = controlsIfDue(view, 'revenue', 'Revenue', action(view, 'Compute revenue', COMMANDS.computeRevenue));
  if (!run?.result) return [[], state];
  const { result, fresh } = run;
  const words = titles.revenueTitles(result, view.digits, fresh ? view.earlier?.revenue : undefined);
  const suffix = ` ${mechanismWords(result, bestMechanism(result)).means}`;
  return [[{ ...figures(view, 'revenue', fresh, words, { about: 'revenue' }), suffix }], state];
}

/** The game is offered among the further actions. Once it has been asked for, its state is shown here. */
function marketGameLenses(view: ResultsView): Lens[] {
  const run = marketGameOf(view);
  if (!run) return [];
  if (!run.result)
    return controls(view, 'marketGame', 'Game', { ...action(view, '', COMMANDS.computeGame), titles: [] });
  const words = titles.marketGameTitles(run.result, view.digits);
  return [{ ...figures(view, 'marketGame', run.fresh, words, { about: 'marketGame' }), need: 'wanted' }];
}

/** The two rows at the head of the file. Whatever does not fit in them is behind `More…`, or in the hover. */
export function headRows(view: ResultsView): [first: Lens[], second: Lens[]] {
  const [first, state] = welfareLenses(view);
  const report = optional(action(view, 'Open report', COMMANDS.openReport));
  const more = required(action(view, 'More…', COMMANDS.showActions));
  const [revenue, revenueState] = revenueLenses(view);
  return [
    first,
    [...revenue, ...state, ...revenueState, ...robustLenses(view), ...marketGameLenses(view), report, more],
  ];
}
