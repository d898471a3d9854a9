import { CompletionItemKind, InsertTextFormat, type CompletionItem, type Position } from 'vscode-languageserver-types';
import { endOf, endsTerm, type FamilyWord, T } from '../../../../grammar/src';
import type { Analysis } from '../../language/analyze';
import { isSetting, SETTING_RULES, type SettingName } from '../../language/lower/settings';
import type { OptionRule } from '../../market/options';
import { type Cursor, cursorAt, entriesOf, type Frame, inKeyPlace } from '../cursor';
import { FAMILY_WORDS, SETTINGS, STATEMENTS, WHERE } from '../glossary';
import { offsetOf, rangeAt } from '../positions';
import { indexSuggestions, itemSuggestions, keysGiven, rowSuggestions } from './items';
import type { Suggestion } from './suggestion';
import { termSuggestions } from './terms';

function keywordSuggestion(label: string, { snippet, meaning }: typeof WHERE): Suggestion {
  return { label, kind: CompletionItemKind.Keyword, snippet, documentation: meaning };
}

const STATEMENT_SUGGESTIONS = Object.entries(STATEMENTS).map(([label, entry]) => keywordSuggestion(label, entry));
const CLAUSE: Suggestion = { label: '{ }', kind: CompletionItemKind.Snippet, snippet: '{ $0 }', detail: 'weights' };

function settingSuggestions(analysis: Analysis, cursor: Cursor, frame: Frame): Suggestion[] {
  if (frame.inValue) {
    const name = entriesOf(cursor, frame)[frame.entry][0].image;
    const rule: OptionRule | undefined = isSetting(name) ? SETTING_RULES[name] : undefined;
    return rule?.words?.map(label => ({ label, kind: CompletionItemKind.Value })) ?? termSuggestions(analysis, cursor);
  }
  const given = keysGiven(cursor, frame);
  const colonFollows = /^\s*:/.test(analysis.text.slice(cursor.word.end, cursor.word.end + 8));
  return (Object.keys(SETTING_RULES) as SettingName[])
    .filter(name => !given.has(name))
    .map(name => {
      const { takes, words }: OptionRule = SETTING_RULES[name];
      const about = { detail: takes, documentation: SETTINGS[name] };
      const suggestion = { label: name, kind: CompletionItemKind.Property, ...about };
      if (colonFollows) return suggestion;
      return { ...suggestion, text: `${name}: `, snippet: `${name}: ${words ? `\${1|${words.join(',')}|}` : '$0'}` };
    });
}

const INTERVAL: Suggestion = {
  label: '( )',
  kind: CompletionItemKind.Snippet,
  snippet: '(${1:0}, ${2:1})',
  detail: 'an interval',
};
const VALUES: Suggestion = { ...CLAUSE, snippet: '{ ${1:1}..${2:10} }', detail: 'a list of values' };

/** Which of `for`, `if` and `in` can follow a whole term. */
function familySuggestions({ keyword, frames, tokens, previous, familyWords }: Cursor): Suggestion[] {
  const frame = frames.at(-1);
  const suggest = (...words: FamilyWord[]): Suggestion[] =>
    words.map(word => keywordSuggestion(word, FAMILY_WORDS[word]));
  if (!frame) return keyword === 'let' && tokens.indexOf(previous!) > 2 ? suggest('in') : [];
  const before = tokens[tokens.indexOf(previous!) - 1];
  const namesIndex = familyWords.has(before) ? before.image === 'for' : keyword === 'buyer' && before === tokens[2];
  if (namesIndex) return [{ ...suggest('in')[0], snippet: 'in ${1:1}..${2:n}' }];
  if (['index', 'settings', 'parentheses', 'unknown'].includes(frame.role)) return [];
  if (frame.inClause) return suggest('for', 'if');
  return frame.inValue || !['weights', 'rows', 'chances'].includes(frame.role) ? suggest('for') : [];
}

/** After a whole term, only a keyword can follow without an operator or a comma. */
function afterTerm({ text }: Analysis, cursor: Cursor): Suggestion[] {
  const { keyword, frames, previous, tokens, word } = cursor;
  const startsLine = previous !== undefined && /[\r\n]/.test(text.slice(endOf(previous), word.start));
  const inTerm =
    (keyword === 'buyer' || keyword === 'let') &&
    !inKeyPlace(frames.at(-1)) &&
    !frames.at(-1)?.inClause &&
    tokens.some(token => token.tokenType === T.Equals && token.startOffset < word.start);
  return [
    ...(startsLine && frames.length === 0 ? STATEMENT_SUGGESTIONS : []),
    ...(inTerm ? [keywordSuggestion('where', WHERE)] : []),
    ...familySuggestions(cursor),
  ];
}

function suggestionsAt(analysis: Analysis, cursor: Cursor): Suggestion[] {
  const { keyword, previous, frames } = cursor;
  const frame = frames.at(-1);
  if (!previous || !keyword) return frame ? [] : STATEMENT_SUGGESTIONS;
  if (cursor.familyWords.has(previous))
    return !frame ? [VALUES, INTERVAL] : previous.image === 'for' ? [] : termSuggestions(analysis, cursor);

  const isStarKey = previous.tokenType === T.Star && inKeyPlace(frame);
  if (endsTerm(previous) || isStarKey) return afterTerm(analysis, cursor);
  if (previous.tokenType === T.Where || frame?.role === 'unknown' || frame?.call === 'empirical') return [];
  // Outside brackets, what follows a keyword or a comma is a new name.
  if (!frame)
    return previous === cursor.tokens[0] || previous.tokenType === T.Comma ? [] : termSuggestions(analysis, cursor);
  if (frame.inClause) return termSuggestions(analysis, cursor);
  if (inKeyPlace(frame)) return itemSuggestions(analysis, cursor, frame);
  if (frame.role === 'index')
    return [...indexSuggestions(analysis, cursor, frame), ...termSuggestions(analysis, cursor)];
  if (frame.role === 'settings') return settingSuggestions(analysis, cursor, frame);
  if (frame.role === 'rows' && !frame.inValue) return cursor.isWhole ? rowSuggestions(analysis, cursor, frame) : [];
  if (frame.role === 'clauses') return [CLAUSE];
  return termSuggestions(analysis, cursor);
}

export function completion(analysis: Analysis, position: Position, snippets = true): CompletionItem[] {
  const cursor = cursorAt(analysis, offsetOf(analysis, position));
  if (!cursor) return [];
  const range = rangeAt(analysis, cursor.word);
  return suggestionsAt(analysis, cursor).map(({ label, kind, text, snippet, filter, detail, documentation }, rank) => ({
    label,
    kind,
    detail,
    documentation,
    filterText: filter,
    sortText: String(rank).padStart(5, '0'),
    insertTextFormat: snippets && snippet ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    textEdit: { range, newText: (snippets ? snippet : undefined) ?? text ?? label },
  }));
}
