import { CompletionItemKind } from 'vscode-languageserver-types';
import { isName, LIMITS, nameOf, quoteName, T, type Token } from '../../../../grammar/src';
import type { Analysis, DeclaredSymbol } from '../../language/analyze';
import { spellMember } from '../../language/lower/symbols';
import { counted } from '../../numerics/counted';
import { getOrCompute } from '../../numerics/memo';
import { type Cursor, entriesOf, type Frame } from '../cursor';
import { escapeSnippet, type Suggestion } from './suggestion';

/** A larger group is offered by its name alone, and its members once `[` is typed. */
const MOST_MEMBERS = 32;
const MOST_ROWS = 200;

function itemsDeclared({ symbols }: Analysis, cursor: Cursor): DeclaredSymbol[] {
  return symbols.filter(({ kind, at }) => (kind === 'item' || kind === 'group') && at.end < cursor.word.start);
}

function spellMembers(symbol: DeclaredSymbol): string[] {
  return symbol.members.map(member => spellMember(symbol, member));
}

/** Tokens in the spelling that suggestions have. */
function spell(tokens: Token[]): string {
  return tokens.map(token => (isName(token) ? quoteName(nameOf(token).text) : token.image)).join('');
}

/** The keys that the frame's other entries have. */
export function keysGiven(cursor: Cursor, frame: Frame): Set<string> {
  return new Set(
    entriesOf(cursor, frame)
      .filter((_, index) => index !== frame.entry)
      .map(entry => {
        const colon = entry.findIndex(token => token.tokenType === T.Colon);
        return spell(colon < 0 ? entry : entry.slice(0, colon));
      }),
  );
}

/** The items and groups that the list does not name yet. */
export function itemSuggestions(analysis: Analysis, cursor: Cursor, frame: Frame): Suggestion[] {
  const given = keysGiven(cursor, frame);
  const isWeights = frame.role === 'weights';
  const suggestions = itemsDeclared(analysis, cursor).flatMap((symbol): Suggestion[] => {
    const label = quoteName(symbol.name);
    const filter =
      /["“]/.test(analysis.text[cursor.word.start] ?? '') && cursor.word.end > cursor.word.start
        ? `"${symbol.name}"`
        : symbol.name;
    if (symbol.kind === 'item') return [{ label, filter, kind: CompletionItemKind.EnumMember, detail: 'item' }];
    const members =
      symbol.members.length > MOST_MEMBERS || (!isWeights && given.has(label)) ? [] : spellMembers(symbol);
    return [
      { label, filter, kind: CompletionItemKind.Enum, detail: counted(symbol.members.length, 'item') },
      ...members.map(member => ({ label: member, kind: CompletionItemKind.EnumMember, detail: 'item' })),
    ];
  });
  if (isWeights) suggestions.push({ label: '*', kind: CompletionItemKind.Operator, detail: 'every item not named' });
  return suggestions.filter(({ label }) => !given.has(label));
}

/** The numbers of a group's members, inside `band[`. */
export function indexSuggestions(analysis: Analysis, cursor: Cursor, frame: Frame): Suggestion[] {
  const before = cursor.tokens[frame.open - 1];
  const group = itemsDeclared(analysis, cursor).find(({ name }) => isName(before) && name === nameOf(before).text);
  if (group?.first === undefined || group.at.start === before.startOffset) return [];
  return group.members.map((member, index) => ({
    label: String((group.first ?? 0) + index),
    kind: CompletionItemKind.EnumMember,
    detail: member,
  }));
}

/** The members that a key such as `a`, `band` or `band[1..2]` stands for, where that is plain from its text. */
function membersOfKey(key: string, declared: Map<string, DeclaredSymbol>): string[] {
  const [, name = key, from, to = from] = /^(.*)\[(\d+)(?:\.\.(\d+))?\]$/.exec(key) ?? [];
  const symbol = declared.get(name);
  if (!symbol) return [];
  const first = symbol.first ?? 0;
  return from === undefined
    ? spellMembers(symbol)
    : spellMembers(symbol).slice(Number(from) - first, Number(to) - first + 1);
}

function bundlesGiven(cursor: Cursor, frame: Frame, symbols: DeclaredSymbol[]): string[][] {
  const declared = new Map(symbols.map(symbol => [quoteName(symbol.name), symbol]));
  const known = new Map<string, string[]>();
  return entriesOf(cursor, frame)
    .filter(entry => entry[0]?.tokenType === T.OpenBrace)
    .map(tokens =>
      entriesOf({ ...cursor, tokens }, { ...frame, open: 0 })
        .map(spell)
        .flatMap(key => getOrCompute(known, key, () => membersOfKey(key, declared))),
    );
}

/** The rows that a table lacks, smallest first; then a row for each item that has none of its own. */
export function rowSuggestions(analysis: Analysis, cursor: Cursor, frame: Frame): Suggestion[] {
  // The text does not show which rows `for` writes out.
  if (entriesOf(cursor, frame).some(entry => entry.some(token => cursor.familyWords.has(token)))) return [];
  const symbols = itemsDeclared(analysis, cursor);
  const bundles = bundlesGiven(cursor, frame, symbols);
  const [everyItem, named] = [symbols.flatMap(spellMembers), new Set(bundles.flat())];
  const items = everyItem.filter(item => named.has(item));
  const missing: string[][] = [];
  if (frame.call === 'table' && items.length <= LIMITS.tableItems) {
    const bits = new Map(items.map((item, bit) => [item, 1 << bit]));
    const given = new Set(bundles.map(bundle => bundle.reduce((mask, item) => mask | (bits.get(item) ?? 0), 0)));
    for (let mask = 1; mask < 1 << items.length; mask++)
      if (!given.has(mask)) missing.push(items.filter((_, bit) => mask & (1 << bit)));
  }
  const alone = new Set([...bundles, ...missing].filter(bundle => bundle.length === 1).flat());
  const singles = everyItem.filter(item => !alone.has(item)).map(item => [item]);
  const rows = [...missing.sort((a, b) => a.length - b.length), ...singles];
  return rows.slice(0, MOST_ROWS).map((bundle, index) => {
    const label = `{${bundle.join(', ')}}`;
    const detail = index < missing.length ? 'missing row' : 'new row';
    const snippet = `${escapeSnippet(label)}: $0`;
    return { label, detail, snippet, text: `${label}: `, filter: bundle.join(' '), kind: CompletionItemKind.Field };
  });
}
