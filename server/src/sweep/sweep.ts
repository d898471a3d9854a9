import { clipped, nearestName, normalName } from '../../../grammar/src/names';
import { diagnosticsOf } from '../language/diagnostic';
import type { Assignments } from '../market/family';
import { type Note, noteText } from '../market/notes';
import { overridesOf } from '../market/options';
import { deadlineIn, isPast, secondsUntil } from '../numerics/clock';
import { counted } from '../numerics/counted';
import { Failure } from '../numerics/failure';
import { tidy } from '../numerics/figure';
import { type Declaration, failureOfAll, type FamilyRun, type FamilyWorkers, FaultyFamily } from './family';
import { freeParameters, isError, type Outcome, OUT_OF_TIME, readFamily, type Reading } from './family';
import { DEFAULT_POINTS, MOST_POINTS, type SweepAxis, type SweepPoint } from './results';
import type { SweepRequest, SweepResult } from './results';
import { spacingOf } from './scale';
import { type Coordinate, ParameterSpace, placeOf } from './space';

/** For each point. A large market can have a warning for every buyer. */
const MOST_DIAGNOSTICS = 20;

const refusal = (message: string): Failure => new Failure('bad-request', message);

/** The parameters to sweep, in the order asked for, each with the range that it is to run over. */
function chosenParameters({ declarations, asked }: Reading, set: Assignments): Declaration[] {
  const fixed = Object.keys(set).map(normalName);
  if (asked.length === 0) {
    const [first] = freeParameters(declarations, set);
    if (first) return [first];
    const name = declarations.find(each => !fixed.includes(each.name))?.name ?? 'n';
    throw refusal(
      'There is no parameter to sweep. Give a let a range, as in let n = 5 in { 2..12 }, ' +
        `or name one and its values, as in --over ${clipped(name)}=2..12.`,
    );
  }
  if (asked.length > 2) throw refusal(`A sweep runs over one or two parameters, and not ${asked.length}.`);
  const names = declarations.map(({ name }) => name);
  return asked.map((axis, at) => {
    if (typeof axis === 'string') throw refusal(axis);
    const { name, range } = axis;
    const cannot = (cause: string): Failure => refusal(`Cannot sweep '${clipped(name)}': ${cause}`);
    const declared = declarations.find(each => each.name === name);
    if (!declared) {
      const nearest = nearestName(name, names);
      throw cannot(`the file has no let of that name.${nearest ? ` Did you mean '${clipped(nearest)}'?` : ''}`);
    }
    if (fixed.includes(name)) throw cannot('it is also set to one value.');
    if (asked.slice(0, at).some(other => typeof other !== 'string' && other.name === name))
      throw cannot('it is named twice.');
    if (range) return { ...declared, range, isDependent: false };
    if (!declared.hasRange) throw cannot(`it has no range. Give its values, as in ${clipped(name)}=2..12.`);
    return declared;
  });
}

interface SweepPlan {
  space: ParameterSpace;
  axes: SweepAxis[];
  grid: Coordinate[][];
  notes: Note[];
}

async function planSweep(workers: FamilyWorkers, request: SweepRequest, run: FamilyRun<unknown>): Promise<SweepPlan> {
  const { set = {} } = run.options;
  const reading = await readFamily(workers, set, [request.over ?? []].flat());
  const chosen = chosenParameters(reading, set);
  const position = ({ name }: Declaration): number => reading.declarations.findIndex(each => each.name === name);
  const inFileOrder = chosen.toSorted((a, b) => position(a) - position(b));
  const space = new ParameterSpace(workers, inFileOrder, set);
  const all = await space.grid(request.points ?? DEFAULT_POINTS, MOST_POINTS);
  if (!all)
    throw refusal(
      `This sweep has too many points: the limit is ${counted(MOST_POINTS, 'point')}. ` +
        'Shorten a range in the file or, on the command line, use --over or --points.',
    );
  const grid = all
    .filter(point => point.length === chosen.length)
    .map(point => chosen.map(parameter => point[inFileOrder.indexOf(parameter)]))
    .sort((a, b) => a[0].value - b[0].value);
  if (grid.length === 0)
    throw new FaultyFamily(workers.source, (await workers.read(space.assignments(all[0]))).problems);
  const axes = chosen.map(({ name }, at): SweepAxis => {
    const values = [...new Set(grid.map(point => point[at].value))].sort((a, b) => a - b);
    const byRatio = grid.every(point => spacingOf(point[at].range) === 'ratio');
    return { name, values, spacing: byRatio ? 'ratio' : 'values' in grid[0][at].range ? 'list' : 'difference' };
  });
  const short = all.filter(point => point.length < chosen.length);
  const notes = short.slice(0, 1).map((point): Note => {
    const { name } = inFileOrder[point.length];
    return { code: 'range-has-error', name, set: placeOf(point).set, others: short.length - 1 };
  });
  return { space, axes, grid, notes };
}

