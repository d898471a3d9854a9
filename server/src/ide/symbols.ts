import { DocumentHighlightKind, type DocumentHighlight, type Position, type Range } from 'vscode-languageserver-types';
import { quoteName, spanOf, walk, type Indexed } from '../../../grammar/src';
import type { Analysis, DeclaredSymbol } from '../language/analyze';
import type { Span } from '../market/expression';
import { spellMember } from '../language/lower/symbols';
import { offsetOf, rangeAt, statementAt, touches } from './positions';

export interface Occurrence {
  symbol: DeclaredSymbol;
  at: Span;
}

export function occurrenceAt({ symbols }: Analysis, offset: number): Occurrence | undefined {
  for (const symbol of symbols) {
    const at = touches(symbol.at, offset) ? symbol.at : symbol.references.find(name => touches(name, offset));
    if (at) return { symbol, at: spanOf(at) };
  }
  return undefined;
}

export interface SymbolOccurrence extends Occurrence {
  kind: DeclaredSymbol['kind'];
  /** The items, buyers or prices meant, by their names in the market. */
  names: string[];
}

function indexedKeyAt(analysis: Analysis, offset: number): Indexed | undefined {
  const statement = statementAt(analysis, offset);
  let found: Indexed | undefined;
  if (statement) walk(statement, { around: offset, key: key => void (key.kind === 'indexed' && (found = key)) });
  return found;
}

function membersSelected({ selections, items }: Analysis, group: DeclaredSymbol, key: Indexed): string[] {
  const { members, first = 0 } = group;
  if (key.index.kind !== 'number') return [...(selections.get(key) ?? [])].map(item => items[item]);
  const place = Number(key.index.digits) - first;
  return members.filter((_, index) => index === place);
}

/** What the cursor is on. In `band[2]` that is the one item, not its whole group. */
export function symbolAt(analysis: Analysis, offset: number): SymbolOccurrence | undefined {
  const key = indexedKeyAt(analysis, offset);
  const occurrence = occurrenceAt(analysis, offset) ?? (key && occurrenceAt(analysis, key.start));
  if (!occurrence) return undefined;
  const { symbol } = occurrence;
  if (symbol.kind !== 'group') return { ...occurrence, kind: symbol.kind, names: symbol.members };
  const written = symbol.references.find(name => name.start === occurrence.at.start)?.text ?? symbol.name;
  const quotedMember = written === symbol.name ? undefined : [written];
  const names = key ? membersSelected(analysis, symbol, key) : (quotedMember ?? symbol.members);
  const isOneItem = names.length === 1 && names !== symbol.members;
  return { symbol, at: key ? spanOf(key) : occurrence.at, kind: isOneItem ? 'item' : 'group', names };
}

/** An item as the file must spell it: `band[2]`, `"700 MHz"`. */
export function spellItem({ symbols, items }: Analysis, item: number): string {
  const owner = symbols.find(({ items: run }) => run && run[0] <= item && item < run[0] + run.length);
  return owner ? spellMember(owner, items[item]) : quoteName(items[item]);
}

export function definition(analysis: Analysis, position: Position): Range | null {
  const occurrence = occurrenceAt(analysis, offsetOf(analysis, position));
  return occurrence ? rangeAt(analysis, occurrence.symbol.at) : null;
}

export function references(analysis: Analysis, position: Position, includeDeclaration: boolean): Range[] {
  const symbol = occurrenceAt(analysis, offsetOf(analysis, position))?.symbol;
  if (!symbol) return [];
  const places: Span[] = includeDeclaration ? [symbol.at, ...symbol.references] : [...symbol.references];
  return places.sort((a, b) => a.start - b.start).map(at => rangeAt(analysis, at));
}

export function highlights(analysis: Analysis, position: Position): DocumentHighlight[] {
  const symbol = occurrenceAt(analysis, offsetOf(analysis, position))?.symbol;
  if (!symbol) return [];
  return [symbol.at, ...symbol.references].map(at => ({
    range: rangeAt(analysis, at),
    kind: at === symbol.at ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}
