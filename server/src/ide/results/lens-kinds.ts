// The kinds of lens that rows are made of.

import { PLAIN } from '../../present/editor/markup';
import { progressTitle, shortenings } from '../../present/editor/titles';
import { COMMANDS } from '../commands';
import { explain, type Topic } from './explain';
import type { Lens } from './row';
import { nameIn, type ResultKey, type ResultsView, shown } from './store';

/** Lenses are sent after every edit, and with this many buyers their tooltips would be most of the traffic. */
const MOST_TOOLTIPS = 100;

/** How much of the reason for a failure a lens may quote. */
const REASON_LENGTHS = [50, 40, 30, 20];

export function action({ uri }: ResultsView, title: string, command: string, ...more: unknown[]): Lens {
  return { titles: [title], need: 'wanted', command, arguments: [uri, ...more] };
}

export const required = (lens: Lens): Lens => ({ ...lens, need: 'required' });
export const optional = (lens: Lens): Lens => ({ ...lens, need: 'optional' });

/** A lens that states something. Pointing at it, or clicking it, explains it. */
export function statement(view: ResultsView, titles: string[], topic: Topic): Lens {
  const brief = topic.about === 'buyer' && view.overview.buyers.length > MOST_TOOLTIPS;
  const tooltip = brief ? undefined : (): string | undefined => explain(view, topic, PLAIN);
  return { titles, need: 'wanted', command: COMMANDS.explain, arguments: [view.uri, topic], tooltip };
}

/** Whether an edit has brought the result out of date, or may have, and no click is needed to mend that. */
export function isUpdating({ updating }: ResultsView, resultKey: ResultKey): boolean {
  return updating.has(resultKey) || (nameIn(resultKey, 'block') !== undefined && updating.has('prices'));
}

export function figures(view: ResultsView, resultKey: ResultKey, fresh: boolean, titles: string[], topic: Topic): Lens {
  if (fresh) return required(statement(view, titles, topic));
  const state = view.checking ? 'checking' : isUpdating(view, resultKey) ? 'updating' : 'stale';
  return statement(
    view,
    titles.map(title => `${state}: ${title}`),
    topic,
  );
}

/** The offer to start a run, and how the last one ended if it ended badly; or the way to stop it, and its progress. */
export function controls(view: ResultsView, resultKey: ResultKey, noun: string, start: Lens, plan?: string): Lens[] {
  const run = shown(view, resultKey);
  const state = (...titles: string[]): Lens => statement(view, titles, { about: 'run', resultKey });
  switch (run?.status) {
    case 'running': {
      const version = run.fresh || view.checking ? '' : ' for an earlier version';
      const title = [`${noun} running${version}`, progressTitle(run.progress), plan].filter(Boolean).join(' · ');
      // Cancel stands first, so that it holds still while the progress changes in length.
      return [
        required(action(view, 'Cancel', COMMANDS.cancel, resultKey)),
        state(...shortenings(title), `${noun} running`),
      ];
    }
    case 'cancelled':
      return [start, state(`${noun} cancelled`)];
    case 'failed': {
      const { message = '' } = run;
      const quoted = REASON_LENGTHS.map(most => (message.length > most ? `${message.slice(0, most)}…` : message));
      return [start, required(state(...quoted.map(reason => `${noun} failed: ${reason}`), `${noun} failed`))];
    }
    default:
      return [start];
  }
}

/** The same for a result that is on offer only until it is there, and only while it can be computed. */
export function controlsIfDue(
  view: ResultsView,
  resultKey: ResultKey,
  noun: string,
  start: Lens,
  offered = true,
): Lens[] {
  const run = shown(view, resultKey);
  const isSettled = run?.status === 'done' && (run.fresh || view.checking || view.overview.errors > 0);
  const isDue = offered && !isSettled && !isUpdating(view, resultKey);
  return run?.status === 'running' || isDue ? controls(view, resultKey, noun, start) : [];
}
