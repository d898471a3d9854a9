/** The largest file that is read. Past any of these the answer is a `limit` diagnostic. */
export const LIMITS = {
  bytes: 32 * 1024 * 1024,
  tokens: 3_000_000,
  nesting: 200,
  nameLength: 1000,
  errors: 1000,
  items: 4096,
  buyers: 10_000,
  tableItems: 16,
  range: 1_000_000,
  nodes: 10_000_000,
  /** What `for` counts a draw, a valuation, a clause or a row as, in nodes: each takes that much more memory. */
  compoundNodes: 10,
  expandedDepth: 1000,
} as const;

/** 4096 → "4,096", whatever the locale. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A list that grew by `push` has room for 17 entries at least. A file can hold a million lists of one. */
export function trimmed<Entry>(list: readonly Entry[]): Entry[] {
  return list.slice();
}
