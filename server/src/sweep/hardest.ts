import { normalName } from '../../../grammar/src/names';
import { type Assignments, endsOf } from '../market/family';
import { type Note, noteText } from '../market/notes';
import { type Overrides, overridesOf } from '../market/options';
import { deadlineIn, graceAfter } from '../numerics/clock';
import { counted } from '../numerics/counted';
import { Failure } from '../numerics/failure';
import type { Figure } from '../numerics/figure';
import { failureOfAll, type FamilyRun, type FamilyWorkers, freeParameters, OUT_OF_TIME, readFamily } from './family';
import { needsPricing, revenueRatio, welfareRatio } from './ratios';
import type { HardestRequest, HardestResult } from './results';
import { HardestSearch } from './search';
import { type Coordinate, ParameterSpace, placeOf } from './space';
import { isMeasured, type Measured, type Trial, Trials } from './trials';

/** What the record of `welfare` or `revenue` gives at a point. The search drew its samples from another seed. */
async function judged(
  workers: FamilyWorkers,
  set: Assignments,
  { ratio, pricing, ...options }: HardestRequest & Overrides,
  named: string | null,
  deadline: number,
): Promise<Figure | null | undefined> {
  const overrides = { ...overridesOf(options), timeLimit: undefined };
  if (ratio === 'revenue') {
    const { result } = await workers.compute('revenue', set, () => overrides, deadline);
    return result && revenueRatio(result);
  }
  const { result } = await workers.compute('welfare', set, () => ({ ...overrides, pricing }), deadline);
  return result && welfareRatio(result, ratio, named);
}

function boundNotes({ finished }: Trials, best: Trial, { bound }: Figure): Note[] {
  const count = finished.filter(trial => trial !== best && trial.result?.ratio?.bound === 'upper').length;
  const notes: Note[] = bound ? [{ code: 'hardest-bound', side: bound }] : [];
  return count > 0 ? [...notes, { code: 'hardest-among-bounds', count }] : notes;
}

function endNotes(point: Coordinate[]): Note[] {
  const atEnd = point.filter(each => !('values' in each.range) && endsOf(each.range).includes(each.value));
  return atEnd.length > 0 ? [{ code: 'hardest-at-end', names: atEnd.map(({ name }) => name) }] : [];
}

/** The values of all the parameters that are not set, at which a ratio is the lowest found. */
export async function computeHardest(
  workers: FamilyWorkers,
  request: HardestRequest,
  run: FamilyRun<HardestResult>,
): Promise<HardestResult> {
  const { ratio: of } = request;
  if (request.pricing !== undefined && !needsPricing(of))
    throw new Failure('bad-request', `The ratio ${of} takes no pricing. Only worst-case, welfare and floor do.`);
  const pricing = needsPricing(of) ? normalName(request.pricing ?? 'log-log') : null;
  const { set = {}, timeLimit = Infinity } = run.options;
  const deadlines = { search: deadlineIn(timeLimit), last: deadlineIn(timeLimit + graceAfter(timeLimit)) };
  const { declarations } = await readFamily(workers, set);
  const parameters = freeParameters(declarations, set);
  if (parameters.length === 0)
    throw new Failure(
      'bad-request',
      'There is no parameter to search. Give a let a range, as in let p = 0.5 in (0, 1), and do not set it.',
    );

  const resultAt = (best: Measured, ratio: Figure, more: Note[]): HardestResult => {
    const { exhaustive } = search;
    const tried = trials.finished.length;
    const notes: Note[] = [{ code: exhaustive ? 'hardest-exhaustive' : 'hardest-searched', points: tried }, ...more];
    notes.push(...boundNotes(trials, best, ratio), ...endNotes(best.point), ...trials.notes());
    const rest = { tried, exhaustive, confidence: best.result.confidence, notes: notes.map(noteText) };
    return { schema: 1, of, pricing, ratio, ...placeOf(best.point), ...rest };
  };
  const report = (): void => {
    const { lowest, finished } = trials;
    run.progress(`Tried ${counted(finished.length, 'point')}`, Math.min(1, finished.length / search.planned));
    if (lowest) run.onPartial(() => resultAt(lowest, lowest.result.ratio, [{ code: 'hardest-so-far' }]));
  };
  const space = new ParameterSpace(workers, parameters, set);
  const trials = new Trials(
    workers,
    space,
    { ...run.options, ratio: of, pricing: pricing ?? undefined },
    deadlines,
    report,
  );
  const search = new HardestSearch(space, trials, run.options.seed ?? 1);

  const notes: Note[] = [];
  const best = await search.run().catch((error: unknown) => {
    if (error !== OUT_OF_TIME || !trials.lowest) throw error;
    notes.push({ code: 'hardest-timed-out' });
    return trials.lowest;
  });
  if (!isMeasured(best)) {
    const all = trials.unmeasured();
    if (all.every(({ result }) => !result)) throw failureOfAll(workers.source, all, placeOf(all[0].point));
    throw new Failure(
      'too-large',
      `The ratio ${of} is not known at any of the ${counted(all.length, 'point')} tried: a figure is missing, or the ` +
        `optimum is 0. The notes of ${of === 'revenue' ? of : 'welfare'} say why.`,
    );
  }
  const found = best.result.ratio;
  if (found.exact) return resultAt(best, found, notes);
  run.progress('Measuring the hardest point on fresh samples', 1);
  const fresh = await judged(
    workers,
    space.assignments(best.point),
    { ...run.options, ...request },
    pricing,
    deadlines.last,
  );
  notes.push(fresh ? { code: 'hardest-sampled' } : { code: 'hardest-unjudged' });
  return resultAt(best, fresh ?? found, notes);
}
