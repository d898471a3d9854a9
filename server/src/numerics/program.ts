/** A linear or mixed-integer program to maximise. Variables and rows are known by their index. */

export type Terms = [variable: number, coefficient: number][];

export interface Row {
  terms: Terms;
  lower: number;
  upper: number;
}

export interface VariableSpec {
  objective: number;
  lower: number;
  upper: number;
  binary: boolean;
}

export class Program {
  readonly variables: VariableSpec[] = [];
  readonly rows: Row[] = [];

  /** Non-negative and unbounded above, unless `spec` says otherwise. */
  variable(spec: Partial<VariableSpec> = {}): number {
    return (
      this.variables.push({ objective: 0, lower: 0, upper: spec.binary ? 1 : Infinity, binary: false, ...spec }) - 1
    );
  }

  atMost(terms: Terms, upper: number): number {
    return this.rows.push({ terms, lower: -Infinity, upper }) - 1;
  }

  atLeast(terms: Terms, lower: number): number {
    return this.rows.push({ terms, lower, upper: Infinity }) - 1;
  }

  equal(terms: Terms, value: number): number {
    return this.rows.push({ terms, lower: value, upper: value }) - 1;
  }

  /** Adds to the objective. */
  reward(terms: Terms): void {
    for (const [variable, coefficient] of terms) this.variables[variable].objective += coefficient;
  }
}

export interface LinearSolution {
  objective: number;
  values: Float64Array;
  /** Per row, the objective's gain per unit of its bound: at least 0 for `atMost`, at most 0 for `atLeast`. */
  duals: Float64Array;
}

/** Why the solver stopped is kept apart from whether it has a solution. */
export interface IntegerSolution {
  stopped: 'optimal' | 'unfinished';
  best?: { objective: number; values: Float64Array };
}

export function scaled(terms: Terms, factor: number): Terms {
  return terms.map(([variable, coefficient]) => [variable, coefficient * factor]);
}

export function evaluate(terms: Terms, values: ArrayLike<number>): number {
  let total = 0;
  for (const [variable, coefficient] of terms) total += coefficient * values[variable];
  return total;
}
