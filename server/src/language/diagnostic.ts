// Problems as records give them: by file, line and column.

import { LineIndex } from '../../../grammar/src/lines';
import type { Problem } from './problem';

export interface SourceFile {
  name: string;
  text: string;
}

/** Lines and columns count from 1. */
export type Extent = Record<'line' | 'column' | 'endLine' | 'endColumn', number>;

export interface Diagnostic extends Extent, Pick<Problem, 'code' | 'severity' | 'message' | 'witness'> {
  file: string;
  related?: (Extent & { message: string })[];
}

export function diagnosticsOf(source: SourceFile, problems: readonly Problem[]): Diagnostic[] {
  const lines = new LineIndex(source.text);
  const range = ({ start, end }: Problem['at']): Extent => {
    const last = lines.placeOf(end);
    return { ...lines.placeOf(start), endLine: last.line, endColumn: last.column };
  };
  return problems.map(({ code, severity, message, at, witness, related }) => ({
    file: source.name,
    code,
    severity,
    message,
    ...range(at),
    witness,
    related: related?.map(place => ({ message: place.message, ...range(place.at) })),
  }));
}
