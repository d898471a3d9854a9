import type { Position, Range } from 'vscode-languageserver';
import * as ide from '../../ide';
import { familyKeysOf } from '../../ide/results/family-keys';
import { parameterEdits } from '../../ide/results/parameter-edits';
import { pricesBlock, type PricesToInsert } from '../../ide/results/prices-block';
import { overviewOf, subjectAt } from '../../ide/results/overview-of';
import type { Analysis } from '../../language/analyze';
import type { Market } from '../../market/market';
import { overridesForMarket } from '../settings';
import type { Checked, Revision, Stamps } from './messages';

/** One revision of a document, analysed. It stays on its thread; only the answers below cross over. */
export interface AnalysedDocument {
  source: Revision;
  analysis: Analysis;
  /** The market, without any `prices` blocks that have errors. */
  sound: Market | null;
  stamps: Stamps;
  milliseconds: number;
}

interface At {
  position: Position;
}

/** Nobody scrolls through more, and sending them all can take more memory than the analysis. */
const MOST_ENTRIES = 20_000;

/** Past this the grammar's colours must do: semantic ones would delay the next check by seconds. */
const MOST_CHARACTERS_COLOURED = 1e6;

export const QUESTIONS = {
  check: ({ source, analysis, sound, stamps, milliseconds }: AnalysedDocument, withFamily: boolean): Checked => ({
    diagnostics: ide.diagnostics(analysis, source.uri),
    overview: {
      ...overviewOf(analysis, market => overridesForMarket(market, source.settings), sound),
      family: withFamily ? familyKeysOf(analysis, JSON.stringify([...stamps].sort())) : undefined,
    },
    stamps,
    milliseconds,
  }),
  market: ({ analysis }: AnalysedDocument) => analysis.market,
  /** The names of the file's own settings, which are known even where there is no market. */
  settingNames: ({ analysis }: AnalysedDocument) =>
    analysis.tree.statements.flatMap(statement =>
      statement.kind === 'settings' ? statement.list.entries.map(({ key }) => key.text) : [],
    ),
  parameterEdits: ({ analysis }: AnalysedDocument, values: Record<string, string>) => parameterEdits(analysis, values),
  pricesBlock: ({ analysis }: AnalysedDocument, prices: PricesToInsert) => pricesBlock(analysis, prices),
  hover: ({ analysis }: AnalysedDocument, { position }: At) => ({
    own: ide.hover(analysis, position),
    subject: subjectAt(analysis, position),
  }),
  completion: ({ analysis }: AnalysedDocument, { position, snippets }: At & { snippets: boolean }) =>
    ide.completion(analysis, position, snippets),
  signatureHelp: ({ analysis }: AnalysedDocument, { position }: At) => ide.signatureHelp(analysis, position),
  definition: ({ analysis }: AnalysedDocument, { position }: At) => ide.definition(analysis, position),
  references: (
    { analysis }: AnalysedDocument,
    { position, context }: At & { context?: { includeDeclaration: boolean } },
  ) => ide.references(analysis, position, context?.includeDeclaration ?? true),
  highlights: ({ analysis }: AnalysedDocument, { position }: At) => ide.highlights(analysis, position),
  prepareRename: ({ analysis }: AnalysedDocument, { position }: At) => ide.prepareRename(analysis, position),
  rename: ({ analysis }: AnalysedDocument, { position, newName }: At & { newName: string }) =>
    ide.rename(analysis, position, newName),
  outline: ({ analysis }: AnalysedDocument) => ide.outline(analysis, MOST_ENTRIES),
  folding: ({ analysis }: AnalysedDocument) => ide.folding(analysis).slice(0, MOST_ENTRIES),
  semanticTokens: ({ analysis }: AnalysedDocument) =>
    analysis.text.length > MOST_CHARACTERS_COLOURED ? { data: [] } : ide.semanticTokens(analysis),
  formatting: ({ analysis }: AnalysedDocument) => ide.formatting(analysis),
  codeActions: ({ analysis, source }: AnalysedDocument, { range }: { range: Range }) =>
    ide.codeActions(analysis, source.uri, range),
};