function notesOn(points: SweepPoint[], of: number): Note[] {
  const late = points.filter(({ failure }) => failure === OUT_OF_TIME.message).length;
  const counts = {
    error: points.filter(({ diagnostics }) => diagnostics?.some(isError)).length,
    failure: points.filter(({ failure }) => failure !== undefined).length - late,
  };
  const notes = (['error', 'failure'] as const).flatMap((why): Note[] =>
    counts[why] > 0 ? [{ code: 'points-passed-over', count: counts[why], of, why }] : [],
  );
  if (late > 0) notes.push({ code: 'points-out-of-time', count: late, of });
  const isSampled = ({ welfare, revenue }: SweepPoint): boolean =>
    [welfare?.optimum, welfare?.pricings[0]?.welfare, revenue?.bestKnown.revenue].some(each => each?.exact === false);
  if (points.filter(isSampled).length > 1) notes.push({ code: 'points-share-samples' });
  return notes;
}

/**
 * Every point has the same seed. Sample number k has a stream of its own whatever the market, so the points share
 * their random numbers. The time limit is for the whole sweep.
 */
export async function computeSweep(
  workers: FamilyWorkers,
  request: SweepRequest,
  run: FamilyRun<SweepResult>,
): Promise<SweepResult> {
  const deadline = deadlineIn(run.options.timeLimit ?? Infinity);
  const { space, axes, grid, notes: planNotes } = await planSweep(workers, request, run);
  const finished = new Array<SweepPoint | undefined>(grid.length).fill(undefined);
  const result = (): SweepResult => {
    const points = finished.filter(point => point !== undefined);
    const notes = [...planNotes, ...notesOn(points, grid.length)].map(noteText);
    return { schema: 1, parameters: axes.map(({ name }) => name), axes, planned: grid.length, points, notes };
  };
  let done = 0;
  const report = (): void => {
    run.progress(`Finished ${done} of ${counted(grid.length, 'point')}`, done / grid.length);
    run.onPartial(result);
  };
  const options = (): FamilyRun<unknown>['options'] => {
    // The first point is tried whatever the time.
    if (done > 0 && isPast(deadline)) throw OUT_OF_TIME;
    const timeLimit = deadline < Infinity ? Math.max(0.1, tidy(secondsUntil(deadline), 2)) : undefined;
    return { ...overridesOf(run.options), timeLimit };
  };

  const computePoint = async (point: Coordinate[], index: number): Promise<Outcome<unknown>> => {
    const set = space.assignments(point);
    const [welfare, revenue] = await Promise.all([
      workers.compute('welfare', set, () => ({ ...options(), pricing: request.pricing })),
      request.revenue ? workers.compute('revenue', set, options) : undefined,
    ]);
    const { problems } = welfare;
    const shown = problems.some(isError) ? problems.filter(isError) : problems;
    const failure = welfare.failure ?? revenue?.failure;
    finished[index] = {
      ...placeOf(point),
      ...(welfare.result && { welfare: welfare.result }),
      ...(revenue?.result && { revenue: revenue.result }),
      ...(shown.length > 0 && { diagnostics: diagnosticsOf(workers.source, shown.slice(0, MOST_DIAGNOSTICS)) }),
      ...(failure && { failure: failure.message }),
    };
    done++;
    report();
    return { problems, failure, result: welfare.result ?? revenue?.result };
  };
  report();
  const outcomes = await Promise.all(grid.map(computePoint));
  if (outcomes.every(outcome => !outcome.result)) throw failureOfAll(workers.source, outcomes, placeOf(grid[0]));
  return result();
}
