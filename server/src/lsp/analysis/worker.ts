import { isAbsolute } from 'node:path';
import { columnReader } from '../../import/column';
import { port } from '../../jobs/port';
import { messageOf } from '../../jobs/thread';
import { analyze } from '../../model/analyze';
import { isConfined, stampOf } from './data-files';
import type { Inquiry, Response, Source, Stamps } from './messages';
import { QUESTIONS, type Studied } from './questions';

const UNSAVED = 'This file has no folder yet in which to look for data. Save it, or give the full path.';

function study(source: Source): Studied {
  const {
    text,
    access: { directory, confinedTo },
  } = source;
  const start = performance.now();
  const stamps: Stamps = new Map();
  const read = columnReader(directory ?? '', path => {
    if (confinedTo && !isConfined(path, confinedTo)) return false;
    if (!stamps.has(path)) stamps.set(path, stampOf(path));
    return true;
  });
  const analysis = analyze(text, {
    readColumn: (path, column) =>
      directory === undefined && !isAbsolute(path) ? { error: UNSAVED } : read(path, column),
  });
  return { source, analysis, stamps, milliseconds: performance.now() - start };
}

const sources = new Map<string, Source>();
const studied = new Map<string, Studied>();

function answer(inquiry: Exclude<Inquiry, { forget: string }>): unknown {
  const { uri, source, question, params } = inquiry;
  if (source) {
    sources.set(uri, source);
    // Dropped first, so that a large file is never held twice.
    studied.delete(uri);
  }
  if (!studied.has(uri)) studied.set(uri, study(sources.get(uri)!));
  return (QUESTIONS[question] as (subject: Studied, params: unknown) => unknown)(studied.get(uri)!, params);
}

port.listen((inquiry: Inquiry) => {
  if ('forget' in inquiry) {
    sources.delete(inquiry.forget);
    studied.delete(inquiry.forget);
    return;
  }
  try {
    port.send({ answer: answer(inquiry) } satisfies Response);
  } catch (error) {
    port.send({ error: messageOf(error) } satisfies Response);
  }
});
