import { escapeHtml, escapeTerminal } from '../escape';

/** Markup. Any other string that reaches the page is escaped on the way, and shows as one printable line. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  return content === false || content === null || content === undefined
    ? ''
    : escapeHtml(escapeTerminal(String(content)));
}

export function html(template: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(template.reduce((markup, part, index) => markup + markupOf(contents[index - 1]) + part));
}
