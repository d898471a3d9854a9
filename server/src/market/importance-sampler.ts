// Importance sampling of v(M), with a histogram for each random choice that is refitted as in the cross-entropy method.
import { Failure } from '../numerics/failure';
import { getOrCompute } from '../numerics/memo';
import { picker, type Random } from '../numerics/random';
import { range } from './bundle';
import { compile, isFixed, type Sampler, samplerOf } from './draw';
import { childrenOf, type Expression, type Node, type Span } from './expression';
import { type Rarities, raritiesIn } from './rarity';
import { splitOperands } from './valuations';
import { singletonsOf, topValue } from './valuations/tables';
import type { Valuation } from './valuations/valuation';
import { GREATEST } from './value-bounds';

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

function normalised(numbers: number[]): number[] {
  const total = sum(numbers);
  return numbers.map(number => number / total);
}

/** Each half of (0, 1) is cut into bins that shrink fourfold towards its end, down to the last digit of a number. */
const BINS = range(2 * 26).map(bin => {
  const depth = bin >> 1;
  const [inner, outer] = [4 ** -depth / 2, 4 ** -(depth + 1) / 2];
  return { depth, from: bin % 2 === 0 ? outer : 1 - inner, width: inner - outer };
});
const BIN_PROBABILITIES = BINS.map(bin => bin.width);
const BIN_EXPLORATION = normalised(BINS.map(bin => 1 / (bin.depth + 6)));
/** From this depth on, a bin stands for the rest of the tail, which no draw can reach. */
const LAST_BINS = 22;

/** The share of ordinary draws, among all and at each choice. It keeps every weight below its inverse. */
const DEFENSIVE = 0.2;
/** Up to so many sites explore freely at once. */
export const FEW_SITES = 4;
/** Up to so many terms of a sum are also tilted all together, since a threshold on the sum may need that. */
const FEW_TERMS = 8;
/** An entry of a valuation that is no rarer than this is drawn as usual. */
const COMMON = 10;
/** An outcome less likely than this is explored first. */
const RARE = 0.05;
const FEW_DRAWS = 8;
/** A longer list is reached through the bins. */
const FEW_VALUES = 64;

/** One random choice: of an outcome, of a bin, or of the term to tilt. */
export class Site {
  proposal: number[];
  /** What was learnt of where the large values come from, by cell. */
  credit: number[];
  /** How often each cell was drawn since the last refit. */
  readonly picks: number[];
  pickTilted: (random: Random) => number;
  readonly pickOrdinary: (random: Random) => number;

  constructor(
    readonly kind: 'outcome' | 'bin' | 'term',
    readonly at: Span,
    readonly probabilities: number[],
    private readonly exploration: number[],
  ) {
    this.proposal = probabilities;
    this.credit = probabilities.map(() => 0);
    this.picks = [...this.credit];
    this.pickTilted = this.pickOrdinary = picker(probabilities);
  }

  refit(exploring: number): void {
    const learnt = sum(this.credit) > 0 ? normalised(this.credit) : undefined;
    this.proposal = this.probabilities.map((probability, cell) => {
      const fitted = learnt ? DEFENSIVE * probability + (1 - DEFENSIVE) * learnt[cell] : probability;
      const share = this.kind === 'term' && !learnt ? 1 : exploring;
      return share * this.exploration[cell] + (1 - share) * fitted;
    });
    this.pickTilted = picker(this.proposal);
    this.credit.fill(0);
    this.picks.fill(0);
  }
}

export interface Choice {
  site: Site;
  cell: number;
}

export interface WeightedDraw {
  /** v(M). */
  value: number;
  /** Its ordinary probability over its probability here. */
  weight: number;
  /** The choices that were tilted. */
  choices: Choice[];
}

export function isAtEndOfTail({ choices }: WeightedDraw): boolean {
  return choices.some(({ site, cell }) => site.kind === 'bin' && BINS[cell].depth >= LAST_BINS);
}

