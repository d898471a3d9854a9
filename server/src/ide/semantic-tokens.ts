import type { SemanticTokens } from 'vscode-languageserver-types';
import { type Builtin, walk } from '../../../grammar/src';
import type { Analysis } from '../language/analyze';
import type { Span } from '../market/expression';
import { SYMBOL_TOKENS, TOKEN_TYPES } from './capabilities';
import { GLOSSARY } from './glossary';
import { positionOf } from './positions';

type TokenType = (typeof TOKEN_TYPES)[number];

const [DECLARATION, READONLY, BUILT_IN] = [1, 2, 4];

/** Colours by meaning, which the TextMate grammar cannot: an item called `table` is no valuation. */
export function semanticTokens(analysis: Analysis): SemanticTokens {
  const marks: { start: number; length: number; type: number; modifiers: number }[] = [];
  const mark = ({ start, end }: Span, type: TokenType, modifiers = 0): void =>
    void marks.push({ start, length: end - start, type: TOKEN_TYPES.indexOf(type), modifiers });

  for (const { kind, at, references, value } of analysis.symbols) {
    const constant = value?.type === 'constant' ? READONLY : 0;
    mark(at, SYMBOL_TOKENS[kind], constant | DECLARATION);
    for (const reference of references) mark(reference, SYMBOL_TOKENS[kind], constant);
  }
  for (const statement of analysis.tree.statements) {
    if (statement.kind === 'settings') for (const { key } of statement.list.entries) mark(key, 'property', BUILT_IN);
    walk(statement, {
      word: (_, at) => mark(at, 'keyword'),
      term(term) {
        if (term.kind !== 'call') return;
        mark(term.name, GLOSSARY[term.name.text as Builtin][0].makes === 'valuation' ? 'type' : 'function', BUILT_IN);
      },
    });
  }

  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  for (const { start, length, type, modifiers } of marks.sort((a, b) => a.start - b.start)) {
    const position = positionOf(analysis, start);
    const lines = position.line - previous.line;
    data.push(lines, position.character - (lines === 0 ? previous.character : 0), length, type, modifiers);
    previous = position;
  }
  return { data };
}
