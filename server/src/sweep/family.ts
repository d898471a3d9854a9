// What a sweep or a search needs of a file with parameters. `api` supplies it, from its workers.

import { normalName } from '../../../grammar/src/names';
import { type Diagnostic, diagnosticsOf, type SourceFile } from '../language/diagnostic';
import type { Problem } from '../language/problem';
import type { Assignments, ParameterRange } from '../market/family';
import { placeText } from '../market/notes';
import type { Overrides } from '../market/options';
import { Failure, type FailureKind } from '../numerics/failure';
import type { Figure } from '../numerics/figure';
import type { RevenueResult } from '../revenue/results';
import type { WelfareResult } from '../welfare/results';
import type { HardestRequest, Place } from './results';

/** A `let` statement, as it stands at some values of the others. */
export interface Declaration {
  name: string;
  /** Whether it is written with a range, which makes it a parameter. */
  hasRange: boolean;
  /** Whether that range may depend on earlier names. */
  isDependent: boolean;
  /** Missing where an error keeps them from being read. */
  value?: number;
  range?: ParameterRange;
}

/** The parameters that `set` leaves free to vary. */
export function freeParameters(declarations: Declaration[], set: Assignments = {}): Declaration[] {
  const fixed = Object.keys(set).map(normalName);
  return declarations.filter(({ name, hasRange }) => hasRange && !fixed.includes(name));
}

/** A name from `over`, with any values that it gives in place of the file's. */
export interface AskedAxis {
  name: string;
  range?: ParameterRange;
}

export interface Reading {
  problems: readonly Problem[];
  /** In the file's order. */
  declarations: Declaration[];
  /** A text is what is wrong with that entry. */
  asked: (AskedAxis | string)[];
}

/** A ratio as a search sees it, with a rough count of the work that it took. */
export interface Probe {
  ratio: Figure | null;
  steps: number;
  /** Of its interval. */
  confidence: number;
}

/** What can be computed at a point. */
export interface PointCommands {
  welfare: { options: { pricing?: string | string[] }; result: WelfareResult };
  revenue: { options: unknown; result: RevenueResult };
  probe: { options: HardestRequest; result: Probe };
}

export type PointCommand = keyof PointCommands;
export type PointOptions<C extends PointCommand> = Overrides & PointCommands[C]['options'];

/** With neither `result` nor `failure`, the market has an error. */
export interface Outcome<Result> {
  problems: readonly Problem[];
  result?: Result;
  failure?: { kind: FailureKind; message: string };
}

/** Calls may overlap, and are taken in turn as workers come free. */
export interface FamilyWorkers {
  source: SourceFile;
  read(set: Assignments, over?: string[]): Promise<Reading>;
  /**
   * `options` is asked for when the work starts. It may throw a `Failure`, which is then the outcome. At the
   * `deadline` the work is dropped, and the outcome is `OUT_OF_TIME`.
   */
  compute<C extends PointCommand>(
    command: C,
    set: Assignments,
    options: () => PointOptions<C>,
    deadline?: number,
  ): Promise<Outcome<PointCommands[C]['result']>>;
}

export interface FamilyRun<Result> {
  /** `set` holds at every point. */
  options: Overrides & { set?: Assignments };
  progress(stage: string, done: number): void;
  /** `result` builds the result so far, for those moments when it is wanted. */
  onPartial(result: () => Result): void;
}

export const OUT_OF_TIME = new Failure(
  'out-of-time',
  'The time limit passed before there was an answer. Raise the limit, or use fewer samples.',
);

export const isError = ({ severity }: Pick<Diagnostic, 'severity'>): boolean => severity === 'error';

/** `file:3:9: the first error`. One in the call comes first, since it may cause the others. */
export function firstErrorText(source: SourceFile, problems: readonly Problem[]): string {
  const first = problems.find(problem => problem.inCall) ?? problems.find(isError)!;
  const [{ file, line, column, message }] = diagnosticsOf(source, [first]);
  return `${file}:${line}:${column}: ${message}`;
}

/** The file has an error at every point that was tried, or the caller set a name wrongly. */
export class FaultyFamily extends Failure {
  constructor(
    source: SourceFile,
    readonly problems: readonly Problem[],
  ) {
    super('bad-request', firstErrorText(source, problems));
  }
}

/** Errors are left to the points, since other values may mend them, unless they are of a kind that none can. */
export async function readFamily(workers: FamilyWorkers, set: Assignments, over?: string[]): Promise<Reading> {
  const reading = await workers.read(set, over);
  const lasting = reading.problems.filter(problem => problem.inCall || problem.code === 'syntax');
  if (lasting.length > 0) throw new FaultyFamily(workers.source, lasting);
  return reading;
}

/** Why no point gave a result, from the first that failed or else the first of all, which is at `set`. */
export function failureOfAll(source: SourceFile, outcomes: Outcome<unknown>[], { set }: Place): Failure {
  const failure = outcomes.find(outcome => outcome.failure)?.failure;
  if (failure) return new Failure(failure.kind, failure.message);
  const where = Object.keys(set).length > 0 ? `at ${placeText(set)}: ` : '';
  const errors = outcomes[0].problems.filter(isError).map(error => ({ ...error, message: where + error.message }));
  return new FaultyFamily(source, errors);
}
