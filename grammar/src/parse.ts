import { keywordAt, onOneLine } from './boundaries';
import { faultAt, lexicalFault, replacing, splitNumberFault, splitsNumber, unexpected } from './faults';
import { tokenBatches, tokenize } from './lexer';
import { grouped, LIMITS } from './limits';
import { clipped, RESERVED } from './names';
import { readStatement } from './parser';
import { endOf, isClosing, isName, isOpening, nameOf, spanOfToken, T, type Token } from './tokens';
import type { BrokenStatement, Keyword, Name, SyntaxFault, Tree } from './tree';

function brokenStatement(text: string, tokens: Token[], keyword?: Keyword): BrokenStatement {
  const declares: Name[] = [];
  const mentions: Name[] = [];
  let level = 0;
  tokens.forEach((token, index) => {
    level += Number(isOpening(token)) - Number(isClosing(token));
    if (token.tokenType === T.OpenQuote) {
      // The names that an unclosed quotation swallowed still count as mentioned.
      const inside = tokenize(text, token.startOffset + 1, Math.min(endOf(token), token.startOffset + 10_000));
      mentions.push(...inside.filter(isName).map(nameOf));
    }
    if (!isName(token) && !(index > 0 && RESERVED.has(token.image))) return;
    const listed = keyword === 'items' && level === 0 && tokens[index - 1]?.tokenType === T.Comma;
    (listed || (index === 1 && keyword !== undefined) ? declares : mentions).push(nameOf(token));
  });
  const [start, end] = [tokens[0].startOffset, endOf(tokens[tokens.length - 1])];
  return { kind: 'broken', start, end, keyword, declares, mentions };
}

function notAStatement(token: Token): SyntaxFault {
  if (isClosing(token)) return replacing(token, `this '${token.image}' closes nothing`, '');
  if (token.image === ';') return replacing(token, "statements need no ';' after them", '');
  const wanted = 'a statement (items, buyer, let, prices or settings)';
  return lexicalFault(token) ?? faultAt(token, `expected ${wanted}, but found '${clipped(token.image)}'`);
}

/** The fault of what follows a whole statement on its last line. */
function trailingFault(tokens: Token[], index: number, keyword: Keyword): SyntaxFault {
  const [previous, token, next] = tokens.slice(index - 1, index + 2);
  if (next && splitsNumber(previous, token, next)) return splitNumberFault(previous, next);
  if (isClosing(token) || token.image === ';') return notAStatement(token);
  if (token.tokenType === T.Comma && !next) return replacing(token, "statements need no ',' between them", '');
  const wanted = keyword === 'items' ? "',' between items"
    : keyword === 'buyer' || keyword === 'let' ? 'an operator or a new statement' : 'a new statement';
  return unexpected(token, previous, wanted);
}

function addStatement(tree: Tree, text: string, tokens: Token[], keyword: Keyword | undefined): void {
  if (!keyword) {
    tree.errors.push(notAStatement(tokens[0]));
    tree.statements.push(brokenStatement(text, tokens));
    return;
  }
  if (tokens[0].image !== keyword) {
    const message = `'${tokens[0].image}' does not start a statement: did you mean '${keyword}'?`;
    tree.errors.push(replacing(tokens[0], message, keyword));
    const { tokenType, tokenTypeIdx } = tokenize(keyword)[0];
    tokens[0] = { ...tokens[0], tokenType, tokenTypeIdx };
    const { statement } = readStatement(tokens);
    tree.statements.push(statement ? { ...statement, guessed: true } : brokenStatement(text, tokens, keyword));
    return;
  }
  const { statement, faults, leftOver } = readStatement(tokens);
  const rest = leftOver ? tokens.indexOf(leftOver) : -1;
  const trailing = leftOver && onOneLine(text, tokens[rest - 1], leftOver);
  tree.errors.push(...(trailing ? [trailingFault(tokens, rest, keyword)] : faults));
  if (!statement || trailing) {
    tree.statements.push(brokenStatement(text, tokens, keyword));
    return;
  }
  tree.statements.push(faults.length > 0 ? { ...statement, guessed: true } : statement);
  if (leftOver) addStatement(tree, text, tokens.slice(rest), undefined);
}

function stopped(message: string, start = 0, end = 0): Tree {
  return { statements: [], comments: [], errors: [{ code: 'limit', message, at: { start, end } }], complete: false };
}

function parseTokens(text: string): Tree {
  const tree: Tree = { statements: [], comments: [], errors: [], complete: true };
  const tokens: Token[] = [];
  for (const batch of tokenBatches(text)) {
    for (const token of batch) {
      if (tokens.length + tree.comments.length === LIMITS.tokens) {
        const message = `the file is too long: the limit is ${grouped(LIMITS.tokens)} tokens`;
        return stopped(message, token.startOffset, endOf(token));
      }
      if (token.tokenType === T.Comment) tree.comments.push(spanOfToken(token));
      else tokens.push(token);
    }
  }
  let keyword = tokens.length > 0 ? keywordAt(text, undefined, tokens[0], tokens[1]) : undefined;
  for (let start = 0, index = 1; index <= tokens.length; index++) {
    const next = index < tokens.length ? keywordAt(text, tokens[index - 1], tokens[index], tokens[index + 1]) : undefined;
    if (index < tokens.length && !next) continue;
    addStatement(tree, text, tokens.slice(start, index), keyword);
    [start, keyword] = [index, next];
    if (tree.errors.length > LIMITS.errors) return { ...tree, complete: false };
  }
  return tree;
}

/** Never throws: whatever is wrong with the text is in the tree's `errors`. */
export function parse(text: string): Tree {
  if (text.length > LIMITS.bytes || (text.length * 3 > LIMITS.bytes && Buffer.byteLength(text) > LIMITS.bytes)) {
    return stopped(`the file is too large: the limit is ${LIMITS.bytes / 2 ** 20} MB`);
  }
  try {
    return parseTokens(text);
  } catch (error) {
    // The stack, or that of a regular expression, ran out.
    if (error instanceof RangeError) return stopped('the file has a name or a nesting that is past the limit');
    throw error;
  }
}
