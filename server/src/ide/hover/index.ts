import { MarkupKind, type MarkupContent, type Position, type Range } from 'vscode-languageserver-types';
import { walk, type Builtin, type Call, type Statement } from '../../../../grammar/src';
import { counted } from '../../numerics/counted';
import type { Analysis, DeclaredSymbol, Value } from '../../language/analyze';
import { indexText } from '../../language/check/wording';
import type { Node, Span } from '../../market/expression';
import { endsOf } from '../../market/family';
import { spell } from '../../language/lower/constant';
import { isSetting, SETTING_RULES } from '../../language/lower/settings';
import { scopeOf } from '../../language/lower/symbols';
import { MARKDOWN } from '../../present/editor/markup';
import { FAMILY_WORDS, GLOSSARY, SETTINGS, STATEMENTS } from '../glossary';
import { offsetOf, rangeAt, statementAt, touches } from '../positions';
import { symbolAt, type SymbolOccurrence } from '../symbols';
import { codeBlock, roundedText } from './markdown';
import { describeNumber } from './number';
import { describeValuation } from './valuation';

interface Topic {
  at: Span;
  parts: (string | undefined)[];
}

function describeOne(analysis: Analysis, value: Value): string | undefined {
  if (value.type === 'constant') return `**Value** ${spell(value)}`;
  // Past a limit, a term may stand for more than any hover could look at.
  if (analysis.problems.some(problem => problem.code === 'limit')) return undefined;
  const around = scopeOf(analysis.bindings);
  around.admit(value.node);
  const node = around.close(value.node) as Node;
  return value.type === 'number' ? describeNumber(node) : describeValuation(analysis, node);
}

function describeValue(analysis: Analysis, value: Value | undefined): string | undefined {
  const description = value && describeOne(analysis, value);
  if (!description || !value.indexes) return description;
  return `This depends on an index. For ${MARKDOWN.text(indexText(value.indexes))}:\n\n${description}`;
}

function describeRange({ parameters }: Analysis, { at }: DeclaredSymbol): string | undefined {
  const range = parameters.find(parameter => parameter.at.start === at.start)?.range;
  if (!range) return undefined;
  const [low, high] = endsOf(range).map(roundedText);
  const tried = 'values' in range ? counted(range.values.length, 'value') : 'any number';
  return `**Parameter** with ${tried} to try, from ${low} to ${high}.`;
}

function symbolTopic(analysis: Analysis, { symbol, kind, names, at }: SymbolOccurrence): Topic {
  const source = analysis.text.slice(symbol.extent.start, symbol.extent.end);
  const keyword = kind === 'item' || kind === 'group' ? 'items ' : '';
  // Under the cursor already, a declaration need not be shown again.
  const definition = at.start === symbol.at.start ? undefined : codeBlock(keyword + source);
  switch (kind) {
    case 'item':
      return { at, parts: [definition, 'An item for sale.'] };
    case 'group':
      return { at, parts: [definition, `${counted(names.length, 'item')}.`] };
    case 'variable':
      return {
        at,
        parts: [definition, 'Drawn once, and shared by all its uses.', describeValue(analysis, symbol.draw)],
      };
    case 'index':
      return { at, parts: [definition, 'An index: a constant, with each whole number of its range in turn.'] };
    case 'prices':
      return { at, parts: [STATEMENTS.prices.meaning] };
    case 'buyer': {
      const group =
        names.length > 1
          ? counted(names.length, 'independent buyer') + (symbol.value?.indexes ? '.' : ', each with:')
          : undefined;
      return { at, parts: [group, describeValue(analysis, symbol.value)] };
    }
    case 'let':
      return { at, parts: [definition, describeValue(analysis, symbol.value), describeRange(analysis, symbol)] };
  }
}

function callTopic(analysis: Analysis, call: Call): Topic {
  const entries = GLOSSARY[call.name.text as Builtin];
  const hasParentheses = (call.parameters ?? call.among) !== undefined;
  const { signature, meaning } =
    entries.find(entry => (entry.parameters !== undefined) === hasParentheses) ?? entries[0];
  return { at: call.name, parts: [codeBlock(signature), meaning, describeValue(analysis, analysis.values.get(call))] };
}

function statementTopic(analysis: Analysis, statement: Statement, offset: number): Topic | undefined {
  const settings = statement.kind === 'settings' ? statement.list.entries : [];
  const setting = settings.find(({ key }) => touches(key, offset))?.key;
  if (setting && isSetting(setting.text))
    return { at: setting, parts: [SETTINGS[setting.text], `Takes ${SETTING_RULES[setting.text].takes}.`] };

  let call: Call | undefined;
  let word: Topic | undefined;
  walk(statement, {
    around: offset,
    word: (text, at) => void (word = { at, parts: [FAMILY_WORDS[text].meaning] }),
    term(term) {
      if (term.kind === 'call' && touches(term.name, offset)) call = term;
    },
  });
  return call ? callTopic(analysis, call) : word;
}

export function hover(analysis: Analysis, position: Position): { contents: MarkupContent; range: Range } | null {
  const offset = offsetOf(analysis, position);
  const [subject, statement] = [symbolAt(analysis, offset), statementAt(analysis, offset)];
  const topic = subject ? symbolTopic(analysis, subject) : statement && statementTopic(analysis, statement, offset);
  const value = topic?.parts.filter(Boolean).join('\n\n');
  return topic && value ? { contents: { kind: MarkupKind.Markdown, value }, range: rangeAt(analysis, topic.at) } : null;
}
