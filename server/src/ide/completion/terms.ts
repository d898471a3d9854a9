import { CompletionItemKind } from 'vscode-languageserver-types';
import { isFunction, isName, nameOf, quoteName, T } from '../../../../grammar/src';
import type { Analysis, Value } from '../../language/analyze';
import { type Cursor, indexesAt } from '../cursor';
import { GLOSSARY, type GlossaryEntry } from '../glossary';
import type { Suggestion } from './suggestion';

/** What the place calls for. A number may still start a valuation, as in `2 * V`, so those come second there. */
export type Wanted = 'constant' | 'number' | 'valuation' | 'any';

export function wantedAt({ keyword, frames }: Cursor): Wanted {
  for (const { role, call, inValue, inClause } of frames.toReversed()) {
    if (inClause || role === 'domain') return 'constant';
    if (role === 'parts') return 'valuation';
    if (role === 'index' || role === 'settings' || (role === 'chances' && !inValue)) return 'constant';
    if (role === 'weights' || role === 'rows' || role === 'counts') return keyword === 'prices' ? 'constant' : 'number';
    if (role === 'parameters' && !['min', 'max', 'sum'].includes(call ?? '')) return 'number';
  }
  return keyword === 'buyer' ? 'valuation' : 'any';
}

function fits(wanted: Wanted, type: Value['type'] | undefined): boolean {
  if (wanted === 'constant') return type === undefined || type === 'constant';
  return wanted !== 'number' || type !== 'valuation';
}

function detailOf(value: Value | undefined): string | undefined {
  return value?.type === 'constant' ? `= ${value.value}` : value?.type === 'number' ? 'distribution' : value?.type;
}

function nameSuggestions({ symbols }: Analysis, cursor: Cursor, wanted: Wanted): Suggestion[] {
  const { tokens, word } = cursor;
  const indexes = indexesAt(cursor).map(token => nameOf(token).text);
  // A `where` comes after the uses of its variables, and the statement may not parse yet.
  const variables = tokens
    .filter(
      (token, index) => isName(token) && tokens[index + 1]?.tokenType === T.Tilde && token.startOffset !== word.start,
    )
    .map(token => nameOf(token).text);
  const hidden = new Set([...variables, ...indexes]);
  const lets = symbols.filter(
    ({ kind, extent, name, value }) =>
      kind === 'let' && extent.end <= tokens[0].startOffset && fits(wanted, value?.type) && !hidden.has(name),
  );
  const locals = (names: string[], detail: string): Suggestion[] =>
    [...new Set(names)].map(name => ({
      label: quoteName(name),
      filter: name,
      kind: CompletionItemKind.Variable,
      detail,
    }));
  return [
    ...locals(indexes, 'index'),
    ...locals(wanted === 'constant' ? [] : variables, 'shared draw'),
    ...lets.map(({ name, value }) => ({
      label: quoteName(name),
      filter: name,
      kind: CompletionItemKind.Constant,
      detail: detailOf(value),
    })),
  ];
}

function builtinSuggestions(wanted: Wanted, bracketFollows: boolean): Suggestion[] {
  const order = [...(wanted === 'valuation' ? ['valuation'] : []), 'either', 'distribution', 'valuation', 'number'];
  const rank = ({ makes }: GlossaryEntry): number => order.indexOf(makes);
  return Object.entries(GLOSSARY)
    .flatMap(([name, entries]) => (bracketFollows ? entries.slice(0, 1) : entries).map(entry => ({ name, entry })))
    .filter(({ name, entry }) =>
      wanted === 'constant' ? isFunction(name) : wanted !== 'number' || entry.makes !== 'valuation',
    )
    .sort((a, b) => rank(a.entry) - rank(b.entry))
    .map(({ name, entry }) => ({
      label: name,
      kind: entry.makes === 'valuation' ? CompletionItemKind.Class : CompletionItemKind.Function,
      snippet: bracketFollows ? undefined : entry.snippet,
      detail: entry.signature,
      documentation: entry.meaning,
    }));
}

export function termSuggestions(analysis: Analysis, cursor: Cursor): Suggestion[] {
  const { word } = cursor;
  const wanted = cursor.previous?.tokenType === T.Tilde ? 'any' : wantedAt(cursor);
  const bracketFollows = word.end > word.start && /^ *[({[]/.test(analysis.text.slice(word.end, word.end + 8));
  return [...nameSuggestions(analysis, cursor, wanted), ...builtinSuggestions(wanted, bracketFollows)];
}
