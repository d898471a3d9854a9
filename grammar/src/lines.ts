export interface Place {
  line: number;
  column: number;
}

const [LF, CR] = [10, 13];

function forEachLineStart(text: string, visit: (offset: number) => void): void {
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    if (code === LF || (code === CR && text.charCodeAt(offset + 1) !== LF)) visit(offset + 1);
  }
}

/** Offsets ↔ lines and columns, both from 1. Columns count UTF-16 units; LF, CRLF and CR each end a line. */
export class LineIndex {
  private readonly starts: Int32Array;

  constructor(private readonly text: string) {
    // Counted first, since a growing array of 32 million lines would not fit in memory.
    let count = 1;
    forEachLineStart(text, () => count++);
    const starts = new Int32Array(count);
    let line = 1;
    forEachLineStart(text, offset => (starts[line++] = offset));
    this.starts = starts;
  }

  get lineCount(): number {
    return this.starts.length;
  }

  placeOf(offset: number): Place {
    const inside = Math.max(0, Math.min(offset, this.text.length));
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= inside) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: inside - this.starts[low] + 1 };
  }

  /** A place past the end of its line, or of the text, means that end. */
  offsetOf({ line, column }: Place): number {
    if (line < 1) return 0;
    if (line > this.starts.length) return this.text.length;
    return this.starts[line - 1] + Math.max(0, Math.min(column - 1, this.lineText(line).length));
  }

  /** Without its line ending. */
  lineText(line: number): string {
    const start = this.starts[line - 1] ?? this.text.length;
    let end = this.starts[line] ?? this.text.length;
    while (end > start && (this.text[end - 1] === '\n' || this.text[end - 1] === '\r')) end--;
    return this.text.slice(start, end);
  }
}

/** The line ending that a text uses. */
export function lineBreakOf(text: string): string {
  return /\r\n|\n/.exec(text)?.[0] ?? '\n';
}
