import type { Name } from '../../../../grammar/src';
import type { Bundle, Span } from '../expression';
import type { Value } from './value';

export type SymbolKind = 'item' | 'group' | 'let' | 'variable' | 'buyer' | 'prices';

/** A name that the file declares. Items and groups, `let` names, buyers and prices each have their own names. */
export interface DeclaredSymbol {
  kind: SymbolKind;
  name: string;
  /** The name where it is declared. */
  at: Span;
  /** The whole declaration, such as `band[1..4]` or a `let` statement. */
  extent: Span;
  references: Name[];
  /** The names that it has in the market, such as a group's members. Empty if its declaration is at fault. */
  members: string[];
  /** Items and groups: their indices. Undefined if the declaration is at fault. */
  items?: Bundle;
  /** Groups: the number in brackets of the first member. */
  first?: number;
  /** `let` names and variables: what a use stands for. Undefined if the definition is at fault. */
  value?: Value;
  /** Variables: what they are drawn from, and the term in which they are known. */
  draw?: Value;
  scope?: Span;
  /** Meant by a misspelt name, and so not unused. */
  meant?: boolean;
}

export function newSymbol(kind: SymbolKind, name: Name, extent: Span): DeclaredSymbol {
  const [at, { start, end }] = [{ start: name.start, end: name.end }, extent];
  return { kind, name: name.text, at, extent: { start, end }, references: [], members: [] };
}
