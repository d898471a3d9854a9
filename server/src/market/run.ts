import { deadlineIn } from '../numerics/clock';
import { CONFIDENCE } from '../numerics/estimate';
import type { Market } from './market';
import { type Options, type Overrides, resolveOptions } from './options';

/** Work that any thread can do. `prepare` runs once on each thread, and its result then answers that thread's inputs. */
export interface Task<Question, Input, Output> {
  name: string;
  prepare(market: Market, question: Question): (input: Input) => Output;
}

/** Questions, inputs and outputs are plain data. */
export interface ParallelWork<Question, Input, Output> {
  task: Task<Question, Input, Output>;
  market: Market;
  question: Question;
  count: number;
  inputAt(index: number): Input;
  /** Long work of the caller's own. It is done first, while any other threads take the inputs. */
  meanwhile?(): void;
  /** Gets the outputs in order. It returns false to leave the rest undone. */
  collect(output: Output, index: number): boolean;
}

export type ParallelMap = <Question, Input, Output>(work: ParallelWork<Question, Input, Output>) => Promise<void>;

export interface Run {
  options: Options;
  /** Infinite without a time limit. */
  deadline: number;
  /** `stage` is a short phrase such as "Solving the ladder"; `done` runs from 0 to 1 within it. */
  progress(stage: string, done: number): void;
  parallelMap: ParallelMap;
}

const onThisThread: ParallelMap = async ({ task, market, question, count, inputAt, meanwhile, collect }) => {
  meanwhile?.();
  const perform = task.prepare(market, question);
  for (let index = 0; index < count; index++) if (!collect(perform(inputAt(index)), index)) return;
};

export function startRun(market: Market, overrides: Overrides = {}, host: Partial<Run> = {}): Run {
  return {
    options: resolveOptions(market, overrides),
    deadline: host.deadline ?? deadlineIn(overrides.timeLimit ?? Infinity),
    progress: host.progress ?? ((): void => undefined),
    parallelMap: host.parallelMap ?? onThisThread,
  };
}

export function confidenceOf(options: Options): number {
  return options.zeta === undefined ? CONFIDENCE : 1 - options.zeta;
}
