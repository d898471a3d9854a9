// Constants and ranges that come from a caller, read as a file's would be.

import { clipped, type LetStatement, normalName, parse } from '../../../../grammar/src';
import type { Assignments, ParameterRange } from '../../market/family';
import type { Constant } from './constant';
import { Context, untilStopped } from './context';
import { lowerConstant } from './expect';
import { lowerDomain } from './parameters';
import { lowerTerm } from './terms';

/** What `read` makes of the one `let` in `text`, or else what is wrong with it. */
function readLet<Result>(
  text: string,
  read: (statement: LetStatement, context: Context) => Result | undefined,
): Result | string {
  const { statements, errors, comments } = parse(text);
  const [statement] = statements;
  if (errors.length > 0) return errors[0].message;
  const context = new Context(text, lowerTerm);
  let result: Result | undefined;
  if (statements.length === 1 && comments.length === 0 && statement.kind === 'let')
    untilStopped(() => (result = read(statement, context)));
  return result ?? context.problems[0]?.message ?? 'there is more here than that';
}

/** A text is what is wrong with the value. */
function readConstant(value: number | string): Constant | string {
  const constant = readLet(`let x = ${value}`, ({ value: term, domain }, context) =>
    domain ? undefined : lowerConstant(term, 'the value', context),
  );
  return typeof constant === 'string'
    ? `'${clipped(String(value))}' is not a number such as 3, 0.5, 1/3 or 5%`
    : constant;
}

export function readAssignments(set: Assignments = {}): Map<string, Constant | string> {
  return new Map(Object.entries(set).map(([name, value]) => [normalName(name), readConstant(value)]));
}

/** Reads `2..12`, `0.1,0.2` or `(0.01,1)`, with or without the braces that a file needs. A text is what is wrong. */
export function readRange(text: string): ParameterRange | string {
  const read = (domain: string): ParameterRange | string =>
    readLet(
      `let x = 0 in ${domain}`,
      (statement, context) => statement.domain && lowerDomain(statement.domain, context),
    );
  return /^\s*(\{|\([^]*,[^]*\)\s*$)/.test(text) ? read(text) : read(`{${text}}`);
}