interface Part {
  sample: Sampler;
  /** How many sites a draw tilts at most. */
  width: number;
  /** Roughly how many combinations of their extremes there are. */
  cases: number;
}

/** Beyond this, the sites of a product are too many to try in all combinations. */
const MOST_JOINT_CASES = 100;

function jointly(parts: Part[], own = 1): Omit<Part, 'sample'> {
  const cases = [own, ...parts.map(part => part.cases)];
  const product = cases.reduce((a, b) => a * b);
  return {
    width: sum(parts.map(part => part.width)) + Number(own > 1),
    cases: Math.min(product, Math.max(MOST_JOINT_CASES, 2 * sum(cases))),
  };
}

const widest = (parts: Part[]): number => parts.reduce((most, part) => Math.max(most, part.width), 0);

export class ImportanceSampler {
  readonly root: Part;
  /** The share of v(M) that the best single item has, in each of the first few ordinary draws. */
  readonly itemShares: number[] = [];
  private readonly rarityOf: Rarities;
  private readonly sites: Site[] = [];
  private readonly parts = new Map<Node, Part>();
  // The state of the draw under way. `ratio` is its density when tilted over its ordinary density.
  private tilted = false;
  private ratio = 1;
  private choices: Choice[] = [];

  constructor(
    valuation: Node,
    private readonly random: Random,
  ) {
    this.rarityOf = raritiesIn(valuation);
    this.root = this.partOf(valuation);
    this.refit(3 / 4);
  }

  /**
   * Moves the proposals to the sites' credit. Each site that explores costs weight, so with many each explores less.
   * Those that state a rare outcome are the likeliest causes, and make room only for one another.
   */
  refit(exploring: number): void {
    const isRare = (site: Site): boolean => site.kind === 'outcome' && site.probabilities.some(p => p < RARE);
    const { width } = this.root;
    const rareWidth = Math.min(width, this.sites.filter(isRare).length);
    for (const site of this.sites) site.refit(exploring * Math.min(1, FEW_SITES / (isRare(site) ? rareWidth : width)));
  }

  draw(): WeightedDraw {
    this.tilted = this.random() > DEFENSIVE;
    this.ratio = 1;
    this.choices = [];
    let value = 0;
    try {
      const valuation = this.root.sample(this.random, []) as Valuation;
      value = Math.min(GREATEST, topValue(valuation));
      if (!this.tilted && value > 0 && this.itemShares.length < FEW_DRAWS)
        this.itemShares.push(Math.max(0, ...singletonsOf(valuation)) / value);
    } catch (error) {
      // Rounding at the very end of a tail can give a divisor of 0, which should not stop the run.
      if (!(error instanceof Failure)) throw error;
    }
    return { value, weight: 1 / (DEFENSIVE + (1 - DEFENSIVE) * this.ratio), choices: this.choices };
  }

  private addSite(...site: ConstructorParameters<typeof Site>): Site {
    return this.sites[this.sites.push(new Site(...site)) - 1];
  }

  private pickTilted(site: Site): number {
    const cell = site.pickTilted(this.random);
    this.choices.push({ site, cell });
    return cell;
  }

  private pick(site: Site): number {
    const cell = this.tilted ? this.pickTilted(site) : site.pickOrdinary(this.random);
    site.picks[cell]++;
    this.ratio *= site.proposal[cell] / site.probabilities[cell];
    return cell;
  }

  private partOf(expression: Expression, ordinary = isFixed(expression)): Part {
    if (typeof expression === 'number' || expression.kind === 'variable' || ordinary) {
      const sample = samplerOf(expression);
      return { sample: (_, variables) => sample(this.random, variables), width: 0, cases: 1 };
    }
    return getOrCompute(this.parts, expression, () => this.build(expression));
  }

