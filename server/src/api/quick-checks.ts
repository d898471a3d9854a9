import type { Reading } from '../sweep/family';
import type { Examined, Family, ReadOptions } from './examine';

/** The functions of `examine.ts`, from a caller that has the parser and a thread to spare. */
export interface Checker {
  examine(family: Family, options: ReadOptions): Examined;
  readParameters(family: Family, options: ReadOptions, over: string[]): Reading;
}

/** The first check also builds the parser. */
const QUICK_MS = { first: 400, later: 50 };

/**
 * Checks a family on the caller's thread for as long as that is quick. The parser then loads while the worker starts,
 * and not after it. Each method gives undefined where the work is left to the workers.
 */
export class QuickChecks {
  private isFirst = true;

  constructor(private checker?: Checker) {}

  /** Only the first, since a run of readings with no worker between them would keep Ctrl-C waiting. */
  read(family: Family, options: ReadOptions, over: string[]): Reading | undefined {
    return this.isFirst ? this.timed(checker => checker.readParameters(family, options, over)) : undefined;
  }

  examine(family: Family, options: ReadOptions): Examined | undefined {
    return this.timed(checker => checker.examine(family, options));
  }

  private timed<Result>(work: (checker: Checker) => Result): Result | undefined {
    const began = performance.now();
    const result = this.checker && work(this.checker);
    if (performance.now() - began > (this.isFirst ? QUICK_MS.first : QUICK_MS.later)) this.checker = undefined;
    this.isFirst = false;
    return result;
  }
}
