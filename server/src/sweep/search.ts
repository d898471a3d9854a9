import { range } from '../market/bundle';
import { ALLOWANCES } from '../numerics/budget';
import { ACCURACY } from '../numerics/figure';
import { bestOf } from '../numerics/search';
import { minimise } from './multistart';
import { MOST_POINTS } from './results';
import { DIGITS, unitOf } from './scale';
import type { Coordinate, ParameterSpace } from './space';
import { scoreOf, type Trial, type Trials } from './trials';

/** For each parameter: the evaluations that a search gets however costly a point is, and however cheap. */
const [FEWEST, MOST] = [30, 600];
/** So few listed points are all tried, whatever they cost. */
const ALWAYS_LISTED = 150;

/** Each reading of the file writes out its lists of values. */
function stepsToList(point: Coordinate[]): number {
  return point.reduce((steps, each) => steps + ('values' in each.range ? 300 * each.range.values.length : 0), 0);
}

/** Chooses the points to try: all of them if they are few, and otherwise those of a global search. */
export class HardestSearch {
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
    const costs = tried.flatMap(({ result, point }) => (result ? result.steps + stepsToList(point) : []));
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
