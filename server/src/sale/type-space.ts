import { LRUCache } from 'lru-cache';
import { range } from '../market/bundle';
import { type Cohort, cohortsOf } from '../market/cohorts';
import { drawValuation } from '../market/draw';
import { ladderOf } from '../market/ladder';
import type { Marginal } from '../market/marginal';
import { type ItemMarket, itemMarketsOf } from '../market/marginal/by-item';
import type { Market } from '../market/market';
import { typeSpaceKey } from '../market/meaning';
import type { Options } from '../market/options';
import { countTypes, type Type, typeLister } from '../market/outcomes';
import { type Plan, planWith } from '../market/plan';
import type { Run } from '../market/run';
import { identicalItems, interchangeableItems } from '../market/symmetry';
import { oracleWork } from '../market/valuations/oracle-work';
import type { Valuation } from '../market/valuations/valuation';
import { ALLOWANCES, type WorkBudget } from '../numerics/budget';
import { isPast } from '../numerics/clock';
import { getOrCompute, memoise } from '../numerics/memo';
import { picker, type Random, randomStream } from '../numerics/random';
import { solveRungs } from '../solve/configuration';
import { MOST_SCANNED } from '../solve/scan';

/** A cohort with this many types or fewer is sampled from its list, so that each type's tables are built once. */
const FEW_TYPES = 4096;
const STEPS_PER_TYPE = 3000;
const MOST_REMEMBERED = 64;
const TRIAL_PROFILES = 3;

function resultKey(name: string, { options: { seed, samples, method, epsilon, zeta, timeLimit } }: Run): string {
  return JSON.stringify([name, seed, samples, method, epsilon, zeta, timeLimit]);
}

/** What is worked out about a market's items and buyers, kept for as long as those stay the same. */
export class TypeSpace {
  readonly itemCount: number;
  readonly cohorts: Cohort[];
  /** By buyer. */
  readonly cohortOf: number[] = [];
  private readonly listers: ReturnType<typeof typeLister>[];
  private readonly drawers: ((random: Random) => Valuation)[] = [];
  private readonly results = new LRUCache<string, object>({ max: MOST_REMEMBERED });
  private readonly lateResults = memoise<Run, Map<string, object>>(() => new Map());
  private ladderSteps?: number;
  private classes?: number[][];
  private identical?: number[][];
  private split?: { markets?: ItemMarket[]; isContinuous: boolean };

  /** Its prices and settings may be those of an earlier version of the file. */
  constructor(readonly market: Market) {
    this.itemCount = market.items.length;
    this.cohorts = cohortsOf(market);
    this.listers = this.cohorts.map(({ buyer }) => typeLister(buyer.valuation));
    this.cohorts.forEach(({ members }, cohort) => members.forEach(buyer => (this.cohortOf[buyer] = cohort)));
  }

  private countOf(cohort: number): number {
    const { buyer } = this.cohorts[cohort];
    return buyer.types ?? countTypes(buyer.valuation);
  }

  /** Undefined when they are continuous or more than `limit`. */
  listTypes(cohort: number, limit: number): Type[] | undefined {
    return this.listers[cohort](limit);
  }

  /** The same within the cohort's share of memory. */
  typesOf(cohort: number): Type[] | undefined {
    const { typeLimit } = this.cohorts[cohort];
    return this.countOf(cohort) <= typeLimit ? this.listTypes(cohort, 2 * typeLimit + FEW_TYPES) : undefined;
  }

  /** Every cohort's types, if all can be listed. */
  allTypes(): Type[][] | undefined {
    if (this.cohorts.some(({ typeLimit }, cohort) => this.countOf(cohort) > typeLimit)) return undefined;
    const lists = this.cohorts.map((_, cohort) => this.typesOf(cohort));
    return lists.every(types => types !== undefined) ? lists : undefined;
  }

  /** The same, unless one pass over them would use up the budget. */
  typesWithin(budget: WorkBudget): Type[][] | undefined {
    const count = this.cohorts.reduce((total, _, cohort) => total + this.countOf(cohort), 0);
    return count * (this.itemCount === 1 ? 1 : STEPS_PER_TYPE) <= budget.left ? this.allTypes() : undefined;
  }

  fewTypesOf(cohort: number): Type[] | undefined {
    return this.countOf(cohort) <= FEW_TYPES ? this.typesOf(cohort) : undefined;
  }

  draw(cohort: number, random: Random): Valuation {
    if (!this.drawers[cohort]) {
      const types = this.fewTypesOf(cohort);
      const pick = types && picker(types.map(type => type.probability));
      const { valuation } = this.cohorts[cohort].buyer;
      this.drawers[cohort] = source =>
        types && pick ? types[pick(source)].valuation : drawValuation(valuation, source);
    }
    return this.drawers[cohort](random);
  }

