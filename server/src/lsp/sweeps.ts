import { isDeepStrictEqual } from 'node:util';
import { RATIOS, type RatioName, type SweepResult } from '../api/records';
import type { Overview } from '../ide/results/overview';
import { type Computation, keyFor, type ResultKey, sweepKey } from '../ide/results/store';
import { SWEPT_PRICING } from '../present/data';
import { RATIO_CHOICES } from '../present/editor/explain-family';
import { escapeIcons, escapeTerminal } from '../present/escape';
import type { OpenDocument } from './document';
import type { Editor } from './editor';
import type { Draft, Pages } from './pages';
import type { Runs } from './runs';

const REDRAW_MS = 200;

export function currentValues({ parameters }: Overview): Record<string, number> {
  return Object.fromEntries(parameters.flatMap(({ name, value }) => (value === undefined ? [] : [[name, value]])));
}

/** The file's parameters. If it has none, the user is told how to write one. */
async function parametersOf(editor: Editor, document: OpenDocument): Promise<string[]> {
  await document.checked();
  const names = [...new Set(document.overview.parameters.map(({ name }) => name))];
  if (names.length === 0) editor.warn('This file has no parameter. Give a let a range, as in: let n = 5 in { 2..12 }');
  return names;
}

/** Asks only where there is a choice. */
async function chooseAmong(editor: Editor, prompt: string, sweeps: string[][]): Promise<string[] | undefined> {
  if (sweeps.length <= 1) return sweeps.at(0);
  const choices = sweeps.map(over => ({
    label: escapeIcons(over.join(' and ')),
    detail: over.length === 1 ? 'Curves of the shares and the prices' : 'A heat map of each share',
  }));
  const label = await editor.choose({ prompt, choices });
  return sweeps[choices.findIndex(choice => choice.label === label)];
}

/** Past this many parameters, pairs are offered only by the lenses. */
const MOST_PAIRED = 6;

function chooseSweep(editor: Editor, names: string[], first?: string): Promise<string[] | undefined> {
  const pairs = (name: string, among: string[]): string[][] =>
    among.filter(other => other !== name).map(other => [name, other]);
  if (first !== undefined) return chooseAmong(editor, 'Sweep which two parameters?', pairs(first, names));
  const paired = names.length > MOST_PAIRED ? [] : names.flatMap((name, at) => pairs(name, names.slice(at)));
  return chooseAmong(editor, 'Sweep which parameter?', [...names.map(name => [name]), ...paired]);
}

function draftOf({ store, overview }: OpenDocument, resultKey: ResultKey, over: string[]): Draft | string {
  const run = store.get(resultKey) as Computation<SweepResult> | undefined;
  if (!run) return 'This version of the file has not been swept.';
  const { key, status, result, message } = run;
  // Any older page stays until the axes are known, so that the panel does not go blank.
  if (status === 'running' && !result) return 'Computing…';
  const current = currentValues(overview);
  const isStale = (now: Overview): boolean => keyFor(resultKey, now) !== key;
  // A stale page marks no point, since none of them is the market in the file.
  const marked = (now: Overview): unknown => !isStale(now) && over.map(name => currentValues(now)[name]);
  return {
    content: { kind: 'sweep', data: { over, status, result, message, current: isStale(overview) ? {} : current } },
    isStale,
    isOutdated: now => !isDeepStrictEqual(marked(now), marked(overview)),
  };
}

/** Starts a sweep, unless there is a whole and fresh one, and shows it. A null stands for a name still to be chosen. */
export async function sweep(
  editor: Editor,
  runs: Runs,
  pages: Pages,
  document: OpenDocument,
  wanted: (string | null)[],
): Promise<void> {
  const names = await parametersOf(editor, document);
  const given = wanted.filter(name => name !== null);
  const unknown = given.find(name => !names.includes(name));
  if (names.length === 0) return;
  if (unknown !== undefined) return editor.warn(`The file has no parameter ${escapeTerminal(unknown)}.`);
  const over = given.length > 0 && given.length === wanted.length ? given : await chooseSweep(editor, names, given[0]);
  if (!over) return;

  const resultKey = sweepKey(over);
  const started = await runs.startFamily<SweepResult>(document, resultKey, {
    title: 'Sweeping',
    perform: (engine, family, options, watcher) =>
      engine.sweep(family, { ...options, over, pricing: SWEPT_PRICING }, watcher),
    isWhole: ({ points }) => points.every(({ failure }) => failure === undefined),
  });
  if (!started) return;
  pages.open(document, {
    kind: 'sweep',
    over,
    pauseMs: REDRAW_MS,
    follows: other => other === resultKey,
    running: ({ store }) => (store.get(resultKey)?.status === 'running' ? ['Sweeping'] : []),
    draft: async current => draftOf(current, resultKey, over),
  });
}

const isRatio = (word: unknown): word is RatioName => RATIOS.some(ratio => ratio === word);

/** Searches all the parameters. The run and its result are shown over the parameter `from`, or else the first. */
export async function findHardest(
  editor: Editor,
  runs: Runs,
  document: OpenDocument,
  wanted?: string,
  from?: string,
): Promise<void> {
  if ((await parametersOf(editor, document)).length === 0) return;
  const choices = RATIOS.map(ratio => ({ label: ratio, detail: RATIO_CHOICES[ratio] }));
  const ratio = wanted ?? (await editor.choose({ prompt: 'Search for the lowest of which ratio?', choices }));
  if (ratio === undefined) return;
  if (!isRatio(ratio))
    return editor.warn(`There is no ratio ${escapeTerminal(ratio)}. Choose from ${RATIOS.join(', ')}.`);
  await runs.startFamily(document, 'hardest', {
    title: 'Finding the hardest values',
    request: { ratio, from },
    isWhole: () => false,
    perform: (engine, family, options, watcher) => engine.hardest(family, { ...options, ratio }, watcher),
  });
}
