import { type Assignments, type ParameterRange, spellValue } from '../market/family';
import { getOrCompute } from '../numerics/memo';
import type { Declaration, FamilyWorkers, Reading } from './family';
import type { Place } from './results';
import { valueAt, valuesOf } from './scale';

/** A parameter's value at one point, with the range that it has there. */
export interface Coordinate {
  name: string;
  value: number;
  range: ParameterRange;
}

export function placeOf(point: Coordinate[]): Place {
  return {
    at: Object.fromEntries(point.map(({ name, value }) => [name, value])),
    set: Object.fromEntries(point.map(({ name, value, range }) => [name, spellValue(range, value)])),
  };
}

/** The points that some parameters can take together. A range may depend on the values of those before it. */
export class ParameterSpace {
  private readonly readings = new Map<string, Promise<Reading>>();

  /** `parameters` are in the file's order, and `fixed` holds at every point. */
  constructor(
    private readonly workers: FamilyWorkers,
    readonly parameters: Declaration[],
    private readonly fixed: Assignments = {},
  ) {}

  assignments(point: Coordinate[]): Assignments {
    return { ...this.fixed, ...placeOf(point).set };
  }

  /** Of the parameter that comes after these. Undefined where it has an error, as an empty range does. */
  private async nextRange(earlier: Coordinate[]): Promise<ParameterRange | undefined> {
    const { name, isDependent, range } = this.parameters[earlier.length];
    if (!isDependent || earlier.length === 0) return range;
    const set = this.assignments(earlier);
    const { declarations } = await getOrCompute(this.readings, JSON.stringify(set), () => this.workers.read(set));
    return declarations.find(each => each.name === name)?.range;
  }

  /** The point that lies these shares of the way along the ranges. It stops short at a range with an error. */
  async pointAt(units: ArrayLike<number>, digits?: number[]): Promise<Coordinate[]> {
    const point: Coordinate[] = [];
    for (const [at, { name }] of this.parameters.entries()) {
      const range = await this.nextRange(point);
      if (!range) break;
      point.push({ name, range, value: valueAt(range, units[at], digits?.[at]) });
    }
    return point;
  }

  /**
   * Every point, with `points` values for each interval, or undefined if there are more than `most`. A point stops
   * short at a range with an error.
   */
  async grid(points: number, most: number): Promise<Coordinate[][] | undefined> {
    let grid: Coordinate[][] = [[]];
    for (const [at, { name }] of this.parameters.entries()) {
      const longer: Coordinate[][] = [];
      for (const point of grid) {
        const range = point.length === at && (await this.nextRange(point));
        if (!range) longer.push(point);
        else for (const value of valuesOf(range, points)) longer.push([...point, { name, range, value }]);
        if (longer.length > most) return undefined;
      }
      grid = longer;
    }
    return grid;
  }
}
