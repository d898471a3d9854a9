import type { Note } from '../market/notes';
import { overridesOf } from '../market/options';
import { isPast } from '../numerics/clock';
import type { Figure } from '../numerics/figure';
import { getOrCompute } from '../numerics/memo';
import { type FamilyRun, type FamilyWorkers, firstErrorText, type Outcome, OUT_OF_TIME, type Probe } from './family';
import type { PointOptions } from './family';
import type { HardestRequest } from './results';
import { type Coordinate, type ParameterSpace, placeOf } from './space';

export interface Trial extends Outcome<Probe> {
  point: Coordinate[];
}

export type Measured = Trial & { result: { ratio: Figure } };

export const isMeasured = (trial?: Trial): trial is Measured => !!trial?.result?.ratio;

/** Infinite where there is no ratio. */
export const scoreOf = (trial: Trial): number => trial.result?.ratio?.value ?? Infinity;

function inOrderOfValues({ point: one }: Trial, { point: other }: Trial): number {
  const axis = one.findIndex(({ value }, at) => value !== other[at]?.value);
  return axis < 0 ? 0 : one[axis].value - (other[axis]?.value ?? -Infinity);
}

/** The points that a search has tried, each computed once. */
export class Trials {
  readonly finished: Trial[] = [];
  /** The lowest so far. Which of equals it is depends on the order in which they finish. */
  lowest?: Measured;
  private readonly started = new Map<string, Promise<Trial>>();

  constructor(
    private readonly workers: FamilyWorkers,
    private readonly space: ParameterSpace,
    private readonly request: HardestRequest & FamilyRun<unknown>['options'],
    private readonly deadlines: { search: number; last: number },
    private readonly onTrial: () => void,
  ) {}

  /** Rejects with `OUT_OF_TIME` at the deadline. */
  at(point: Coordinate[]): Promise<Trial> {
    return getOrCompute(this.started, point.map(({ value }) => value).join(), () => this.compute(point));
  }

  private async compute(point: Coordinate[]): Promise<Trial> {
    const { workers, space, request, deadlines } = this;
    const set = space.assignments(point);
    // A search with nothing to show yet goes on for a little longer.
    const deadline = (): number => (this.lowest ? deadlines.search : deadlines.last);
    const options = (): PointOptions<'probe'> => {
      if (isPast(deadline())) throw OUT_OF_TIME;
      // A point has no time limit of its own, which would change its figures.
      return { ...overridesOf(request), timeLimit: undefined, ratio: request.ratio, pricing: request.pricing };
    };
    const outcome: Outcome<Probe> =
      point.length < space.parameters.length
        ? { problems: (await workers.read(set)).problems }
        : await workers.compute('probe', set, options, deadline());
    if (outcome.failure === OUT_OF_TIME) throw OUT_OF_TIME;
    const trial = { ...outcome, point };
    this.finished.push(trial);
    if (isMeasured(trial) && (!this.lowest || scoreOf(trial) < scoreOf(this.lowest))) this.lowest = trial;
    this.onTrial();
    return trial;
  }

  /** Those that were passed over, in an order that does not depend on the threads. */
  unmeasured(): Trial[] {
    return this.finished.filter(trial => !isMeasured(trial)).sort(inOrderOfValues);
  }

  /** How many were passed over and why, with an example of each kind. */
  notes(): Note[] {
    const of = this.finished.length;
    const all = this.unmeasured();
    const kinds = {
      error: all.filter(({ result, failure }) => !result && !failure),
      failure: all.filter(({ failure }) => failure),
    };
    const notes = (['error', 'failure'] as const).flatMap((why): Note[] => {
      const [first] = kinds[why];
      if (!first) return [];
      const reason = first.failure?.message ?? firstErrorText(this.workers.source, first.problems);
      const example = { set: placeOf(first.point).set, reason };
      return [{ code: 'points-passed-over', count: kinds[why].length, of, why, example }];
    });
    const count = all.filter(({ result }) => result).length;
    return count > 0 ? [...notes, { code: 'hardest-undefined', count, of }] : notes;
  }
}
