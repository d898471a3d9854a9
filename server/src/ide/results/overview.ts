import type { Position, Range } from 'vscode-languageserver';
import type { BuyerFacts } from '../../market/market';

/** One name of an `items` statement: an item, or a group with its members. */
export interface ItemsEntry {
  range: Range;
  items: string[];
}

export interface Statement {
  /** Its first word, over which its lenses stand. */
  keyword: Range;
  /** The name that it declares. */
  range: Range;
}

export interface BuyerStatement extends Statement {
  buyers: string[];
  /** True of each of its buyers. Missing while the statement has errors. */
  facts?: BuyerFacts;
  /** Set where an index makes its buyers differ: the one whose class is widest, and whose witness `facts` has. */
  widest?: string;
}

export interface PricesStatement extends Statement {
  name: string;
  /** By item index. Missing while the file has errors that bear on it. */
  prices?: number[];
}

/** Its range is left out, since that may hold a million values. */
export interface ParameterStatement extends Statement {
  name: string;
  /** Missing while the statement has errors. */
  value?: number;
}

/** Equal keys mean equal results, whatever the comments and the layout. */
export interface Keys {
  market: string;
  /** Leaves out the `prices` blocks, on which the computed prices, revenue and games do not depend. */
  buyers: string;
}

/** The same for a sweep or a search, which does not depend on the values that it replaces. */
export interface FamilyKeys {
  /** Covers the data files, and all the text but the parameters' values. */
  rest: string;
  values: [name: string, text: string][];
}

/** What lenses, hints and hovers need to know of a document: small, plain data, taken from its analysis. */
export interface Overview {
  /** The keyword of the first `items` statement. */
  head?: Range;
  /** A nearby line with no lens of its own, since editors do not wrap a row of lenses. */
  spare?: Position;
  items: ItemsEntry[];
  buyers: BuyerStatement[];
  prices: PricesStatement[];
  parameters: ParameterStatement[];
  errors: number;
  /** Missing when the file has errors outside its `prices` blocks. */
  keys?: Keys;
  /** Missing when the file has errors. `cost` is rough, and serves to compare versions of one market. */
  plan?: { exact: boolean; provisional: boolean; summary: string; small: boolean; cost: number };
  /** Known even where there are errors. Missing without parameters, and until a sweep or a search needs them. */
  family?: FamilyKeys;
  /** The market is within the limits of the market's game. */
  hasMarketGame?: boolean;
}

/** What the cursor is on, as far as results go. */
export interface HoverTarget {
  kind: 'head' | 'item' | 'buyer' | 'prices' | 'parameter';
  names: string[];
  range: Range;
  /** The cursor is on the keyword under a lens, not on a name. */
  onKeyword?: boolean;
}
