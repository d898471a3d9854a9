import type { Highs, Model } from 'highs';
import type { IntegerSolution, LinearSolution, Program, Terms } from '../numerics/program';

export type SimplexMethod = 'primal' | 'dual';

const STRATEGY: Record<SimplexMethod, number> = { dual: 1, primal: 4 };

/** The tightest that HiGHS accepts. */
const TOLERANCE = 1e-10;

/** A copy of a program inside HiGHS, which keeps its basis from one solve to the next. */
export class HighsModel {
  private readonly model: Model;
  /** What HiGHS holds now, so that only differences are sent. */
  private variables: { objective: number; lower: number; upper: number }[] = [];
  private rows: { terms: number; lower: number; upper: number }[] = [];

  constructor(
    private readonly highs: Highs,
    private readonly program: Program,
  ) {
    this.model = highs.createModel();
    this.model.options.set({
      output_flag: false,
      solver: 'simplex',
      primal_feasibility_tolerance: TOLERANCE,
      dual_feasibility_tolerance: TOLERANCE,
      small_matrix_value: 1e-12,
    });
    this.model.changeObjectiveSense(highs.constants.objectiveSense.maximize);
  }

  /** Undefined unless HiGHS reports an optimum within the time. The answer is not yet checked. */
  solve(method: SimplexMethod, seconds: number): LinearSolution | undefined {
    const { model } = this;
    this.update();
    model.zeroAllClocks();
    model.options.set({ simplex_strategy: STRATEGY[method], time_limit: Math.min(Math.max(seconds, 1e-3), 1e9) });
    if (model.run().modelStatus !== this.highs.constants.modelStatus.optimal) return undefined;
    const { colValue, rowDual } = model.getSolution();
    return { objective: model.getObjectiveValue(), values: colValue, duals: rowDual };
  }

  /** Solves the program with its binary variables whole, and with no gap. The answer is not yet checked. */
  solveInteger(seconds: number): IntegerSolution {
    const { model, highs } = this;
    this.update();
    this.program.variables.forEach(({ binary }, index) => {
      if (binary) model.changeColIntegrality(index, highs.constants.variableType.integer);
    });
    const exactness = { mip_feasibility_tolerance: 10 * TOLERANCE, mip_rel_gap: 0, mip_abs_gap: 0 };
    model.options.set({ ...exactness, solver: 'choose', time_limit: seconds });
    const { infeasible, optimal } = highs.constants.modelStatus;
    let status = model.run().modelStatus;
    // The presolver can rule out every solution when coefficients are many orders of magnitude apart.
    if (status === infeasible) {
      model.options.set({ presolve: 'off' });
      status = model.run().modelStatus;
    }
    const stopped = status === optimal ? 'optimal' : 'unfinished';
    const objective = model.getObjectiveValue();
    return {
      stopped,
      best: Number.isFinite(objective) ? { objective, values: model.getSolution().colValue } : undefined,
    };
  }

  forgetBasis(): void {
    this.model.clearSolver();
  }

  /** Sends the program's changes since the last call. */
  update(): void {
    this.updateVariables();
    this.updateRows();
  }

  /** Call `update`, take these rows and variables out of the program, then call this. */
  remove(rows: ReadonlySet<number>, variables: ReadonlySet<number>): void {
    if (rows.size > 0) this.model.deleteRows({ kind: 'set', indices: Int32Array.from(rows).sort() });
    if (variables.size > 0) this.model.deleteCols({ kind: 'set', indices: Int32Array.from(variables).sort() });
    this.variables = this.variables.filter((_, index) => !variables.has(index));
    this.rows = this.rows.filter((_, index) => !rows.has(index));
    this.rows.forEach((row, index) => (row.terms = this.program.rows[index].terms.length));
  }

  dispose(): void {
    this.model.dispose();
  }

  private updateVariables(): void {
    const { model, program } = this;
    const known = this.variables.length;
    this.variables.forEach((held, index) => {
      const { objective, lower, upper } = program.variables[index];
      if (objective !== held.objective) model.changeColCost(index, objective);
      if (lower !== held.lower || upper !== held.upper) model.changeColBounds(index, lower, upper);
      Object.assign(held, { objective, lower, upper });
    });

    const added = program.variables.slice(known);
    const columns = added.map((): Terms => []);
    this.rows.forEach((held, row) => {
      const { terms } = program.rows[row];
      for (const [variable, coefficient] of terms.slice(held.terms)) {
        if (variable >= known) columns[variable - known].push([row, coefficient]);
        else model.changeCoefficient(row, variable, coefficientOf(terms, variable));
      }
      held.terms = terms.length;
    });
    if (added.length === 0) return;
    const cost = Float64Array.from(added, variable => variable.objective);
    const shape = { format: 'csc', numRows: this.rows.length, numCols: added.length } as const;
    model.addCols({ cost, ...boundsOf(added), matrix: { ...shape, ...compress(columns, this.rows.length) } });
    for (const variable of added) this.variables.push({ ...variable });
  }

  private updateRows(): void {
    const { model, program } = this;
    this.rows.forEach((held, index) => {
      const { lower, upper } = program.rows[index];
      if (lower !== held.lower || upper !== held.upper) model.changeRowBounds(index, lower, upper);
      Object.assign(held, { lower, upper });
    });

    const added = program.rows.slice(this.rows.length);
    if (added.length === 0) return;
    const numCols = this.variables.length;
    const rowTerms = added.map(row => row.terms);
    model.addRows({
      ...boundsOf(added),
      matrix: { format: 'csr', numRows: added.length, numCols, ...compress(rowTerms, numCols) },
    });
    for (const { terms, lower, upper } of added) this.rows.push({ terms: terms.length, lower, upper });
  }
}

function coefficientOf(terms: Terms, variable: number): number {
  return terms.reduce((total, [other, coefficient]) => (other === variable ? total + coefficient : total), 0);
}

function boundsOf(bounded: { lower: number; upper: number }[]): { lower: Float64Array; upper: Float64Array } {
  return {
    lower: Float64Array.from(bounded, each => each.lower),
    upper: Float64Array.from(bounded, each => each.upper),
  };
}

/** Compressed sparse form. HiGHS refuses an index that a line repeats, so repeats are added up. */
function compress(lines: Terms[], width: number): { starts: Int32Array; indices: Int32Array; values: Float64Array } {
  const capacity = lines.reduce((total, line) => total + line.length, 0);
  const starts = new Int32Array(lines.length + 1);
  const indices = new Int32Array(capacity);
  const values = new Float64Array(capacity);
  const position = new Int32Array(width).fill(-1);
  let size = 0;
  lines.forEach((line, number) => {
    for (const [index, coefficient] of line) {
      if (position[index] < starts[number]) {
        position[index] = size;
        indices[size++] = index;
      }
      values[position[index]] += coefficient;
    }
    starts[number + 1] = size;
  });
  return { starts, indices: indices.subarray(0, size), values: values.subarray(0, size) };
}
