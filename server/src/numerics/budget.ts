import { isPast, secondsUntil } from './clock';
import { Failure } from './failure';

/**
 * The work that each part of the engine may do. The unit is the step: about one turn of a tight loop over a typed
 * array, or a few nanoseconds. Work is counted and not timed, so that every machine gives the same results.
 */
export const ALLOWANCES = {
  /** A figure is computed exactly when it takes no more than this. */
  exactFigure: 2e9,
  /** Where the work is counted on a trial. A scan is charged for a table that a listed type builds only once. */
  listedLadders: { scanned: 3e10, searched: 4e9 },
  /** The search for interchangeable items. A symmetry that it misses makes no figure wrong. */
  symmetry: 3e7,
  /** `lateQuestion` applies once `file` is used up. It is enough for a table on a few items. */
  check: { file: 1e9, question: 1.5e8, lateQuestion: 5e4 },
  sampling: {
    /** Sets the planned number of samples. */
    profiles: 1e8,
    /** For each figure of a larger market: what that number may cost, or else what is spent at least, and on reaching 1%. */
    cheap: 2e7,
    least: 6e6,
    precision: 5e8,
    /** What a thread takes at a time. */
    batch: 2e6,
  },
  /** Branch and price for one profile: before any MILP, and after one that fails, for each second that it was given. */
  allocation: { firstSearch: 5e7, searchPerSecond: 1e8 },
  /** The weighted draws that look for rare values: in a run and in a check, for all cohorts and for any one. */
  tailProbe: { run: { all: 6e8, each: 2e8 }, check: { all: 2e7, each: 1e7 } },
  /** For the worst order of a sampled sale: one sale on the trial profiles, trying all orders, and a search. */
  sampledOrders: { trial: 3e6, exhaustive: 1e8, search: 5e7 },
  /** Past 20 items: the draws of a floor beyond the planned number, one pass of a rule over listed types, and its fitting. */
  floor: { extraSamples: { fixed: 5e7, adaptive: 8e8 }, rulePass: 1e8, ruleFitting: 1e7 },
  /** The recursions over who is still to come. Samples get `most` only to reach the fewest of use, or when asked for. */
  worstCase: { exact: 6e8, sampled: { usual: 4e7, most: 3e8 } },
  randomOrder: 3e8,
  /** Branch and bound gets `proof` where it may well finish, and `bounding` elsewhere. */
  robust: { proof: 1e9, bounding: 1e8, search: 4e8 },
  /** For trying the gaps between a price's break points. */
  gaps: 5e8,
  welfare: {
    /** For fitting an online policy to samples, and again for measuring it. */
    onlinePolicy: 2e8,
    onlineByCounts: 4e8,
    safest: 1.5e9,
    /** Past 20 items: the prices that suit a rule, the search from them, and one score in that search. */
    rulePrices: 6e7,
    largeSafest: 1.2e8,
    largeQuickFloor: 4e6,
    offLadderStarts: 2e7,
    tuned: 2.5e9,
    roundingTuned: 1e8,
    /** One score during a search, and one when the finalists are compared on samples. */
    quickFloor: 1e6,
    carefulFloor: 3e7,
    quickWelfare: 2e6,
    carefulWelfare: 5e7,
  },
  revenue: {
    drawingTypes: 3e8,
    optimum: 8e9,
    /** One pass over all profiles to price the columns of Rev's program. */
    pricingColumns: 2e9,
    relaxation: 3e9,
    discretisedOptimum: 1e9,
    efficientRule: 6e8,
    /** For the bound from virtual values: adjusting the flows, and the samples that measure it. */
    fittingFlows: 3e8,
    virtualWelfare: { usual: 4e7, fitted: 1.2e8 },
    /** To prune the optimal menu and check what it earns. */
    menu: 1.5e9,
    /** For each search for prices. */
    search: 5e8,
    sampling: 1e9,
    medianFees: 1e10,
    /** For all items of a benchmark that is worked out from distributions. */
    integrals: 1e9,
    /** For each benchmark. VCG gets `requested` for the samples that an option asks for. */
    benchmark: { usual: 1e8, requested: 1e9 },
  },
  /** For all the points that `hardest` tries. */
  hardest: 4e9,
  game: {
    /** For each q: the double oracle, then bounds if that fails, or the double oracle alone where bounds will not do. */
    solving: 3e9,
    bounding: 6.5e9,
    exact: 12e9,
    /** For the best equal q, and again for the search. */
    unequal: 12e9,
    /** For each q of the market's game. */
    market: 2e10,
    /** This is one pricing among several, so a hard game is given up early. */
    completeInformation: 2e9,
    completeInformationPerBuyer: 2e7,
  },
} as const;

/** A user who asks for `method: exact` is taken to accept this many times the usual wait. */
export const EXACT_BUDGET_FACTOR = 25;

export function allowanceUnder({ method }: { method: string }, steps: number = ALLOWANCES.exactFigure): number {
  return method === 'exact' ? EXACT_BUDGET_FACTOR * steps : steps;
}

/** For a figure that may be left out: under a time limit it gets about a fifth of the time left, and always a moment. */
export function allowanceBy(deadline: number, steps: number): number {
  return Math.min(steps, Math.max(2e7, 3e7 * secondsUntil(deadline)));
}

/** One object, because searches meet it often and a stack trace is slow to make. */
export const OVER_BUDGET = new Failure(
  'too-large',
  'This takes more work or memory than is allowed. Use fewer items, buyers or types, or method sample.',
);

/** Counts steps against a limit. */
export class WorkBudget {
  spent = 0;

  /** `progress` hears how far the work has come, from 0 to 1. */
  constructor(
    public limit = Infinity,
    readonly deadline = Infinity,
    readonly progress: (done: number) => void = () => undefined,
  ) {}

  get left(): number {
    return this.limit - this.spent;
  }

  /** For loops that stop by themselves, with the best that they have. */
  get isExhausted(): boolean {
    return this.left <= 0 || isPast(this.deadline);
  }

  /** Counts steps without enforcing the limit. */
  charge(steps: number): void {
    this.spent += steps;
  }

  /** Throws `OVER_BUDGET` if these steps, with those `foreseen` after them, pass the limit. */
  spend(steps: number, foreseen = 0): void {
    this.spent += steps;
    if (this.spent + foreseen > this.limit) throw OVER_BUDGET;
  }

  /** Allows this many steps from now on. */
  renew(steps: number): void {
    this.limit = this.spent + steps;
  }
}
