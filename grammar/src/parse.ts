import { keywordAt, onOneLine } from './boundaries';
import { faultAt, lexicalFault, replacing, splitNumberFault, splitsNumber, unexpected } from './faults';
import { tokenBatches, tokenize } from './lexer';
import { grouped, LIMITS } from './limits';
import { clipped, RESERVED } from './names';
import { readStatement } from './parser';
import { TokenList, type Stretch } from './token-list';
import { endOf, isClosing, isName, isOpening, isWord, nameOf, spanOfToken, T, type Token } from './tokens';
import type { BrokenStatement, Keyword, Name, SyntaxFault, Tree } from './tree';

function brokenStatement(text: string, { tokens, from, to }: Stretch, keyword?: Keyword): BrokenStatement {
  const declares: Name[] = [];
  const mentions = new Set<string>();
  for (let index = from, level = 0; index < to; index++) {
    const token = tokens.at(index);
    level += Number(isOpening(token)) - Number(isClosing(token));
    if (token.tokenType === T.OpenQuote) {
      const limit = Math.min(endOf(token), token.startOffset + LIMITS.nameLength);
      // The names that an unclosed quotation swallowed still count as mentioned.
      const inside = tokenize(text, token.startOffset + 1, limit);
      for (const word of inside.filter(isName)) mentions.add(nameOf(word).text);
    }
    if (!isName(token) && !(index > from && RESERVED.has(token.image))) continue;
    const listed = keyword === 'items' && level === 0 && index > from && tokens.typeAt(index - 1) === T.Comma;
    const isDeclared = listed || (index === from + 1 && keyword !== undefined);
    if (isDeclared && declares.length < LIMITS.items) declares.push(nameOf(token));
    else mentions.add(nameOf(token).text);
  }
  return { kind: 'broken', start: tokens.at(from).startOffset, end: tokens.endAt(to - 1), keyword, declares, mentions };
}

function notAStatement(token: Token): SyntaxFault {
  if (isClosing(token)) return replacing(token, `this '${token.image}' closes nothing`, '');
  if (token.image === ';') return replacing(token, "statements need no ';' after them", '');
  const wanted = 'a statement (items, buyer, let, prices or settings)';
  return lexicalFault(token) ?? faultAt(token, `expected ${wanted}, but found '${clipped(token.image)}'`);
}

function misspeltFault(word: Token, keyword: Keyword): SyntaxFault {
  return replacing(word, `'${word.image}' does not start a statement: did you mean '${keyword}'?`, keyword);
}

/** The fault of what follows a whole statement on its last line. */
function trailingFault({ tokens, to }: Stretch, index: number, keyword: Keyword): SyntaxFault {
  const [previous, token, next] = [tokens.at(index - 1), tokens.at(index), tokens.at(index + 1)];
  if (splitsNumber(previous, token, next)) return splitNumberFault(previous, next);
  if (isClosing(token) || token.image === ';') return notAStatement(token);
  if (token.tokenType === T.Comma && index + 1 === to)
    return replacing(token, "statements need no ',' between them", '');
  if (isWord(token, 'for') && isName(next) && isWord(tokens.at(index + 2), 'in')) {
    const example = keyword === 'items' ? 'items g[1..n]' : 'sum(x for i in 1..n), or buyer b[i in 1..n]';
    return faultAt(token, `'for' belongs inside brackets: write ${example}`);
  }
  const operator = keyword === 'buyer' || keyword === 'let' ? 'an operator or ' : '';
  const wanted = keyword === 'items' ? "',' between items" : `${operator}a new statement`;
  return unexpected(token, previous, wanted);
}

function addStatement(tree: Tree, text: string, stretch: Stretch, keyword: Keyword | undefined): void {
  const { tokens, from, to } = stretch;
  const first = tokens.at(from);
  if (!keyword) {
    tree.errors.push(notAStatement(first));
    tree.statements.push(brokenStatement(text, stretch));
    return;
  }
  const isMisspelt = first.image !== keyword;
  if (isMisspelt) tokens.retype(from, tokenize(keyword)[0].tokenType);
  const reading = readStatement(stretch);
  const { statement, stop } = reading;
  const trails = statement !== undefined && stop < to && onOneLine(text, tokens.at(stop - 1), tokens.at(stop));
  const own = trails && !isMisspelt ? [trailingFault(stretch, stop, keyword)] : reading.faults;
  const faults = isMisspelt ? [misspeltFault(first, keyword)] : own;
  tree.errors.push(...faults);
  if (!statement || trails) tree.statements.push(brokenStatement(text, stretch, keyword));
  else {
    tree.statements.push(faults.length > 0 ? { ...statement, guessed: true } : statement);
    if (stop < to) addStatement(tree, text, { tokens, from: stop, to }, undefined);
  }
}

function stopped(message: string, start = 0, end = 0): Tree {
  return { statements: [], comments: [], errors: [{ code: 'limit', message, at: { start, end } }], complete: false };
}

function parseTokens(text: string): Tree {
  const tree: Tree = { statements: [], comments: [], errors: [], complete: true };
  const tokens = new TokenList(text);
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
  let keyword = keywordAt(text, tokens, 0);
  for (let from = 0, to = 1; to <= tokens.length; to++) {
    const next = keywordAt(text, tokens, to);
    if (to < tokens.length && !next) continue;
    addStatement(tree, text, { tokens, from, to }, keyword);
    [from, keyword] = [to, next];
    if (tree.errors.length > LIMITS.errors) return { ...tree, complete: false };
  }
  return tree;
}

/** Never throws: whatever is wrong with the text is in the tree's `errors`. */
export function parse(text: string): Tree {
  if (text.length > LIMITS.bytes || (text.length * 3 > LIMITS.bytes && Buffer.byteLength(text) > LIMITS.bytes))
    return stopped(`the file is too large: the limit is ${LIMITS.bytes / 2 ** 20} MB`);

  try {
    return parseTokens(text);
  } catch (error) {
    // A regular expression runs out of stack on a name of millions of characters.
    if (!(error instanceof RangeError)) throw error;
    return stopped(`a name is too long: the limit is ${grouped(LIMITS.nameLength)} characters`);
  }
}
