import type { GLPK, LP, Result } from 'glpk.js/node';
import { Failure } from '../numerics/failure';
import type { IntegerSolution, LinearSolution, Program } from '../numerics/program';
import { verifyLinear } from './verify';

let instance: GLPK | undefined;
let loading: Promise<void> | undefined;

/** Each thread needs its own instance. After this, solving is synchronous. */
export function loadSolver(): Promise<void> {
  return (loading ??= import('glpk.js/node').then(async ({ default: create }) => {
    instance = await create();
  }));
}

function solver(): GLPK {
  if (!instance) throw new Error('loadSolver must finish before a solve');
  return instance;
}

function boundsOf(glpk: GLPK, lower: number, upper: number): { type: number; lb: number; ub: number } {
  if (lower === -Infinity)
    return upper === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub: upper };
  if (upper === Infinity) return { type: glpk.GLP_LO, lb: lower, ub: 0 };
  return { type: lower === upper ? glpk.GLP_FX : glpk.GLP_DB, lb: lower, ub: upper };
}

function translate(glpk: GLPK, { variables, rows }: Program, integer: boolean): LP {
  const names = variables.map((_, index) => `x${index}`);
  return {
    name: 'program',
    objective: {
      direction: glpk.GLP_MAX,
      name: 'objective',
      vars: variables.map(({ objective }, at) => ({ name: names[at], coef: objective })),
    },
    subjectTo: rows.map(({ terms, lower, upper }, index) => {
      // GLPK aborts on a row that names a variable twice.
      const merged = new Map<number, number>();
      for (const [variable, coefficient] of terms) merged.set(variable, (merged.get(variable) ?? 0) + coefficient);
      // It also scales by a row's smallest coefficient, and a negligible one can make it return a wrong optimum.
      const negligible = 1e-10 * terms.reduce((most, [, coefficient]) => Math.max(most, Math.abs(coefficient)), 0);
      const vars = [...merged]
        .filter(([, coef]) => Math.abs(coef) > negligible)
        .map(([variable, coef]) => ({ name: names[variable], coef }));
      return { name: `r${index}`, vars, bnds: boundsOf(glpk, lower, upper) };
    }),
    bounds: variables.flatMap(({ lower, upper }, at) =>
      lower === 0 && upper === Infinity ? [] : [{ name: names[at], ...boundsOf(glpk, lower, upper) }],
    ),
    // Not `binaries`, which would overwrite the bounds of a variable held at 0.
    generals: integer ? names.filter((_, at) => variables[at].binary) : [],
  };
}

function valuesOf(program: Program, { vars }: Result['result']): Float64Array {
  return Float64Array.from(program.variables, (_, index) => vars[`x${index}`] ?? 0);
}

export function solveLinear(program: Program): LinearSolution {
  const glpk = solver();
  if (program.variables.length === 0)
    return { objective: 0, values: new Float64Array(), duals: new Float64Array(program.rows.length) };
  const model = translate(glpk, program, false);
  // GLPK can cycle for ever on a badly scaled program, so it gets a limit far above any honest solve.
  const entries = program.rows.reduce((total, row) => total + row.terms.length, 0);
  const tmlim = 2 + (entries * (1 + program.rows.length / 200)) / 2e3;
  // The presolver scales and shrinks the program, but now and then it costs accuracy.
  for (const presol of [true, false]) {
    // GLPK logs to standard output, which carries results and the language server's messages.
    const { result } = glpk.solve(model, { msglev: glpk.GLP_MSG_OFF, presol, tmlim });
    if (result.status !== glpk.GLP_OPT) continue;
    const duals = Float64Array.from(program.rows, (_, index) => result.dual?.[`r${index}`] ?? 0);
    const solution = { objective: result.z, values: valuesOf(program, result), duals };
    if (verifyLinear(program, solution)) return solution;
  }
  const message =
    'The solver could not find an optimum that passes the check of its duality gap. ' +
    'Values or probabilities of very different sizes can cause this: narrow their range.';
  throw new Failure('solver', message);
}

/** The answer is not yet checked. GLPK takes a number within 1e-5 of a whole one as whole, and rounds it. */
export function solveInteger(program: Program, seconds: number): IntegerSolution {
  const glpk = solver();
  if (!program.variables.some(variable => variable.binary)) return { stopped: 'optimal', best: solveLinear(program) };
  const options = { msglev: glpk.GLP_MSG_OFF, presol: true, tmlim: seconds };
  const { result } = glpk.solve(translate(glpk, program, true), options);
  const found = result.status === glpk.GLP_OPT || result.status === glpk.GLP_FEAS;
  const best = found ? { objective: result.z, values: valuesOf(program, result) } : undefined;
  return { stopped: result.status === glpk.GLP_OPT ? 'optimal' : 'unfinished', best };
}
