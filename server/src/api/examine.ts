import { dataPath } from '../import/column';
import { type Analysis, analyze } from '../language/analyze';
import type { Problem } from '../language/problem';
import type { Assignments } from '../market/family';
import type { Market } from '../market/market';
import { type Overrides, overridesOf } from '../market/options';
import { readAxis } from '../sweep/axes';
import { declarationsOf } from '../sweep/declarations';
import { type Declaration, freeParameters, type Reading } from '../sweep/family';
import { type DataAccess, dataReader } from './data-access';
import type { Findings, SourceFile } from './findings';

/** A market's text, which stands for a family if it has parameters, and where its data is. It is plain data. */
export interface Family extends SourceFile {
  access: DataAccess;
}

export type ReadOptions = Overrides & { set?: Assignments };

export type Examined = Findings & { market: Market | null; dataFiles: string[]; hasParameters?: boolean };

function analyse({ text, access }: Family, options: ReadOptions): Analysis {
  // Whether an event is too rare for the sample depends on the options, as it does on the settings that they override.
  return analyze(text, { readColumn: dataReader(access), settings: overridesOf(options), set: options.set });
}

const withoutFixes = (problems: Problem[]): Problem[] => problems.map(problem => ({ ...problem, fixes: undefined }));

const dataFilesOf = ({ dataFiles }: Analysis, { directory = '' }: DataAccess): string[] =>
  dataFiles.map(path => dataPath(directory, path));

/** Checks a market's text. The result is plain data, with no quick fixes. */
export function examine(family: Family, options: ReadOptions): Examined {
  const analysis = analyse(family, options);
  const { problems, buyers, market, parameters } = analysis;
  const source = { name: family.name, text: family.text };
  const dataFiles = dataFilesOf(analysis, family.access);
  return { source, problems: withoutFixes(problems), buyers, market, dataFiles, hasParameters: parameters.length > 0 };
}

export function freeParametersOf(family: Family, options: ReadOptions): Declaration[] {
  return freeParameters(declarationsOf(analyse(family, options)), options.set);
}

/** The file's parameters, and what each of `over` asks for. */
export function readParameters(family: Family, options: ReadOptions, over: string[]): Reading {
  const analysis = analyse(family, options);
  const declarations = declarationsOf(analysis);
  const names = declarations.map(({ name }) => name);
  const asked = over.map(text => readAxis(text, names));
  return { problems: withoutFixes(analysis.problems), declarations, asked };
}
