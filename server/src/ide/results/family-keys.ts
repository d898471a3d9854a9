import { createHash } from 'node:crypto';
import { isClosing, type LetStatement, T, tokenize } from '../../../../grammar/src';
import type { Analysis } from '../../language/analyze';
import type { FamilyKeys } from './overview';

/** Those with errors too, so long as they could be parsed. */
export function parameterStatements({ tree }: Analysis): LetStatement[] {
  return tree.statements.filter(
    (statement): statement is LetStatement => statement.kind === 'let' && !!statement.domain,
  );
}

/** The text without what the formatter may change: comments, white space and trailing commas. */
function essence(text: string, from: number, to: number): string {
  const words: string[] = [];
  for (const token of tokenize(text, from, to)) {
    if (isClosing(token) && words.at(-1) === ',') words.pop();
    if (token.tokenType !== T.Comment) words.push(token.image);
  }
  return words.join('\n');
}

/**
 * A sweep visits markets that the text does not now describe, so it is keyed by the words of the text and not by the
 * market. `data` must change whenever a data file does.
 */
export function familyKeysOf(analysis: Analysis, data: string): FamilyKeys | undefined {
  const { text } = analysis;
  const parameters = parameterStatements(analysis);
  if (parameters.length === 0) return undefined;
  const hash = createHash('sha1').update(data);
  let from = 0;
  for (const { value } of parameters) {
    hash.update(essence(text, from, value.start)).update('\n\n');
    from = value.end;
  }
  return {
    rest: hash.update(essence(text, from, text.length)).digest('base64'),
    values: parameters.map(({ name, value }) => [name.text, essence(text, value.start, value.end)]),
  };
}
