import type { TextEdit } from 'vscode-languageserver';
import { type LetStatement, endOf, spanOf, T, tokenize } from '../../../../grammar/src';
import type { Analysis } from '../../language/analyze';
import { textEditOf } from '../positions';
import { parameterStatements } from './family-keys';

/** The same decimal with its point moved, since multiplying by 100 could round. Undefined for a fraction. */
function asPercentage(decimal: string): string | undefined {
  const match = /^(-?)(\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/.exec(decimal);
  if (!match) return undefined;
  const [, sign, units, decimals = '', exponent] = match;
  if (exponent !== undefined) return `${decimal.split('e')[0]}e${Number(exponent) + 2}%`;
  const whole = BigInt(units + decimals.padEnd(2, '0').slice(0, 2));
  return `${sign}${whole}${decimals.length > 2 ? `.${decimals.slice(2)}` : ''}%`;
}

function editsOf(analysis: Analysis, { value }: LetStatement, spelt: string): TextEdit[] {
  const tokens = tokenize(analysis.text, value.start, value.end);
  const code = tokens.filter(({ tokenType }) => tokenType !== T.Comment);
  const text = (code.at(-1)?.image.endsWith('%') && asPercentage(spelt)) || spelt;
  // A comment inside the value stays where it is.
  const spans =
    code.length === tokens.length
      ? [spanOf(value)]
      : code.map(token => ({ start: token.startOffset, end: endOf(token) }));
  return spans.map((at, index) => textEditOf(analysis, { at, text: index === 0 ? text : '' }));
}

/** The edits that give parameters these values, or the name of one that the text does not declare. */
export function parameterEdits(analysis: Analysis, values: Record<string, string>): TextEdit[] | { missing: string } {
  const statements = parameterStatements(analysis);
  const edits: TextEdit[] = [];
  for (const [name, spelt] of Object.entries(values)) {
    const statement = statements.find(each => each.name.text === name);
    if (!statement) return { missing: name };
    edits.push(...editsOf(analysis, statement, spelt));
  }
  return edits;
}
