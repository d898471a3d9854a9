import type { Bundle } from '../expression';

export const WORD_BITS = 32;
const SLOT_BITS = 14;
/** For results that are not looked up again. */
const SPARE_SLOT = 1 << SLOT_BITS;

/**
 * The cheapest covers of sets of items, by dynamic programming: some row covers a set's last item, and leaves a set of
 * earlier items. A set is `words` numbers in a row, with a bit for each position among the valuation's items.
 * A new result may push out an old one, which bounds the memory and changes no answer.
 */
export class CoverCosts {
  readonly words: number;
  /** Each row as a set, end to end. */
  readonly rowSets: Int32Array;
  /** By position: the rows that hold the item, cheapest first. */
  readonly rowsAt: Int32Array[];
  /** By slot: a set, and then all that its cheapest cover covers. */
  readonly sets: Int32Array;
  /** By slot: the cost of that cover. */
  readonly totals: Float64Array;
  /** A set for each level of the recursion. */
  private readonly stack: Int32Array;

  constructor(
    items: Bundle,
    rows: readonly Bundle[],
    readonly costs: readonly number[],
  ) {
    const words = (this.words = Math.ceil(items.length / WORD_BITS));
    const positionOf = new Map(items.map((item, position) => [item, position]));
    const rowsAt = items.map((): number[] => []);
    this.rowSets = new Int32Array(rows.length * words);
    rows.forEach((row, at) => {
      for (const item of row) {
        const position = positionOf.get(item) as number;
        this.rowSets[at * words + (position >> 5)] |= 1 << position;
        rowsAt[position].push(at);
      }
    });
    this.rowsAt = rowsAt.map(list => Int32Array.from(list.sort((a, b) => costs[a] - costs[b])));
    this.sets = new Int32Array(2 * words * (SPARE_SLOT + 1));
    this.totals = new Float64Array(SPARE_SLOT + 1);
    this.stack = new Int32Array(2 * words * (items.length + 2));
  }

  /** The slot that holds the cheapest cover of `set`, or −1 if the set is empty. It lasts until the next call. */
  slotOf(set: Int32Array): number {
    for (let word = 0; word < this.words; word++) this.stack[word] = set[word];
    return this.lookUp(0);
  }

  /** The same for `set` and one more item. That needs only subsets of `set`, which a search meets again and again. */
  slotWith(set: Int32Array, position: number): number {
    for (let word = 0; word < this.words; word++) this.stack[word] = set[word];
    this.stack[position >> 5] |= 1 << position;
    return this.solve(0, position, SPARE_SLOT);
  }

  /** `base` is where the set stands in the stack. */
  private lookUp(base: number): number {
    const { words, stack, sets } = this;
    let hash = 0;
    let lastWord = -1;
    for (let word = 0; word < words; word++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ stack[base + word], 0x9e3779b1);
      if (stack[base + word] !== 0) lastWord = word;
    }
    if (lastWord < 0) return -1;
    const slot = hash >>> (32 - SLOT_BITS);
    for (let word = 0; word < words; word++) {
      if (sets[2 * words * slot + word] !== stack[base + word])
        return this.solve(base, WORD_BITS * lastWord + 31 - Math.clz32(stack[base + lastWord]), slot);
    }
    return slot;
  }

  /** Tries the rows that hold the item at `position`, and stores the best cover in `slot`. */
  private solve(base: number, position: number, slot: number): number {
    const { words, stack, sets, totals, rowSets, costs } = this;
    const rows = this.rowsAt[position];
    const covered = base + words;
    const rest = covered + words;
    stack[base + (position >> 5)] ^= 1 << position;
    let least = Infinity;
    for (let at = 0; at < rows.length && costs[rows[at]] < least; at++) {
      const row = rows[at];
      // A row that covers nothing more of the set than the cheapest does is no better.
      let more = at === 0 ? 1 : 0;
      for (let word = 0; word < words; word++) {
        const inRow = stack[base + word] & rowSets[row * words + word];
        stack[rest + word] = stack[base + word] ^ inRow;
        more |= inRow & ~rowSets[rows[0] * words + word];
      }
      if (more === 0) continue;
      const inner = this.lookUp(rest);
      const total = costs[row] + (inner < 0 ? 0 : totals[inner]);
      if (total >= least) continue;
      least = total;
      for (let word = 0; word < words; word++)
        stack[covered + word] = rowSets[row * words + word] | (inner < 0 ? 0 : sets[(2 * inner + 1) * words + word]);
    }
    stack[base + (position >> 5)] ^= 1 << position;
    for (let word = 0; word < 2 * words; word++) sets[2 * words * slot + word] = stack[base + word];
    totals[slot] = least;
    return slot;
  }
}
