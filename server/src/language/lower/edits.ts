import { lineBreakOf, spanOf, type List } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import type { Edit, Fix } from '../problem';

export { lineBreakOf };

export function insertion(offset: number, text: string): Edit {
  return { at: { start: offset, end: offset }, text };
}

export function changeTo(at: Span, text: string): Fix {
  return { title: `Change to '${text}'`, edits: [{ at: spanOf(at), text }] };
}

/** Puts a new statement before `statement`. */
export function insertBefore(statement: Span, title: string, source: string, text: string): Fix {
  return { title, edits: [insertion(statement.start, source + lineBreakOf(text))] };
}

/** Adds entries after a list's last: on lines of their own, unless the list is on one line and stays short. */
export function appendEntries(list: List<Span>, entries: string[], text: string): Edit {
  const last = list.entries.at(-1);
  if (!last) return insertion(list.start + 1, ` ${entries.join(', ')} `);
  const lineStart = text.lastIndexOf('\n', last.start) + 1;
  const onOneLine = lineStart <= list.start;
  const indent = (/^[ \t]*/.exec(text.slice(lineStart, last.start))?.[0] ?? '') + (onOneLine ? '  ' : '');
  const gap = onOneLine && entries.length <= 4 ? ' ' : lineBreakOf(text) + indent;
  return insertion(last.end, entries.map(entry => `,${gap}${entry}`).join(''));
}
