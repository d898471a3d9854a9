import { LineIndex } from '../../../grammar/src/lines';
import type { Problem } from '../language/problem';
import type { BuyerFacts, ClassWitness } from '../market/market';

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

export interface CheckResult {
  schema: 1;
  /** False when any diagnostic is an error. */
  ok: boolean;
  diagnostics: Diagnostic[];
  buyers: (Required<Omit<BuyerFacts, 'classIsExact' | 'classWitness' | 'dependence'>> & {
    file: string;
    name: string;
    classWitness: ClassWitness | null;
  })[];
}

/** What checking one file found. */
export interface Findings {
  source: SourceFile;
  problems: readonly Problem[];
  buyers: readonly (BuyerFacts & { name: string })[];
}

export function isSound({ problems }: Findings): boolean {
  return problems.every(problem => problem.severity !== 'error');
}

function diagnosticsOf({ source, problems }: Findings): Diagnostic[] {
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

/** One record however many files there are; each entry names its own. */
export function checkRecord(files: readonly Findings[]): CheckResult {
  return {
    schema: 1,
    ok: files.every(isSound),
    diagnostics: files.flatMap(diagnosticsOf),
    buyers: files.flatMap(({ source, buyers }) =>
      buyers.map(buyer => ({
        file: source.name,
        name: buyer.name,
        class: buyer.class,
        classWitness: buyer.classWitness ?? null,
        subadditive: buyer.subadditive,
        independentItems: buyer.independentItems,
        types: buyer.types,
        typesIsBound: buyer.typesIsBound === true,
      })),
    ),
  };
}
