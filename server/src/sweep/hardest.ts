import { normalName } from '../../../grammar/src/names';
import { range } from '../market/bundle';
import type { Assignments } from '../market/family';
import { type Note, noteText } from '../market/notes';
import { type Overrides, overridesOf } from '../market/options';
import { ALLOWANCES } from '../numerics/budget';
import { deadlineIn, graceAfter } from '../numerics/clock';
import { counted } from '../numerics/counted';
import { Failure } from '../numerics/failure';
import { ACCURACY, type Figure } from '../numerics/figure';
import { bestOf } from '../numerics/search';
import { failureOfAll, type FamilyRun, type FamilyWorkers, OUT_OF_TIME, readFamily } from './family';
import { minimise } from './multistart';
import { needsPricing, revenueRatio, welfareRatio } from './ratios';
import { type HardestRequest, type HardestResult, MOST_POINTS } from './results';
import { DIGITS, endsOf, unitOf } from './scale';
import { type Coordinate, ParameterSpace, placeOf } from './space';
import { isMeasured, type Measured, scoreOf, type Trial, Trials } from './trials';

/** For each parameter: the evaluations that a search gets however costly a point is, and however cheap. */
const [FEWEST, MOST] = [30, 700];
/** So few listed points are all tried, whatever they cost. */
const ALWAYS_LISTED = 150;

class HardestSearch {
  exhaustive = false;
  /** A guess at how many points will be tried. */
  planned = Infinity;

  constructor(
    private readonly space: ParameterSpace,
    private readonly trials: Trials,
    private readonly seed: number,
  ) {}

  private async trialAt(units: number[], digits?: number[]): Promise<Trial> {
    return this.trials.at(await this.space.pointAt(units, digits));
  }

  async run(): Promise<Trial | undefined> {
    const { space, trials, seed } = this;
    const { parameters } = space;
    const isListed = parameters.every(each => !each.range || 'values' in each.range);
    const grid = isListed ? await space.grid(2, MOST_POINTS) : undefined;
    const listed = grid?.every(point => point.every(each => 'values' in each.range)) ? grid : undefined;
    if (listed && listed.length <= ALWAYS_LISTED) return this.tryAll(listed);

    // The file's own values and a few others show what a point costs.
    const own = parameters.map(each => (each.range && each.value !== undefined ? unitOf(each.range, each.value) : 0.5));
    const firsts = [own, ...[0.25, 0.5, 0.75].map(unit => parameters.map(() => unit))];
    const tried = await Promise.all(firsts.map(units => this.trialAt(units)));
    const costs = tried.flatMap(({ result }) => result?.steps ?? []);
    const affordable = (ALLOWANCES.hardest * costs.length) / costs.reduce((a, b) => a + b, 0) || Infinity;
    const evaluations = Math.max(FEWEST * parameters.length, Math.min(MOST * parameters.length, affordable));
    if (listed && listed.length <= Math.max(evaluations, affordable)) return this.tryAll(listed);

    this.planned = evaluations;
    const grains = parameters.map((each, axis) => {
      const known = tried[2].point[axis]?.range ?? each.range;
      return known && 'values' in known ? 1 / known.values.length : 0;
    });
    const objective = async (units: number[]): Promise<number> => scoreOf(await this.trialAt(units));
    const known = firsts.map((point, at) => ({ point, value: scoreOf(tried[at]) }));
    const best = await minimise({ objective, grains, known, evaluations, seed });
    return best ? this.shortened(best.point, grains) : trials.lowest;
  }

  private async tryAll(points: Coordinate[][]): Promise<Trial> {
    this.planned = points.length;
    const all = await Promise.all(points.map(point => this.trials.at(point)));
    this.exhaustive = true;
    return bestOf(all, trial => -scoreOf(trial));
  }

  /** Gives each value in turn as few digits as it can have without raising the ratio. */
  private async shortened(units: number[], grains: number[]): Promise<Trial> {
    let digits = units.map(() => DIGITS);
    let best = await this.trialAt(units);
    const allowed = scoreOf(best) * (1 + ACCURACY);
    for (const axis of range(units.length).filter(at => grains[at] === 0)) {
      const choices = range(DIGITS).map(fewer => digits.with(axis, fewer + 1));
      const trials = await Promise.all(choices.map(choice => this.trialAt(units, choice)));
      const shortest = trials.findIndex(trial => scoreOf(trial) <= allowed);
      [digits, best] = [choices[shortest], trials[shortest]];
    }
    return best;
  }
}

/** What the record of `welfare` or `revenue` gives at a point. The search drew its samples from another seed. */
async function judged(
  workers: FamilyWorkers,
  set: Assignments,
  { ratio, pricing, ...options }: HardestRequest & Overrides,
  named: string | null,
): Promise<Figure | null | undefined> {
  const deadline = deadlineIn(graceAfter(options.timeLimit ?? Infinity));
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
  const deadline = deadlineIn(timeLimit);
  const { declarations } = await readFamily(workers, set);
  const fixed = Object.keys(set).map(normalName);
  const parameters = declarations.filter(({ name, hasRange }) => hasRange && !fixed.includes(name));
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
    deadline,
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
    if (all.every(({ result }) => !result)) throw failureOfAll(workers.source, all);
    throw new Failure(
      'too-large',
      `The ratio ${of} is not known at any of the ${counted(all.length, 'point')} tried: a figure is missing, or the ` +
        `optimum is 0. The notes of ${of === 'revenue' ? of : 'welfare'} say why.`,
    );
  }
  const found = best.result.ratio;
  if (found.exact) return resultAt(best, found, notes);
  run.progress('Measuring the hardest point on fresh samples', 1);
  const fresh = await judged(workers, space.assignments(best.point), { ...run.options, ...request }, pricing);
  notes.push(fresh ? { code: 'hardest-sampled' } : { code: 'hardest-unjudged' });
  return resultAt(best, fresh ?? found, notes);
}
