import type { Span } from '../../market/expression';
import type { Code, Edit } from '../problem';

/** One way to write properly what the user may have meant. */
export interface Correction {
  edits: Edit[];
  /** Without one, the title quotes the corrected text. */
  title?: string;
  /** Where the text could mean something else: the choice that was made, for the title. */
  assumes?: string;
}

/** Something written as it is in papers or in another language. */
export interface Habit {
  code: Code;
  at: Span;
  message: string;
  /** The likeliest first. */
  corrections: Correction[];
  /** The user must supply something, so the correction only lets the rest be checked and is not offered. */
  incomplete?: boolean;
}

/** A habit, and those that are reported as part of it. */
export type Group = [Habit, ...Habit[]];

export function between(first: Span, last: Span = first): Span {
  return { start: first.start, end: last.end };
}

export function replacement(at: Span, text: string): Edit {
  return { at: between(at), text };
}

export function syntaxHabit(at: Span, message: string, ...corrections: Correction[]): Habit {
  return { code: 'syntax', at: between(at), message, corrections };
}

/** The usual case: one stretch of text has one proper spelling. */
export function respelt(at: Span, text: string, message: string, code: Code = 'syntax'): Habit {
  return { code, at: between(at), message, corrections: [{ edits: [replacement(at, text)] }] };
}

/** A term with no counterpart here. An empty sum stands in for it, since that passes for a number or a valuation. */
export function unmendable(at: Span, message: string, term: Span): Habit {
  return {
    code: 'unknown-name',
    at,
    message,
    corrections: [{ edits: [replacement(term, 'sum()')] }],
    incomplete: true,
  };
}
