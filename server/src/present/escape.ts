/** Control characters, line separators and the marks that reorder text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const SHORT_ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
]);

/** One line that a terminal shows and never obeys: what cannot be printed is spelt out, `\u001b`. */
export function escapeTerminal(text: string): string {
  return text.replace(
    UNPRINTABLE,
    character => SHORT_ESCAPES.get(character) ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For a lens or a choice in VS Code, which would draw `$(name)` as an icon. */
export function escapeIcons(text: string): string {
  return escapeTerminal(text).replaceAll('$(', '$\u200b(');
}

/** For element content and quoted attributes. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, character => `&#${character.charCodeAt(0)};`);
}

/** Inline text, safe in table cells too. Every ASCII punctuation mark may take a backslash, which also stops autolinks. */
export function escapeMarkdown(text: string): string {
  return escapeTerminal(text).replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

const LATEX = new Map([
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  ['"', '\\texttt{"}'],
  ['`', '\\textasciigrave{}'],
  // After the `\\` that ends a row, a bracket or a star would be read as its argument.
  ['[', '{[}'],
  [']', '{]}'],
  ['*', '{*}'],
  ['≈', '$\\approx$'],
  ['±', '$\\pm$'],
  ['≤', '$\\le$'],
  ['≥', '$\\ge$'],
  ['−', '$-$'],
  ['∞', '$\\infty$'],
  ['…', '\\ldots{}'],
  ['²', '$^2$'],
  ['α', '$\\alpha$'],
  ['β', '$\\beta$'],
  ['τ', '$\\tau$'],
  ['λ', '$\\lambda$'],
  ['μ', '$\\mu$'],
  ...[...'&%$#_{}'].map((character): [string, string] => [character, `\\${character}`]),
]);

export function escapeLatex(text: string): string {
  return escapeTerminal(text)
    .replace(/./gu, character => LATEX.get(character) ?? character)
    .replace(/-(?=-)/g, '-{}');
}

/** Accents that every LaTeX font can put on a letter, by their combining marks. */
const ACCENTS = new Map(
  [...'\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327'].map((mark, at) => [
    mark,
    '`\'^~=u."rHvc'[at],
  ]),
);

const GREEK =
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon phi chi psi omega';

/** What pdflatex can set with no package and only its basic fonts, beyond `LATEX` and in place of some of it. */
const BASIC_FONTS = new Map([
  ['$', '$\\$$'],
  ['`', '{`}'],
  ['–', '{--}'],
  ['—', '{---}'],
  ['’', "{'}"],
  ['\u00a0', '~'],
  ['×', '$\\times$'],
  ['·', '$\\cdot$'],
  ...Object.entries({ ß: 'ss', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O', ł: 'l', Ł: 'L' }).map(
    ([letter, name]): [string, string] => [letter, `{\\${name}}`],
  ),
  ...Object.entries({ Γ: 'Gamma', Δ: 'Delta', Θ: 'Theta', Λ: 'Lambda', Π: 'Pi', Σ: 'Sigma', Φ: 'Phi', Ω: 'Omega' }).map(
    ([letter, name]): [string, string] => [letter, `$\\${name}$`],
  ),
  ...GREEK.split(' ').map((name, at): [string, string] => [
    String.fromCodePoint(0x3b1 + at),
    name === 'o' ? '$o$' : `$\\${name}$`,
  ]),
]);

function basicLatex(character: string): string | undefined {
  const known = BASIC_FONTS.get(character) ?? LATEX.get(character);
  if (known !== undefined || /[ -~]/.test(character)) return known ?? character;
  const [letter, mark, ...more] = character.normalize('NFD');
  if (!/[a-z]/i.test(letter) || !ACCENTS.has(mark) || more.length > 0) return undefined;
  return `{\\${ACCENTS.get(mark)}{${letter === 'i' ? '\\i' : letter}}}`;
}

/** Replaces each character that pdflatex cannot set by its number: `[U+6771]`. */
export function spellForPdfLatex(text: string): string {
  return escapeTerminal(text)
    .normalize()
    .replace(/[^ -~]/gu, character =>
      basicLatex(character)
        ? character
        : `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]`,
    );
}

/** Plain ASCII that pdflatex sets whatever the text, where `escapeLatex` leaves other scripts to the document's fonts. */
export function escapePdfLatex(text: string): string {
  return spellForPdfLatex(text).replace(/./gu, (character, at, all) =>
    character === '-' && all[at + 1] === '-' ? '-{}' : (basicLatex(character) ?? character),
  );
}

/** One field. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers are left as numbers. */
export function escapeCsv(field: string | number): string {
  if (typeof field === 'number') return String(field);
  const text = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(field) ? `'${field}` : field;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