  /** `count` draws, as equally likely types. */
  drawTypes(cohort: number, count: number, random: Random): Type[] {
    return range(count).map(() => ({ valuation: this.draw(cohort, random), probability: 1 / count }));
  }

  /** The buyers' valuations, when nothing is random. */
  knownProfile(): Valuation[] | undefined {
    const lists = this.cohorts.map((_, cohort) => this.fewTypesOf(cohort));
    return lists.every(types => types?.length === 1)
      ? this.cohortOf.map(cohort => (lists[cohort] as Type[])[0].valuation)
      : undefined;
  }

  private splitByItem(): NonNullable<TypeSpace['split']> {
    if (this.split) return this.split;
    const markets = itemMarketsOf(this.market);
    const isContinuous = markets?.some(({ isIntegrated }) => isIntegrated) ?? false;
    return (this.split = { markets, isContinuous });
  }

  /** By item, when each is a market of its own. Under `method: sample`, only if that needs no integrals. */
  itemMarkets(options?: Options): ItemMarket[] | undefined {
    const { markets, isContinuous } = this.splitByItem();
    return isContinuous && options?.method === 'sample' ? undefined : markets;
  }

  /** Whether those markets are there, and some value in them is continuous. */
  isIntegrated(options?: Options): boolean {
    return this.itemMarkets(options) !== undefined && this.splitByItem().isContinuous;
  }

  /** By item and then by cohort, when each item is a market of its own. Items that are alike share one list. */
  marginals(): Marginal[][] | undefined {
    return this.itemMarkets()?.map(({ marginals }) => marginals);
  }

  private typedCohorts(): (Cohort & { types?: Type[] })[] {
    return this.cohorts.map((cohort, at) => ({ ...cohort, types: this.fewTypesOf(at) }));
  }

  /** Items that the computed prices treat alike. */
  itemClasses(): number[][] {
    return (this.classes ??= interchangeableItems(this.typedCohorts(), this.itemCount));
  }

  /** Items that can be counted instead of listed: a finer partition than `itemClasses`. */
  identicalItems(): number[][] {
    return (this.identical ??= identicalItems(this.typedCohorts(), this.itemCount));
  }

  plan(options: Options): Plan {
    const counts = this.cohorts.map(({ typeLimit }, cohort) => {
      const count = this.fewTypesOf(cohort)?.length ?? this.countOf(cohort);
      return count <= typeLimit ? count : Infinity;
    });
    const plan = planWith(this.market, options, counts, () => this.itemMarkets() !== undefined);
    return plan.provisional && !this.affordsListing(plan) ? { ...plan, exact: false } : plan;
  }

  /** By the work that the ladder takes on a few profiles. */
  private affordsListing({ profiles }: Plan): boolean {
    const { itemCount } = this;
    if (this.ladderSteps === undefined) {
      const random = randomStream(0, 'plan');
      const before = oracleWork.spent;
      for (let trial = 0; trial < TRIAL_PROFILES; trial++) {
        const groups = this.cohortOf.map(cohort => ({ valuation: this.draw(cohort, random), count: 1 }));
        solveRungs(groups, itemCount, ladderOf(itemCount).rungs);
      }
      this.ladderSteps = (oracleWork.spent - before) / TRIAL_PROFILES;
    }
    const { scanned, searched } = ALLOWANCES.listedLadders;
    return profiles * this.ladderSteps <= (itemCount <= MOST_SCANNED ? scanned : searched);
  }

  remembers(name: string, run: Run): boolean {
    return this.results.has(resultKey(name, run));
  }

  /** Keeps a result under its name and the options that can change it; past the time limit, only for this run. */
  async remember<T extends object>(name: string, run: Run, compute: () => T | Promise<T>): Promise<T> {
    const key = resultKey(name, run);
    const known = this.results.get(key) ?? this.lateResults(run).get(key);
    if (known) return known as T;
    const result = await compute();
    (isPast(run.deadline) ? this.lateResults(run) : this.results).set(key, result);
    return result;
  }
}

const MOST_SPACES = 4;
const MANY_TYPES = 20_000;

/** Long lists of types take much memory, so such a space is kept only while it is the latest. */
const spaces = new LRUCache<string, TypeSpace>({
  maxSize: MOST_SPACES,
  sizeCalculation: ({ cohorts }) =>
    cohorts.reduce((sum, { buyer }) => sum + (buyer.types ?? 0), 0) < MANY_TYPES ? 1 : MOST_SPACES,
});

export function typeSpaceOf(market: Market): TypeSpace {
  return getOrCompute(spaces, typeSpaceKey(market), () => new TypeSpace(market));
}
