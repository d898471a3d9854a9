import type { Span } from '../market/expression';

export type Code =
  | 'syntax'
  | 'unknown-name'
  | 'duplicate'
  | 'type'
  | 'negative-value'
  | 'bad-parameter'
  | 'probability-sum'
  | 'incomplete-table'
  | 'not-normalized'
  | 'not-monotone'
  | 'not-subadditive'
  | 'infinite-mean'
  | 'data-file'
  | 'empty-market'
  | 'limit'
  | 'unused'
  | 'heavy-tail'
  | 'rare-event'
  | 'unrefuted';

export interface Witness {
  left: string[];
  right: string[];
  leftValue: number;
  rightValue: number;
  unionValue: number;
}

export interface Edit {
  at: Span;
  text: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
}

export type Related = { at: Span; message: string };

/** The one record for everything that can be wrong with a file. */
export interface Problem {
  code: Code;
  severity: 'error' | 'warning' | 'info';
  message: string;
  at: Span;
  related?: Related[];
  witness?: Witness;
  /** The fault is in a value that the caller set, and not in the file. */
  inCall?: true;
  /** Worked out only when an editor asks, since mending a large table is costly. */
  fixes?: () => Fix[];
}
