import { quoteName, type Name } from '../../../../grammar/src';
import { Scope } from '../check/scope';
import type { Bundle, Span, Where } from '../../market/expression';
import type { Value } from './value';

export type SymbolKind = 'item' | 'group' | 'let' | 'variable' | 'index' | 'buyer' | 'prices';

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
  /** Variables: what they are drawn from. */
  draw?: Value;
  /** Variables and indexes: the text in which they are known. */
  scope?: Span;
  /** Meant by a misspelt name, and so not unused. */
  meant?: boolean;
}

export function newSymbol(kind: SymbolKind, name: Name, extent: Span): DeclaredSymbol {
  const [at, { start, end }] = [{ start: name.start, end: name.end }, extent];
  return { kind, name: name.text, at, extent: { start, end }, references: [], members: [] };
}

/** A member of the symbol as a file must spell it, such as `band[2]` or `"700 MHz"`. */
export function spellMember({ name }: DeclaredSymbol, member: string): string {
  return quoteName(name) + member.slice(name.length);
}

/** A scope that knows the draw of every `where` variable, in which a part of a term can be studied alone. */
export function scopeOf(bindings: Where['bindings']): Scope {
  const scope = new Scope();
  scope.admit({ kind: 'where', bindings, body: 0, at: { start: 0, end: 0 } });
  return scope;
}
