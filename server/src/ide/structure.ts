import { FoldingRangeKind, SymbolKind } from 'vscode-languageserver-types';
import type { DocumentSymbol, FoldingRange, TextEdit } from 'vscode-languageserver-types';
import { format, walk } from '../../../grammar/src';
import { counted } from '../numerics/counted';
import type { Analysis, DeclaredSymbol } from '../language/analyze';
import type { Span } from '../market/expression';
import { positionOf, rangeAt, textEditOf } from './positions';

const KINDS = {
  item: SymbolKind.EnumMember,
  group: SymbolKind.Enum,
  let: SymbolKind.Constant,
  variable: SymbolKind.Variable,
  index: SymbolKind.Variable,
  buyer: SymbolKind.Class,
  prices: SymbolKind.Struct,
};

function detailOf({ kind, members, value }: DeclaredSymbol): string {
  if (kind === 'group') return counted(members.length, 'item');
  if (kind === 'buyer' && members.length > 1) return counted(members.length, 'buyer');
  if (kind !== 'let' || !value) return kind;
  return value.type === 'constant' ? String(value.value) : value.type === 'number' ? 'distribution' : 'valuation';
}

/** The first `most` declarations in order, with a statement's `where` variables and indexes beneath it. */
export function outline(analysis: Analysis, most = Infinity): DocumentSymbol[] {
  const entries: DocumentSymbol[] = [];
  let owner: { extent: Span; entry: DocumentSymbol } | undefined;
  for (const symbol of analysis.symbols.toSorted((a, b) => a.at.start - b.at.start).slice(0, most)) {
    const entry = {
      // Editors refuse a name that is all white space.
      name: symbol.name.trim() === '' ? `"${symbol.name}"` : symbol.name,
      detail: detailOf(symbol),
      kind: KINDS[symbol.kind],
      range: rangeAt(analysis, symbol.extent),
      selectionRange: rangeAt(analysis, symbol.at),
    };
    const parent = symbol.scope && owner && symbol.extent.end <= owner.extent.end && owner.entry;
    if (parent) (parent.children ??= []).push(entry);
    else owner = { extent: symbol.extent, entry: entries[entries.push(entry) - 1] };
  }
  for (const { kind, start, end } of analysis.tree.statements) {
    if (kind !== 'settings') continue;
    const [range, selectionRange] = [end, start].map(to => rangeAt(analysis, { start, end: to }));
    entries.push({ name: 'settings', kind: SymbolKind.Object, range, selectionRange });
  }
  return entries.sort(
    ({ range: a }, { range: b }) => a.start.line - b.start.line || a.start.character - b.start.character,
  );
}

function commentFolds(analysis: Analysis): FoldingRange[] {
  const folds: FoldingRange[] = [];
  for (const comment of analysis.tree.comments) {
    const { start, end } = rangeAt(analysis, comment);
    const lineStart = comment.start - start.character;
    if (!/^\s*$/.test(analysis.text.slice(Math.max(lineStart, comment.start - 200), comment.start))) continue;
    const last = folds.at(-1);
    if (last && last.endLine + 1 >= start.line) last.endLine = end.line;
    else folds.push({ startLine: start.line, endLine: end.line, kind: FoldingRangeKind.Comment });
  }
  return folds.filter(fold => fold.endLine > fold.startLine);
}

/** Lists, statements and runs of comments that span lines. A closing bracket's line stays in view. */
export function folding(analysis: Analysis): FoldingRange[] {
  const folds = new Map<number, FoldingRange>();
  const add = ({ start, end }: Span): void => {
    const [startLine, last] = [positionOf(analysis, start).line, positionOf(analysis, end).line];
    if (last === startLine || folds.has(startLine)) return;
    const endLine = /^\s*[)\]}]/.test(analysis.lines.lineText(last + 1)) ? last - 1 : last;
    if (endLine > startLine) folds.set(startLine, { startLine, endLine });
  };
  for (const statement of analysis.tree.statements) {
    add(statement);
    walk(statement, { list: add });
  }
  return [...folds.values(), ...commentFolds(analysis)].sort((a, b) => a.startLine - b.startLine);
}

/** One edit, from the first line that changes to the last; none for a file with syntax errors. */
export function formatting(analysis: Analysis): TextEdit[] {
  const { text } = analysis;
  const formatted = format(text, analysis.tree);
  if (formatted === undefined || formatted === text) return [];
  let [head, tail] = [0, 0];
  while (text[head] === formatted[head]) head++;
  head = head === 0 ? 0 : text.lastIndexOf('\n', head - 1) + 1;
  const room = Math.min(text.length, formatted.length) - head;
  while (tail < room && text[text.length - 1 - tail] === formatted[formatted.length - 1 - tail]) tail++;
  while (tail > 0 && text[text.length - 1 - tail] !== '\n') tail--;
  const edit = { at: { start: head, end: text.length - tail }, text: formatted.slice(head, formatted.length - tail) };
  return [textEditOf(analysis, edit)];
}
