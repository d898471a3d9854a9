/** Offsets into the source text, end exclusive. Every node is its own span. */
export interface Span {
  start: number;
  end: number;
}

export interface Name extends Span {
  kind: 'name';
  /** Without quotes and escapes, in NFC. */
  text: string;
  /** Quoted names only: the string before it was normalised, which is what a file path needs. */
  quoted?: string;
}

export interface Literal extends Span {
  kind: 'number';
  /** Plain decimal notation, such as `25e-2` for `25%`. */
  digits: string;
}

export type ListRole = Body['shape'] | 'bundle' | 'parameters' | 'among' | 'settings';

/** The span includes the brackets. */
export interface List<Entry> extends Span {
  entries: (Entry | Comprehension<Entry>)[];
}

/** A list that takes no `for`. */
export interface PlainList<Entry> extends Span {
  entries: Entry[];
}

/** `for i in 1..n`; in the brackets after a buyer's name, `i in 1..n`. */
export interface ForClause extends Span {
  kind: 'for';
  name: Name;
  range: Range;
  /** Where the word `in` starts. */
  inAt: number;
}

export const COMPARISONS = ['<', '<=', '==', '!=', '>=', '>'] as const;
export type Comparison = (typeof COMPARISONS)[number];

export interface IfClause extends Span {
  kind: 'if';
  comparison: Comparison;
  left: Term;
  right: Term;
}

export type Clause = ForClause | IfClause;

/** An entry with `for` after it, which stands for any number of entries. */
export interface Comprehension<Entry = Span> extends Span {
  kind: 'comprehension';
  /** That of its list, which says what sort of entry it has. */
  role: ListRole;
  entry: Entry;
  clauses: Clause[];
}

export function isComprehension<Entry>(entry: Entry | Comprehension<Entry>): entry is Comprehension<Entry> {
  return (entry as Partial<Comprehension>).kind === 'comprehension';
}

/** Each entry once, without the `for` that may follow it. */
export function writtenEntries<Entry>(list: List<Entry> | undefined): Entry[] {
  return list?.entries.map(entry => (isComprehension(entry) ? entry.entry : entry)) ?? [];
}

export interface Pair<Left> extends Span {
  key: Left;
  value: Term;
}

export interface Range extends Span {
  kind: 'range';
  from: Term;
  to: Term;
}

/** `band[2]` or `band[1..3]`. */
export interface Indexed extends Span {
  kind: 'indexed';
  name: Name;
  index: Term | Range;
}

export interface Star extends Span {
  kind: 'star';
}

export type Key = Name | Indexed | Star;
export type Weights = List<Pair<Key>>;
export type Row = Pair<List<Key>>;

export type Body =
  | { shape: 'weights'; list: Weights }
  | { shape: 'clauses'; list: List<Weights> }
  | { shape: 'rows'; list: List<Row> }
  | { shape: 'counts'; list: List<Term> }
  | { shape: 'parts'; list: List<Term> }
  | { shape: 'chances'; list: List<Pair<Term>> }
  | { shape: 'choices'; list: List<Term | Range> };

/** A built-in function, distribution or valuation. */
export interface Call extends Span {
  kind: 'call';
  name: Name;
  parameters?: List<Term>;
  /** The items in the parentheses of `symmetric`. */
  among?: List<Key>;
  body?: Body;
}

/** Brackets after a name that is not built in. Their shape is unknown, so only the names inside are kept. */
export interface UnknownCall extends Span {
  kind: 'unknown-call';
  name: Name;
  mentions: Set<string>;
}

/** Flat however long. `inverted[i]` says that operand i follows a `-` or a `/`. */
export interface Chain extends Span {
  kind: 'sum' | 'product';
  operands: Term[];
  inverted: boolean[];
}

export interface Power extends Span {
  kind: 'power';
  base: Term;
  exponent: Term;
}

export interface Unary extends Span {
  kind: 'negation' | 'parentheses';
  operand: Term;
}

export interface Shared extends Span {
  kind: 'where';
  body: Term;
  bindings: Pair<Name>[];
}

export type Term = Literal | Name | Call | UnknownCall | Chain | Power | Unary | Shared;

export interface Declared extends Span {
  name: Name;
  range?: Range;
}

interface Parsed extends Span {
  /** Read by guessing past a syntax error, so that its meaning is not to be trusted. */
  guessed?: boolean;
}

export interface ItemsStatement extends Parsed {
  kind: 'items';
  declared: Declared[];
}

export interface BuyerStatement extends Parsed {
  kind: 'buyer';
  declared: Declared;
  /** For `buyer b[i in 1..n]`. Its range is that of `declared`. */
  index?: ForClause;
  value: Term;
}

/** What follows a parameter's value: `in { 2..12 }` or `in (0, 1)`. */
export type Domain = Span &
  ({ shape: 'choices'; list: List<Term | Range> } | { shape: 'parameters'; list: List<Term> });

export interface LetStatement extends Parsed {
  kind: 'let';
  name: Name;
  value: Term;
  domain?: Domain;
}

export interface PricesStatement extends Parsed {
  kind: 'prices';
  name: Name;
  weights: Weights;
}

export interface SettingsStatement extends Parsed {
  kind: 'settings';
  list: PlainList<Pair<Name>>;
}

export type Keyword = 'items' | 'buyer' | 'let' | 'prices' | 'settings';

/** What is known of a statement that could not be read. */
export interface BrokenStatement extends Parsed {
  kind: 'broken';
  keyword?: Keyword;
  declares: Name[];
  mentions: Set<string>;
}

export type Statement =
  ItemsStatement | BuyerStatement | LetStatement | PricesStatement | SettingsStatement | BrokenStatement;

export interface SyntaxFault {
  code: 'syntax' | 'limit';
  message: string;
  at: Span;
  fix?: { title: string; at: Span; text: string };
}

export interface Tree {
  statements: Statement[];
  comments: Span[];
  errors: SyntaxFault[];
  /** False when a limit stopped the reading before the end of the text. */
  complete: boolean;
}

/** A plain copy, which does not keep the node's subtree alive. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}