  private build(node: Node): Part {
    const children = childrenOf(node);
    if (node.kind === 'valuation') {
      const entries = new Set(splitOperands(node.form, range(children.length)).entries);
      const parts = children.map((child, at) =>
        this.partOf(child, isFixed(child) || (entries.has(at) && this.rarityOf(child) <= COMMON)),
      );
      return this.ofTerms(node, parts, [...entries]);
    }
    const parts = children.map(child => this.partOf(child));
    if (node.kind === 'operation' && (node.operator === 'sum' || node.operator === 'max'))
      return this.ofTerms(node, parts, range(parts.length));
    if (node.kind === 'mixture') {
      const cases = parts.map(part => part.cases);
      const site = this.addSite('outcome', node.at, node.probabilities, normalised(cases));
      const sample: Sampler = (random, variables) => parts[this.pick(site)].sample(random, variables);
      return { sample, width: 1 + widest(parts), cases: sum(cases) };
    }
    if (node.kind === 'listed' && node.values.length <= FEW_VALUES) {
      const probabilities = [...node.probabilities];
      // The extremes of a product or a quotient come from the ends.
      const exploration = probabilities.map((_, at, { length }) => (at === 0 || at === length - 1 ? length : 1));
      const site = this.addSite('outcome', node.at, probabilities, normalised(exploration));
      return { sample: () => node.values[this.pick(site)], ...jointly([], 2) };
    }
    const sample = compile(
      node,
      parts.map(part => part.sample),
    );
    if (node.kind !== 'listed' && node.kind !== 'continuous') return { sample, ...jointly(parts) };
    const site = this.addSite('bin', node.at, BIN_PROBABILITIES, BIN_EXPLORATION);
    const uniform: Random = () => {
      const { from, width } = BINS[this.pick(site)];
      return Math.min(from + width * this.random(), 1 - Number.EPSILON / 2);
    };
    return { sample: (_, variables) => sample(uniform, variables), ...jointly(parts, 3) };
  }

  /** A sum or a maximum is large when one term is. So one is tilted at a time, and the density is a mixture. */
  private ofTerms(node: Node, parts: Part[], positions: number[]): Part {
    const samplers = parts.map(part => part.sample);
    const terms = positions.filter(at => parts[at].width > 0);
    if (terms.length <= 1) return { sample: compile(node, samplers), ...jointly(parts) };

    const children = childrenOf(node);
    const copies = new Map<Part, number>();
    for (const at of terms) copies.set(parts[at], (copies.get(parts[at]) ?? 0) + 1);
    // Terms whose form hides their tail are explored most. A last cell stands for all the terms.
    const interest = terms.map(
      at => (parts[at].cases * Math.sqrt(Math.min(1e8, this.rarityOf(children[at])))) / copies.get(parts[at])!,
    );
    const together = terms.length <= FEW_TERMS ? jointly(terms.map(at => parts[at])) : undefined;
    if (together) interest.push(sum(interest));
    const site = this.addSite('term', node.at, normalised(interest.map(() => 1)), normalised(interest));
    let [chosen, mixed, joint] = [-1, 0, 1];
    terms.forEach((at, cell) => {
      samplers[at] = (random, variables) => {
        const { tilted, ratio } = this;
        this.tilted = chosen === cell || chosen === terms.length;
        this.ratio = 1;
        const value = parts[at].sample(random, variables);
        mixed += site.proposal[cell] * this.ratio;
        joint *= this.ratio;
        this.tilted = tilted;
        this.ratio = ratio;
        return value;
      };
    });
    const whole = compile(node, samplers);
    const sample: Sampler = (random, variables) => {
      chosen = this.tilted ? this.pickTilted(site) : -1;
      mixed = 0;
      joint = 1;
      const value = whole(random, variables);
      this.ratio *= together ? mixed + site.proposal[terms.length] * joint : mixed;
      return value;
    };
    const distinct = [...copies.keys()];
    const cases = sum(distinct.map(part => part.cases)) + (together?.cases ?? 0);
    const tilted = { sample, width: Math.max(widest(distinct), Math.min(FEW_SITES, together?.width ?? 0)), cases };
    return { sample, ...jointly([tilted, ...parts.filter(part => !copies.has(part))]) };
  }
}
