import { type Diagnostic, diagnosticsOf, type SourceFile } from '../language/diagnostic';
import type { Problem } from '../language/problem';
import type { BuyerFacts, ClassWitness } from '../market/market';

export type { Diagnostic, SourceFile };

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

/** Whether the caller set a name wrongly. */
export function isWrongCall({ problems }: Pick<Findings, 'problems'>): boolean {
  return problems.some(problem => problem.inCall);
}

/** One record however many files there are; each entry names its own. */
export function checkRecord(files: readonly Findings[]): CheckResult {
  return {
    schema: 1,
    ok: files.every(isSound),
    diagnostics: files.flatMap(({ source, problems }) => diagnosticsOf(source, problems)),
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
