import type { Position, Range, TextEdit } from 'vscode-languageserver-types';
import { clipped, grouped, isName, LIMITS, nameOf, normalName, quoteName, tokenize } from '../../../grammar/src';
import type { Analysis, DeclaredSymbol } from '../language/analyze';
import { RESERVED_PRICING_NAMES } from '../market/market';
import { offsetOf, rangeAt, textEditOf, touches } from './positions';
import { occurrenceAt } from './symbols';

export function prepareRename(analysis: Analysis, position: Position): { range: Range; placeholder: string } | null {
  const occurrence = occurrenceAt(analysis, offsetOf(analysis, position));
  return occurrence ? { range: rangeAt(analysis, occurrence.at), placeholder: occurrence.symbol.name } : null;
}

/** The user may type the name with its quotes or without. */
function nameTyped(typed: string): string {
  const tokens = tokenize(typed);
  return tokens.length === 1 && isName(tokens[0]) ? nameOf(tokens[0]).text : normalName(typed.trim());
}

const FAMILIES = {
  item: 'item',
  group: 'item',
  let: 'value',
  variable: 'value',
  index: 'value',
  buyer: 'buyer',
  prices: 'prices',
};

/** Whether one of two values would hide the other somewhere, if they had one name. */
function wouldHide(a: DeclaredSymbol, b: DeclaredSymbol): boolean {
  const reaches = ({ scope }: DeclaredSymbol, other: DeclaredSymbol): boolean =>
    scope !== undefined && [other.at, ...other.references].some(at => touches(scope, at.start));
  return (!a.scope && !b.scope) || reaches(a, b) || reaches(b, a);
}

function conflictOf(analysis: Analysis, symbol: DeclaredSymbol, name: string): string | undefined {
  if (name === '') return 'A name cannot be empty.';
  if (name.length > LIMITS.nameLength) return `A name can have at most ${grouped(LIMITS.nameLength)} characters.`;
  if (symbol.kind === 'prices' && (RESERVED_PRICING_NAMES as readonly string[]).includes(name))
    return `'${name}' is the name of a computed pricing.`;

  const names = new Set([name, ...symbol.members.map(member => name + member.slice(symbol.name.length))]);
  const family = FAMILIES[symbol.kind];
  const rival = analysis.symbols.find(
    other =>
      other !== symbol &&
      FAMILIES[other.kind] === family &&
      (names.has(other.name) || other.members.some(member => names.has(member))) &&
      (family !== 'value' || wouldHide(symbol, other)),
  );
  if (rival) return `'${clipped(name)}' is already declared on line ${analysis.lines.placeOf(rival.at.start).line}.`;
  const unread = analysis.tree.statements.find(
    statement => statement.kind === 'broken' && statement.mentions.has(symbol.name),
  );
  const line = unread && analysis.lines.placeOf(unread.start).line;
  return unread && `The statement on line ${line} may use '${clipped(symbol.name)}': mend its syntax error first.`;
}

function givesColumn({ values }: Analysis, symbol: DeclaredSymbol): boolean {
  const uses = new Set<unknown>(symbol.references);
  return [...values.keys()].some(
    term => term.kind === 'call' && term.name.text === 'empirical' && uses.has(term.parameters?.entries[1]),
  );
}

/** Refuses, with the reason, a name that would change what the file means. */
export function rename(analysis: Analysis, position: Position, newName: string): TextEdit[] | { error: string } {
  const symbol = occurrenceAt(analysis, offsetOf(analysis, position))?.symbol;
  if (!symbol) return { error: 'There is no name here that the file declares.' };
  const name = nameTyped(newName);
  const error = conflictOf(analysis, symbol, name);
  if (error) return { error };
  if (quoteName(name) !== name && givesColumn(analysis, symbol))
    return { error: 'This name gives a column to empirical, where a name in quotes would mean a header.' };

  // A member may be spelt "band[2]", in which case its index has to stay.
  return [{ ...symbol.at, text: symbol.name }, ...symbol.references].map(use =>
    textEditOf(analysis, { at: use, text: quoteName(name) + use.text.slice(symbol.name.length) }),
  );
}
