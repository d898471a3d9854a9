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

function planLenses(view: ResultsView, isToCome: boolean): Lens[] {
  const { errors, plan } = view.overview;
  if (errors > 0) {
    const count = counted(errors, 'error');
    return [statement(view, [`${count} to fix first`, count], { about: 'plan' })];
  }
  if (!plan || !isToCome) return [];
  const words = [plan.summary, plan.summary.split(', ')[0]].map(summary => `will be ${summary}`);
  return [optional(statement(view, words, { about: 'plan' }))];
}

export function headlineLens(view: ResultsView): Lens | undefined {
  const run = welfareOf(view);
  const logLog = titles.pricingNamed(run?.result, 'log-log');
  if (!run?.result || !logLog) return undefined;
  const before = run.fresh ? view.earlier?.pricings.get(logLog.name) : undefined;
  const words = titles.headlineTitles(run.result, logLog, view.digits, before);
  return required(figures(view, 'prices', run.fresh, words, { about: 'welfare' }));
}

/** The lenses that lead the first row, and those that can wait for the second. */
function welfareLenses(view: ResultsView): [first: Lens[], second: Lens[]] {
  const [run, headline] = [welfareOf(view), headlineLens(view)];
  const start = action(view, 'Compute prices', COMMANDS.computePrices);
  if (!headline) {
    const state = controls(
      view,
      'prices',
      'Prices',
      required(start),
      run?.fresh ? view.overview.plan?.summary : undefined,
    );
    return [[...state, ...planLenses(view, run?.status !== 'running')], []];
  }
  const noun = STEP_NAMES[run?.result?.pending ?? 'search'];
  const state = [...controlsIfDue(view, 'prices', noun, start), ...planLenses(view, false)];
  return run?.fresh ? [[headline], state] : [[headline, ...state], []];
}

function robustLenses(view: ResultsView): Lens[] {
  const run = welfareOf(view);
  const result = freshResult(run);
  if (!result) return [];
  // It keeps its place while the search catches up with an edit, or the lenses after it would jump.
  if (run?.unsearched && !result.ceiling && view.earlier?.robustLeads) {
    const tooltip = (): string =>
      'The robust prices have not been found yet. Click to search for them, however long that takes.';
    return [{ ...optional(action(view, 'Robust …', COMMANDS.computePrices)), tooltip }];
  }
  return [optional(statement(view, titles.robustTitles(result, view.digits), { about: 'pricing', name: 'robust' }))];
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
  const words = [titles.marketGameTitle(run.result, view.digits)];
  return [
    {
      ...figures(view, 'marketGame', run.fresh, words, { about: 'marketGame' }),
      need: 'wanted',
      suffix: ' for the market',
    },
  ];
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
