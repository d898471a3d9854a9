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

/** One field. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers are left as numbers. */
export function escapeCsv(field: string | number): string {
  if (typeof field === 'number') return String(field);
  const text = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(field) ? `'${field}` : field;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
