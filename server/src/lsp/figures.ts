import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { CodeLens, Hover, Position, Range } from 'vscode-languageserver';
import { explain, type Topic } from '../ide/results/explain';
import { headlineLens } from '../ide/results/head-lenses';
import { priceHints } from '../ide/results/hints';
import { joinSections, placeOf, resultsHover } from '../ide/results/hovers';
import { lenses } from '../ide/results/lenses';
import { fitTitles } from '../ide/results/row';
import type { ResultKey } from '../ide/results/store';
import { markdown as markdownWith, type Markup, PLAIN } from '../present/editor/markup';
import { bundlePath } from '../workers/bundles';
import { hoverFor } from './capability-fallbacks';
import { type OpenDocument, withTimeout } from './document';
import { type Headline, MESSAGES, type Name, OPEN_MANUAL, type Place } from './protocol';
import type { Runs } from './runs';
import type { Workspace } from './workspace';

export type Explain = (document: OpenDocument, topic: Topic) => void;

/** In characters. The status bar has other things to show. */
const STATUS_WIDTH = 48;

/** VS Code draws a hover's table with no space between its columns. Other editors get a link to the manual's file. */
function markupFor(isShell: boolean): Markup {
  return isShell
    ? markdownWith('&emsp;', page => `command:${OPEN_MANUAL}?${encodeURIComponent(JSON.stringify([page]))}`)
    : markdownWith('', page => `<${new URL(`../docs/${page}`, pathToFileURL(bundlePath('worker'))).href}>`);
}

/** Lenses, hints and hovers. Nothing is computed here. Returns what a click on a figure does. */
export function serveFigures(workspace: Workspace, runs: Runs): Explain {
  const { editor, documents } = workspace;
  const { connection } = editor;
  const markdown = (text: string, range?: Range): Hover => ({ contents: hoverFor(editor.capabilities, text), range });
  const style = markupFor(editor.isShell);
  let clicked: { document: OpenDocument; position: Position; topic: Topic } | undefined;

  const settled = async (uri: string, only?: ResultKey): Promise<OpenDocument | undefined> => {
    const document = documents.get(uri);
    if (!document) return undefined;
    const checked = document.checked();
    // Figures on show must not go on looking fresh through a slow check. An editor that cannot be called back must wait.
    if (!editor.capabilities.workspace?.codeLens?.refreshSupport) await checked;
    else await (document.store.size > 0 ? withTimeout(checked) : document.glance(checked));
    // Old figures stay in place for a moment, so that a quick update does not flash `stale`.
    await document.updated(only);
    return document;
  };

  // Not every editor asks again after an edit, and none does after a change to a data file.
  workspace.on('checked', () => editor.refresh());

  // VS Code takes half a second to redraw a lens, and the head of the file may be scrolled away.
  const sendHeadline = async ({ uri }: OpenDocument): Promise<void> => {
    const document = await settled(uri, 'prices');
    const lens = document && headlineLens(workspace.view(document));
    const text = lens && fitTitles([lens], STATUS_WIDTH).get(lens);
    editor.notify(MESSAGES.headline, { uri, text } satisfies Headline);
  };
  const announce = (document: OpenDocument): void => {
    if (editor.isShell && document.store.has('prices')) editor.background(sendHeadline(document));
  };
  workspace.on('checked', announce).on('closed', announce);
  workspace.on('configured', () => documents.forEach(announce));
  runs.on('change', (document, resultKey) => resultKey === 'prices' && announce(document));

  connection.onCodeLens(async ({ textDocument: { uri } }): Promise<CodeLens[]> => {
    const document = await settled(uri);
    editor.lensesAsked();
    if (!document) return [];
    return lenses(workspace.view(document)).map(({ range, command }) => {
      const start = { ...range.start, line: document.lineNow(range.start.line) };
      return { range: { start, end: start }, command };
    });
  });

  connection.languages.inlayHint.on(async ({ textDocument: { uri }, range }) => {
    const document = await settled(uri, 'prices');
    return document ? priceHints(workspace.view(document), range, style) : [];
  });

  connection.onHover(async ({ textDocument: { uri }, position }, token): Promise<Hover | null> => {
    const document = documents.get(uri);
    const click = clicked;
    clicked = undefined;
    if (!document) return null;
    if (click?.document === document && isDeepStrictEqual(click.position, position))
      return markdown(explain(workspace.view(document), click.topic, style) ?? '');

    const answer = await document.glance(document.ask('hover', { position }, token));
    if (!answer) return null;
    const { own, subject } = answer;
    const text = joinSections([subject && resultsHover(workspace.view(document), subject, style), own?.contents.value]);
    return text === undefined ? null : markdown(text, own?.range ?? subject?.range);
  });

  connection.onRequest(MESSAGES.locate, async ({ uri, kind, name }: Name) => {
    const document = documents.get(uri);
    await document?.checked();
    if (!document) return null;
    const { items, buyers, prices } = document.overview;
    if (kind === 'item') return items.find(entry => entry.items.includes(name))?.range ?? null;
    const found =
      kind === 'buyer' ? buyers.find(each => each.buyers.includes(name)) : prices.find(each => each.name === name);
    return found?.range ?? null;
  });

  return (document, topic) => {
    const position = placeOf(workspace.view(document), topic)?.start;
    const text = explain(workspace.view(document), topic, PLAIN);
    if (text === undefined) return;
    if (!editor.isShell || !position) return editor.say(text);
    clicked = { document, position, topic };
    editor.notify(MESSAGES.showHover, { uri: document.uri, position } satisfies Place);
  };
}
