import type { Marginal } from '../market/marginal';
import type { Market } from '../market/market';
import type { Note } from '../market/notes';
import type { Run } from '../market/run';
import { ALLOWANCES, allowanceBy, allowanceUnder, WorkBudget } from '../numerics/budget';
import { isPast, shareOfTime } from '../numerics/clock';
import { getOrCompute } from '../numerics/memo';
import { type Random, randomStream } from '../numerics/random';
import type { Expected } from '../sale/remaining-set-dp';
import { MOST_LISTED_ITEMS, mostFees } from './formats/best-fees';
import { DemandCache, MOST_CELLS, SET_OVERHEAD } from './formats/demand-cache';
import { type Marginals, marginalsOf } from './marginals';
import { myersonEarnings } from './optimum/myerson-earnings';
import { FEWEST_DRAWN_TYPES, type JointPrior, PriorCatalog, separatesByItem } from './priors';

/** Pairs of a type and a set in one pass over every buyer's sets. */
const MOST_TURNS = 1e7;
/** A fee that is fitted to fewer types loses a visible share of revenue. */
const ENOUGH_TYPES_FOR_FEES = 512;

/** One step's share of the time, and where it reports to. */
export interface Phase {
  deadline: number;
  random: Random;
  progress(done: number): void;
}

/** What all the steps of one revenue computation share. */
export class RevenueContext {
  readonly catalog: PriorCatalog;
  /** The real types where they are listed, and many draws elsewhere. */
  readonly searchPrior: JointPrior;
  readonly notes: Note[] = [];
  /** True when a fee can be worked out and listed for every buyer and every set of items. */
  readonly listsEverySet: boolean;
  /** True when the types are a sample and every buyer's choices can be taken item by item. */
  readonly isSeparable: boolean;
  /** Set when the time limit stopped a search. */
  timedOut = false;
  private readonly typesForEverySet: number;
  private readonly sets: number;
  private real: DemandCache | undefined;
  private knownMarginals: Marginals | undefined;
  private readonly auctions = new Map<Marginal[], { earnings?: Expected }>();

  constructor(
    readonly market: Market,
    readonly run: Run,
  ) {
    const { m, cohorts } = (this.catalog = new PriorCatalog(market, run.options.seed));
    this.searchPrior = this.catalog.widest();
    this.isSeparable = this.searchPrior.priors.every(prior => separatesByItem(this.searchPrior, prior));
    const sets = (this.sets = 1 + (market.buyers.length - 1) * 2 ** m);
    const cached = Math.min(sets, cohorts.length * 2 ** m);
    this.typesForEverySet = Math.min(
      this.catalog.drawnTypes,
      (0.6 * MOST_CELLS) / cached - SET_OVERHEAD,
      MOST_TURNS / sets,
    );
    this.listsEverySet = m <= MOST_LISTED_ITEMS && sets <= mostFees(m) && this.typesForEverySet >= FEWEST_DRAWN_TYPES;
  }

  /** Demands in the real market, when its types are listed. */
  get realDemands(): DemandCache | undefined {
    return (this.real ??= this.catalog.real && new DemandCache(this.catalog.real));
  }

  get marginals(): Marginals {
    return (this.knownMarginals ??= marginalsOf(this.catalog));
  }

  /** The marginals to design mechanisms from. Listed types come first, since only they know each tie's tolerance. */
  get unlisted(): Marginals {
    return this.catalog.real ? {} : this.marginals;
  }

  /** Of the optimal auction for one of the lists in `marginals`. With one item, Rev and two benchmarks share it. */
  myersonEarnings(list: Marginal[], budget = this.integralBudget()): Expected | undefined {
    return getOrCompute(this.auctions, list, () => ({ earnings: myersonEarnings(list, this.catalog.counts, budget) }))
      .earnings;
  }

  integralBudget(): WorkBudget {
    const { options, deadline } = this.run;
    return new WorkBudget(allowanceBy(deadline, allowanceUnder(options, ALLOWANCES.revenue.integrals)));
  }

  /** The finest discretisation for which demands on every set of items fit in memory. Only where `listsEverySet`. */
  get enumerablePrior(): JointPrior {
    return this.catalog.discretised(this.typesForEverySet);
  }

  /** The discretisation to which the best fees are fitted. Choices by item are not kept, so memory is no limit to them. */
  get priorForFees(): JointPrior {
    if (!this.isSeparable) return this.enumerablePrior;
    const size = Math.max(this.typesForEverySet, Math.min(ENOUGH_TYPES_FOR_FEES, MOST_TURNS / this.sets));
    return this.catalog.widenedFor(1, this.catalog.discretised(size));
  }

  /** `share` is the part of the time left that the step may use. `name` is part of its random stream's seed. */
  stage(name: string, share: number): Phase {
    const { run } = this;
    run.progress(name, 0);
    return {
      deadline: shareOfTime(run.deadline, share),
      random: randomStream(run.options.seed, `revenue: ${name}`),
      progress: done => run.progress(name, Math.min(1, done)),
    };
  }

  /** Searches ask this before each step. */
  isLate({ deadline }: Phase): boolean {
    const late = isPast(deadline);
    this.timedOut ||= late;
    return late;
  }
}
