// Signs and numbers that are wrong wherever they stand, and have one proper spelling.

import { clipped } from '../../../../grammar/src';
import { type Habit, replacement, respelt, syntaxHabit } from './habit';

const command = (names: string): string => String.raw`\\(?:${names})(?![a-zA-Z])`;
const NUMBER = String.raw`\d+(?:\.\d+)?`;

type Row = [pattern: string, proper: string | ((written: string) => string), advice: string];

const digitsOf = (written: string): string => written.replace(/[^\d.]/g, '');

const ROWS: Row[] = [
  [String.raw`\*\*(?!\s*:)|\.\^`, '^', "a power is written with '^'"],
  [String.raw`[×⋅·∙]|\.\*|${command('cdot|times')}`, '*', "multiply with '*'"],
  [`[÷∕⁄]|${command('div')}`, '/', "divide with '/'"],
  ['[⁰¹²³⁴-⁹]+', written => `^${written.normalize('NFKC')}`, "a power is written with '^'"],
  [
    String.raw`(?<!\d ?)[¼-¾⅐-⅞]`,
    written => `(${written.normalize('NFKC').replace('⁄', '/')})`,
    "write a fraction with '/'",
  ],
  [
    String.raw`\\?[$€£¥₹] ?\d{1,3}(?:,\d{3})+(?:\.\d+)?(?!\d)`,
    digitsOf,
    'values are plain numbers, without a currency sign or a separator of thousands',
  ],
  [String.raw`\\?[$€£¥₹]`, '', 'values are plain numbers, without a currency sign'],
  [String.raw`\d{1,3}(?:_\d{3})+(?![\d_])`, digitsOf, 'thousands take no separator'],
  [
    String.raw`\d+\.(?=\s*[,)\]}]|[ \t]*[\r\n])`,
    written => written.slice(0, -1),
    'a decimal point needs a digit after it',
  ],
  [String.raw`${NUMBER}\\%`, written => written.replace('\\', ''), 'a percent sign needs no backslash'],
  ['[，、]', ',', "separate entries with ','"],
  ['[：＝（）［］｛｝]', written => written.normalize('NFKC'), 'write the plain sign'],
  [String.raw`\\[{}]`, written => written[1], 'a brace needs no backslash'],
  [command('left|right'), '', 'brackets need no LaTeX command'],
  [command('sim'), '~', "write '~'"],
  [`∈|${command('in')}`, 'in', "write 'in'"],
  [command('leq?'), '<=', "write '<='"],
  [command('geq?'), '>=', "write '>='"],
  [`${command('neq?')}|<>|~=`, '!=', "write '!='"],
  [
    String.raw`\\(?:mathcal|mathrm|text|operatorname)\{[a-zA-Z-]+\}`,
    written => written.replace(/.*\{|\}/g, ''),
    'a name needs no LaTeX command',
  ],
  [
    String.raw`\\(?!frac|[lc]?dots|to\b|mapsto|emptyset)[a-zA-Z]+`,
    written => written.slice(1),
    'a name needs no backslash',
  ],
];

const ANY_ROW = new RegExp(ROWS.map(([pattern]) => `(${pattern})`).join('|'), 'uy');

export function signAt(text: string, start: number): { habit: Habit; proper: string } | undefined {
  ANY_ROW.lastIndex = start;
  const [written, ...groups] = ANY_ROW.exec(text) ?? [];
  if (written === undefined) return undefined;
  const [, spelling, advice] = ROWS[groups.indexOf(written)];
  const proper = typeof spelling === 'string' ? spelling : spelling(written);
  const at = { start, end: start + written.length };
  const message = /^\\[{}]$/.test(written) ? advice : `unexpected '${clipped(written)}': ${advice}`;
  if (proper === '')
    return { proper, habit: syntaxHabit(at, message, { title: `Remove '${written}'`, edits: [replacement(at, '')] }) };
  // A word must not run into its neighbours, as in i∈1..n.
  const gap = (offset: number): string => (proper === 'in' && /\S/.test(text.charAt(offset)) ? ' ' : '');
  return { proper, habit: respelt(at, gap(start - 1) + proper + gap(at.end), message) };
}
