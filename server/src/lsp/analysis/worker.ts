import { dataReader } from '../../api/data-access';
import { withoutFaultyPrices } from '../../ide/results/overview-of';
import { port } from '../../workers/port';
import { messageOf } from '../../workers/thread';
import { analyze } from '../../language/analyze';
import { stampOf } from './data-files';
import type { AnalysisRequest, Response, Revision, Stamps } from './messages';
import { QUESTIONS, type AnalysedDocument } from './questions';

function analyseRevision(source: Revision): AnalysedDocument {
  const start = performance.now();
  const stamps: Stamps = new Map();
  const readColumn = dataReader(source.access, path => {
    if (!stamps.has(path)) stamps.set(path, stampOf(path));
  });
  const analysis = analyze(source.text, { readColumn });
  const rest = withoutFaultyPrices(analysis);
  const sound = rest === undefined ? analysis.market : analyze(rest, { readColumn }).market;
  return { source, analysis, sound, stamps, milliseconds: performance.now() - start };
}

const sources = new Map<string, Revision>();
const analysed = new Map<string, AnalysedDocument>();

function answer(request: Exclude<AnalysisRequest, { forget: string }>): unknown {
  const { uri, source, question, params } = request;
  if (source) {
    sources.set(uri, source);
    // Dropped first, so that a large file is never held twice.
    analysed.delete(uri);
  }
  if (!analysed.has(uri)) analysed.set(uri, analyseRevision(sources.get(uri)!));
  return (QUESTIONS[question] as (subject: AnalysedDocument, params: unknown) => unknown)(analysed.get(uri)!, params);
}

port.listen((request: AnalysisRequest) => {
  if ('forget' in request) {
    sources.delete(request.forget);
    analysed.delete(request.forget);
    return;
  }
  try {
    port.send({ answer: answer(request) } satisfies Response);
  } catch (error) {
    port.send({ error: messageOf(error) } satisfies Response);
  }
});
