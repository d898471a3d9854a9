import type { Highs } from 'highs';
import { isPast, secondsUntil } from '../numerics/clock';
import { Failure } from '../numerics/failure';
import type { LinearSolution, Program, Terms, VariableSpec } from '../numerics/program';
import { loadSolver, solveLinear } from './glpk';
import { HighsModel, type SimplexMethod } from './highs-model';
import { verifyLinear } from './verify';

export type Backend = 'highs' | 'glpk';

let loading: Promise<Highs | undefined> | undefined;

/** Loaded on first use, since most commands never need it. Without it, glpk.js does all the work. */
export function loadHighs(): Promise<Highs | undefined> {
  loading ??= import('highs').then(module => module.default()).catch(() => undefined);
  return loading;
}

/** Loads the solvers, once per thread. The function it returns opens sessions without waiting. */
export async function loadSessions(backend: Backend = 'highs'): Promise<OpenSession> {
  const [highs] = await Promise.all([backend === 'highs' ? loadHighs() : undefined, loadSolver()]);
  return program => new LinearSession(program, highs);
}

export type OpenSession = (program: Program) => LinearSession;

/**
 * A linear program that is solved many times, each time from the last basis. Between solves, change `program`
 * itself: add variables and rows, append terms to rows, set objectives and bounds. Don't edit a term in place.
 * Every answer is checked, and glpk.js takes over when HiGHS gives none that passes. Dispose of it in a `finally`.
 */
export class LinearSession {
  /** How many answers came from each solver. */
  readonly answers: Record<Backend, number> = { highs: 0, glpk: 0 };
  private model: HighsModel | undefined;

  constructor(
    readonly program: Program,
    highs: Highs | undefined,
  ) {
    this.model = highs && new HighsModel(highs, program);
  }

  /** A new variable, with its coefficient in each of the rows named. */
  addColumn(spec: Partial<VariableSpec>, entries: [row: number, coefficient: number][]): number {
    const variable = this.program.variable(spec);
    for (const [row, coefficient] of entries) this.program.rows[row].terms.push([variable, coefficient]);
    return variable;
  }

  /** The rest are renumbered in order. The basis survives if these rows are slack and these variables 0. */
  remove(rows: ReadonlySet<number>, variables: ReadonlySet<number>): void {
    const { program } = this;
    this.withModel(model => model.update());
    let kept = 0;
    const renumbered = program.variables.map((_, index) => (variables.has(index) ? -1 : kept++));
    removeAt(program.variables, variables);
    removeAt(program.rows, rows);
    if (variables.size > 0) for (const row of program.rows) row.terms = renumber(row.terms, renumbered);
    this.withModel(model => model.remove(rows, variables));
  }

  /**
   * `primal` suits new columns and objectives, `dual` new rows and bounds.
   * Throws a Failure when there is no optimum, or no time.
   */
  solve({ method = 'dual', deadline = Infinity }: { method?: SimplexMethod; deadline?: number } = {}): LinearSolution {
    const secondsLeft = (): number => {
      if (isPast(deadline)) throw new Failure('out-of-time', 'The time limit passed. Allow more time.');
      return secondsUntil(deadline);
    };
    for (const fresh of [false, true]) {
      const seconds = secondsLeft();
      const solution = this.withModel(model => {
        // Rounding errors gather in an old basis, so a fresh start mends most failures.
        if (fresh) model.forgetBasis();
        return model.solve(fresh ? 'dual' : method, seconds);
      });
      if (solution && verifyLinear(this.program, solution)) {
        this.answers.highs++;
        return solution;
      }
    }
    secondsLeft();
    const solution = solveLinear(this.program);
    this.answers.glpk++;
    return solution;
  }

  dispose(): void {
    this.model?.dispose();
    this.model = undefined;
  }

  /** After an error the copy in HiGHS may differ from the program, so it is given up. */
  private withModel<Result>(use: (model: HighsModel) => Result): Result | undefined {
    try {
      return this.model && use(this.model);
    } catch {
      this.dispose();
      return undefined;
    }
  }
}

function removeAt<Element>(list: Element[], indices: ReadonlySet<number>): void {
  let size = 0;
  list.forEach((element, index) => {
    if (!indices.has(index)) list[size++] = element;
  });
  list.length = size;
}

function renumber(terms: Terms, renumbered: number[]): Terms {
  const kept: Terms = [];
  for (const [variable, coefficient] of terms)
    if (renumbered[variable] >= 0) kept.push([renumbered[variable], coefficient]);

  return kept;
}
