import type { Position, Range } from 'vscode-languageserver';

/** What the VS Code shell and the server say to each other beyond LSP. Other clients need none of it. */
export interface StartOptions {
  /** The client handles the messages below. */
  shell?: boolean;
  /** False keeps data files outside the workspace unread. */
  trusted?: boolean;
  /** The URI of the folder with the user's copies of the samples, which may read their own data even so. */
  samples?: string;
  /** The path of a folder in which to keep results from one start to the next. */
  storage?: string;
  settings?: unknown;
}

export const MESSAGES = {
  /** To the shell: a `ReportUpdate`. */
  report: 'pricelens/report',
  /** To the shell: a `Headline`. */
  headline: 'pricelens/headline',
  /** To the shell: a `Place` at which to open the hover. */
  showHover: 'pricelens/showHover',
  /** A request to the shell: a `Question`, answered by a choice's label or null. */
  choose: 'pricelens/choose',
  /** To the server: the `PageName` of a panel that was closed. */
  reportClosed: 'pricelens/reportClosed',
  /** To the server: the user has trusted the workspace. */
  trusted: 'pricelens/trusted',
  /** A request to the server: a `Name`, answered by the range that declares it or null. */
  locate: 'pricelens/locate',
  /** A request to the server: `PricesToTry`, answered by `TriedFigures`. */
  tryPrices: 'pricelens/tryPrices',
} as const;

/** The shell's own command, to which hovers link. Its argument is a page of the manual. */
export const OPEN_MANUAL = 'pricelens.openManual';

/** A document has at most one panel of each kind. */
export type PageKind = 'report' | 'sweep';

export interface PageName {
  uri: string;
  /** The report, if missing. */
  kind?: PageKind;
}

export interface ReportUpdate extends PageName {
  /** For a sweep, the parameters with which to run it again. */
  over?: string[];
  /** Open the panel, or bring it forward. */
  show?: boolean;
  html?: string;
  /** Shown for as long as there is no page. */
  placeholder?: string;
  stale?: boolean;
  /** A line for each part that is still being computed. */
  running?: string[];
  /** The page as a file of its own, to be saved where the user says. */
  file?: string;
  /** The document has been saved under this URI, and the panel goes with it. */
  movedTo?: string;
}

export interface PricesToTry {
  uri: string;
  /** By item index. */
  prices: number[];
}

/** For the status bar. */
export interface Headline {
  uri: string;
  /** Missing while the document has no figures. */
  text?: string;
}

export interface Place {
  uri: string;
  position: Position;
}

export interface Question {
  prompt: string;
  choices: { label: string; detail: string }[];
}

export interface Name {
  uri: string;
  kind: 'item' | 'buyer' | 'prices';
  name: string;
}

export type Located = Range | null;
