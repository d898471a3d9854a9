import type { Diagnostic } from 'vscode-languageserver';
import type { DataAccess } from '../../api/data-access';
import type { Overview } from '../../ide/results/overview';
import type { EditorSettings } from '../settings';
import type { QUESTIONS } from './questions';

/** One revision of a document. A new revision is a new object. */
export interface Revision {
  uri: string;
  version: number;
  text: string;
  access: DataAccess;
  /** They bear on the plan of a run. */
  settings: EditorSettings;
}

/** Each data file's path, with its stamp from just before it was read. */
export type Stamps = Map<string, string>;

export interface Checked {
  diagnostics: Diagnostic[];
  overview: Overview;
  stamps: Stamps;
  milliseconds: number;
}

export type QuestionName = keyof typeof QUESTIONS;
export type Params<Name extends QuestionName> = Parameters<(typeof QUESTIONS)[Name]>[1];
export type Answer<Name extends QuestionName> = ReturnType<(typeof QUESTIONS)[Name]>;

/** `source` comes along only when the thread does not hold that revision yet. */
export type AnalysisRequest =
  { uri: string; source?: Revision; question: QuestionName; params: unknown } | { forget: string };

export type Response = { answer: unknown } | { error: string };
