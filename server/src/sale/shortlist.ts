import { endianness } from 'node:os';
import { lowestBit } from '../market/bundle';
import { marketMenuOf, menuOf, MOST_TABULATED, preferredOption } from '../market/valuations/menu';
import { tableOf, topValue } from '../market/valuations/tables';
import { TIE } from '../market/valuations/ties';
import type { Valuation } from '../market/valuations/valuation';
import { menuUtilities } from '../solve/scan';

/** Ranking costs about as much as this many scans. */
const PICKS_BEFORE_RANKING = 8;

/** The few bundles that one type could buy at given prices, whatever is left. Masks are over all items. */
export class Shortlist {
  readonly masks: number[] = [];
  readonly values: number[] = [];
  readonly utilities: number[] = [];
  private readonly tolerance: number;
  private ranked?: Ranked;
  private picks = 0;

  constructor(valuation: Valuation, prices: Float64Array) {
    const { items } = valuation;
    const menu = menuOf(valuation);
    const table = tableOf(valuation);
    const { masks } = marketMenuOf(valuation);
    const tolerance = (this.tolerance = TIE * topValue(valuation));
    const utilities = menuUtilities(menu, items, prices);
    for (let at = 0; at < masks.length; at++) {
      if (utilities[at] < -tolerance) continue;
      // A bundle is never bought if dropping one of its items would pay.
      const own = menu.masks[at];
      let rest = own;
      while (rest !== 0 && table[own] - table[own ^ (rest & -rest)] >= prices[items[lowestBit(rest)]] - tolerance)
        rest &= rest - 1;
      if (rest !== 0) continue;
      this.masks.push(masks[at]);
      this.values.push(menu.values[at]);
      this.utilities.push(utilities[at]);
    }
  }

  /** The position of the bundle bought. With no tie, that is the first in rank that is still there. */
  pick(available: number): number {
    const { utilities, tolerance } = this;
    if (this.picks++ >= PICKS_BEFORE_RANKING) {
      const { positions, masks } = (this.ranked ??= rank(this.masks, utilities));
      let at = 0;
      while (masks[at] & ~available) at++;
      // The ranking is rough, so a near tie counts as one.
      const [best, least] = [positions[at], utilities[positions[at]] - 2 * tolerance];
      do at++;
      while (at < masks.length && utilities[positions[at]] >= least && masks[at] & ~available);
      if (at === masks.length || utilities[positions[at]] < least) return best;
    }
    return preferredOption(this, utilities, available, tolerance);
  }
}

interface Ranked {
  positions: number[];
  masks: number[];
}

const keys = new Float64Array(2 ** MOST_TABULATED);
const keyWords = new Int32Array(keys.buffer);
const LOW_WORD = endianness() === 'LE' ? 0 : 1;

/** By falling utility, to 12 digits. Each position rides in the last bits of its utility, since a plain sort is far quicker. */
function rank(masks: number[], utilities: number[]): Ranked {
  const last = keys.length - 1;
  for (let at = 0; at < masks.length; at++) {
    keys[at] = utilities[at];
    keyWords[2 * at + LOW_WORD] = (keyWords[2 * at + LOW_WORD] & ~last) | at;
  }
  keys.subarray(0, masks.length).sort();
  const positions = masks.map((_, at) => keyWords[2 * (masks.length - 1 - at) + LOW_WORD] & last);
  return { positions, masks: positions.map(position => masks[position]) };
}
