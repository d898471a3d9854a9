import type { Span } from '../../market/expression';
import type { Edit } from '../problem';

const lengthOf = ({ at }: Edit): number => at.end - at.start;

/**
 * In order, with none touching another, as an editor needs them. Of two that overlap the outer one stands, and of two
 * for the same text the later, which was made with more of the context known.
 */
export function merged(edits: Edit[]): Edit[] {
  const ordered = edits
    .map((edit, rank) => ({ edit, rank, length: lengthOf(edit) }))
    .sort((a, b) => {
      if (a.edit.at.start !== b.edit.at.start) return a.edit.at.start - b.edit.at.start;
      if (a.length > 0 && b.length > 0) return b.length - a.length || b.rank - a.rank;
      return a.length - b.length || a.rank - b.rank;
    });
  const result: Edit[] = [];
  for (const { edit } of ordered) {
    const last = result.at(-1);
    if (!last || last.at.end < edit.at.start) result.push(edit);
    else if (last.at.end === edit.at.start)
      result[result.length - 1] = { at: { start: last.at.start, end: edit.at.end }, text: last.text + edit.text };
  }
  return result;
}

/** A text with edits made in it, and the way from places in the new text back to the old. */
export class Rewrite {
  readonly text: string;
  private readonly edits: Edit[];
  /** Where each edit's text starts in the new text. */
  private readonly starts: number[] = [];

  constructor(original: string, edits: Edit[]) {
    this.edits = merged(edits);
    let [text, copied] = ['', 0];
    for (const edit of this.edits) {
      text += original.slice(copied, edit.at.start);
      this.starts.push(text.length);
      text += edit.text;
      copied = edit.at.end;
    }
    this.text = text + original.slice(copied);
  }

  /** An end inside an edit moves outwards to that edit's end. */
  originalSpan(span: Span): Span {
    const start = this.originalOffset(span.start, 'start');
    return {
      ...span,
      start,
      end: span.end === span.start ? start : Math.max(start, this.originalOffset(span.end, 'end')),
    };
  }

  /** The same edit for the old text, unless it touches what was rewritten. */
  originalEdit({ at, text }: Edit): Edit | undefined {
    const last = this.lastEditUpTo(at.end - 1);
    const isClear = last < 0 || this.starts[last] + this.edits[last].text.length <= at.start;
    return isClear ? { at: this.originalSpan(at), text } : undefined;
  }

  private originalOffset(offset: number, side: 'start' | 'end'): number {
    const last = this.lastEditUpTo(side === 'end' ? offset - 1 : offset);
    if (last < 0) return offset;
    const { at, text } = this.edits[last];
    const beyond = offset - this.starts[last] - text.length;
    return beyond < 0 ? at[side] : at.end + beyond;
  }

  private lastEditUpTo(offset: number): number {
    let [low, high] = [-1, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
