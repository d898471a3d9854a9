import { readFile, stat } from 'node:fs/promises';
import { grouped, LIMITS } from '../../../grammar/src/limits';
import { type Imported, type ImportFile, importFiles, type ImportOptions } from '../import';
import { type ImportChoice, InputError } from '../import/input-error';
import type { ReportData, SweepData } from '../present/data';
import type { PageOptions } from '../present/page';
import { serveJobs } from '../workers/port';

/** The market's text and what the import had to say; or why it failed, with any options that would settle that. */
export type ImportAnswer = Imported | { error: string; choices: ImportChoice[] };

export type PageContent = { kind: 'report'; data: ReportData } | { kind: 'sweep'; data: SweepData };

/** Work that needs no market, and would hold up the language server. This file is the worker that does it. */
export type AuxiliaryJob =
  (PageContent & { options: PageOptions }) | { kind: 'import'; paths: string[]; options: ImportOptions };

async function readToImport(name: string): Promise<ImportFile> {
  const refuse = (reason: string): never => {
    throw new InputError(reason, undefined, undefined, name);
  };
  const unreadable = ({ code }: NodeJS.ErrnoException): never =>
    refuse(code === 'ENOENT' ? 'there is no such file' : `it cannot be read (${code})`);
  const status = await stat(name).catch(unreadable);
  if (!status.isFile()) refuse('it is not an ordinary file');
  if (status.size > LIMITS.bytes) refuse(`the limit for a file is ${grouped(LIMITS.bytes)} bytes`);
  return { name, bytes: await readFile(name).catch(unreadable) };
}

async function importPaths(paths: string[], options: ImportOptions): Promise<ImportAnswer> {
  try {
    return importFiles(await Promise.all(paths.map(readToImport)), options);
  } catch (error) {
    if (error instanceof InputError) return { error: error.message, choices: error.choices ?? [] };
    throw error;
  }
}

serveJobs(async (job: AuxiliaryJob) => {
  if (job.kind === 'import') return importPaths(job.paths, job.options);
  const { renderReport, renderSweep } = await import('../present/page');
  return job.kind === 'report' ? renderReport(job.data, job.options) : renderSweep(job.data, job.options);
});
