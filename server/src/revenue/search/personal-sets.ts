import { bitCount, maskToBundle, range } from '../../market/bundle';
import type { Bundle } from '../../market/expression';
import { TIE } from '../../market/valuations/ties';
import { ALLOWANCES, WorkBudget } from '../../numerics/budget';
import { tidy } from '../../numerics/figure';
import { type PersonalPrices, pickItem } from '../formats/rspm';
import { allowsShortcuts, type JointPrior, typicalValue } from '../priors';
import { bestBinnedPrice, bestPrice } from '../thresholds';

/** Where a tie would go to the other item, the price stays this share of v(M) below it. */
const UNDERCUT = 1e-7;

/** One buyer's prices, and its types' first choices at them. */
interface Offer {
  buyer: number;
  prices: Float64Array;
  /** By type and then rank: the item that it takes once those ranked higher are gone, or −1 for none. */
  rankings: Int8Array;
  depth: number;
}

/** Improves personal prices one at a time. Each step is exact: it weighs a sale against what the item earns later. */
export class CoordinateAscent {
  readonly budget = new WorkBudget(ALLOWANCES.revenue.search / 2);
  private readonly bundles: Bundle[];
  /** By buyer: the masks that it can find, given that each buyer before it takes at most one item. */
  private readonly masks: number[][];
  private readonly tolerance: number;
  /** By type: what `choicesFrom` last found. */
  private readonly choices: Int8Array;
  /** Room for the limits, weights, wholes and bonuses of every type on every set. */
  private readonly columns: Float64Array[];

  constructor(private readonly joint: JointPrior) {
    const { m, priorOf } = joint;
    const every = range(2 ** m);
    this.bundles = every.map(mask => maskToBundle(mask, range(m)));
    const layers = range(m + 1).map(sold => every.filter(mask => bitCount(mask) >= m - sold));
    this.masks = priorOf.map((_, buyer) => layers[Math.min(m, buyer)]);
    this.tolerance = 1e-11 * typicalValue(joint);
    this.choices = new Int8Array(Math.max(...joint.priors.map(prior => prior.types.length)));
    const cells = priorOf.reduce(
      (most, { types }, buyer) => Math.max(most, types.length * this.masks[buyer].length),
      0,
    );
    this.columns = range(4).map(() => new Float64Array(cells));
  }

  /** One pass from the last buyer to the first. It changes `prices` and returns their revenue. */
  sweep(prices: PersonalPrices): number {
    const offers = prices.map((own, buyer) => this.offerOf(buyer, own));
    const chances = this.chancesOfSets(offers);
    let later: Float64Array = new Float64Array(this.bundles.length);
    for (let buyer = prices.length - 1; buyer >= 0; buyer--) {
      const found = this.masks[buyer].filter(mask => chances[buyer][mask] > 0);
      const future = later;
      const worth = (offer: Offer): number =>
        found.reduce((total, mask) => total + chances[buyer][mask] * this.revenueFrom(offer, mask, future), 0);
      let offer = offers[buyer];
      let best = worth(offer);
      for (const item of this.joint.valued) {
        const price = this.bestPriceFor(offer, item, found, chances[buyer], future);
        if (price === offer.prices[item]) continue;
        const changed = this.offerOf(buyer, offer.prices.with(item, price));
        const revenue = worth(changed);
        if (revenue > best + this.tolerance) [offer, best] = [changed, revenue];
      }
      prices[buyer] = offer.prices;
      later = new Float64Array(future.length);
      for (const mask of this.masks[buyer]) later[mask] = this.revenueFrom(offer, mask, future);
    }
    return later[later.length - 1];
  }

  /** Each earlier buyer takes one item at most, and a step sets one more aside, so no lower rank can matter. */
  private offerOf(buyer: number, prices: Float64Array): Offer {
    const { singles, wholes } = this.joint.priorOf[buyer];
    const depth = Math.min(prices.length + 1, buyer + 2);
    const rankings = new Int8Array(wholes.length * depth).fill(-1);
    for (let type = 0; type < wholes.length; type++) {
      for (let rank = 0, left = this.bundles.length - 1; rank < depth; rank++) {
        const item = pickItem(singles, type * prices.length, wholes[type], prices, this.bundles[left]);
        if (item < 0) break;
        rankings[type * depth + rank] = item;
        left ^= 1 << item;
      }
    }
    return { buyer, prices, rankings, depth };
  }

  /** By type, the item taken from `mask`, or −1. The result holds until the next call. */
  private choicesFrom({ buyer, rankings, depth }: Offer, mask: number): Int8Array {
    const { choices } = this;
    const types = this.joint.priorOf[buyer].types.length;
    this.budget.charge(types * (this.bundles[mask].length + 8) + 20);
    // A shift by −1 reads bit 31, which is set here so that taking nothing is always open.
    const open = mask | (1 << 31);
    for (let type = 0; type < types; type++) {
      let at = type * depth;
      while (((open >> rankings[at]) & 1) === 0) at++;
      choices[type] = rankings[at];
    }
    return choices;
  }

  private chancesOfSets(offers: Offer[]): Float64Array[] {
    const chances = offers.map(() => new Float64Array(this.bundles.length));
    chances[0][this.bundles.length - 1] = 1;
    for (let buyer = 0; buyer + 1 < offers.length; buyer++) {
      const { probabilities } = this.joint.priorOf[buyer];
      for (const mask of this.masks[buyer]) {
        if (chances[buyer][mask] === 0) continue;
        const choices = this.choicesFrom(offers[buyer], mask);
        for (let type = 0; type < probabilities.length; type++) {
          const item = choices[type];
          chances[buyer + 1][item < 0 ? mask : mask ^ (1 << item)] += chances[buyer][mask] * probabilities[type];
        }
      }
    }
    return chances;
  }

  /** From the offer's buyer on. */
  private revenueFrom(offer: Offer, mask: number, future: Float64Array): number {
    const { probabilities } = this.joint.priorOf[offer.buyer];
    const choices = this.choicesFrom(offer, mask);
    let revenue = 0;
    for (let type = 0; type < probabilities.length; type++) {
      const item = choices[type];
      revenue += probabilities[type] * (item < 0 ? future[mask] : offer.prices[item] + future[mask ^ (1 << item)]);
    }
    return revenue;
  }

  private bestPriceFor(
    offer: Offer,
    item: number,
    found: number[],
    chances: Float64Array,
    future: Float64Array,
  ): number {
    const { buyer, prices } = offer;
    const prior = this.joint.priorOf[buyer];
    const [limits, weights, wholes, bonuses] = this.columns;
    let count = 0;
    for (const mask of found) {
      if (!((mask >> item) & 1)) continue;
      const rivals = this.choicesFrom(offer, mask ^ (1 << item));
      for (let type = 0; type < prior.wholes.length; type++) {
        const rival = rivals[type];
        const whole = prior.wholes[type];
        const value = prior.singles[type * prices.length + item];
        const rivalValue = rival < 0 ? 0 : prior.singles[type * prices.length + rival];
        const winsTie = value > rivalValue + TIE * whole || (value >= rivalValue - TIE * whole && item < rival);
        const limit = value - (rival < 0 ? 0 : rivalValue - prices[rival]) - (winsTie ? 0 : UNDERCUT * whole);
        if (limit <= TIE * whole) continue;
        limits[count] = limit;
        weights[count] = chances[mask] * prior.probabilities[type];
        wholes[count] = whole;
        bonuses[count++] =
          future[mask ^ (1 << item)] - (rival < 0 ? future[mask] : prices[rival] + future[mask ^ (1 << rival)]);
      }
    }
    this.budget.charge(100 * count + 200);
    const priceFor = allowsShortcuts(this.joint) ? bestBinnedPrice : bestPrice;
    return tidy(priceFor({ limits: limits.subarray(0, count), weights, wholes, bonuses }, this.tolerance).price);
  }
}
