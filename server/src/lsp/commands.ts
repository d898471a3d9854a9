import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import { COMMANDS } from '../ide/commands';
import { actionsFor } from '../ide/results/actions';
import type { Topic } from '../ide/results/explain';
import { freshResult, gameKey, type ResultKey } from '../ide/results/store';
import { welfareOf } from '../ide/results/welfare';
import type { ImportOptions } from '../import';
import { messageOf } from '../workers/thread';
import type { ImportAnswer } from './auxiliary-jobs';
import type { OpenDocument } from './document';
import { setParameters } from './edits';
import type { Explain } from './figures';
import { insertPrices } from './insert';
import type { Live } from './live';
import type { Pages } from './pages';
import { openReport } from './reports';
import type { Runs } from './runs';
import { findHardest, sweep } from './sweeps';
import { arePrices } from './try-prices';
import { pathOf, type Workspace } from './workspace';

/** A run that took no longer than this is repeated without being asked for. */
const REPEAT_MS = 5000;

const refuse = (message: string): ResponseError => new ResponseError(ErrorCodes.InvalidParams, message);

function wasQuick({ store }: OpenDocument, resultKey: ResultKey): boolean {
  return (store.get(resultKey)?.milliseconds ?? Infinity) <= REPEAT_MS;
}

function recomputeOnSave(runs: Runs, workspace: Workspace): void {
  workspace.on('saved', document =>
    workspace.editor.background(
      (async () => {
        await document.checked();
        if (!workspace.settings.recomputeOnSave || !document.overview.plan) return;
        const resultKeys = new Set((['prices', 'revenue'] as const).filter(resultKey => wasQuick(document, resultKey)));
        if (document.overview.plan.small) resultKeys.add('prices');
        await runs.start(document, () => runs.lacking(document, [...resultKeys]));
      })(),
    ),
  );
}

async function importFiles(runs: Runs, uris: unknown, options: unknown): Promise<ImportAnswer> {
  const paths = Array.isArray(uris) ? uris.map(uri => pathOf(String(uri))) : [];
  if (paths.length === 0 || !paths.every(path => path !== undefined))
    throw refuse('Give a list of file: URIs to import.');
  return runs.auxiliary
    .run<ImportAnswer>({ kind: 'import', paths, options: (options ?? {}) as ImportOptions })
    .catch(error => ({ error: messageOf(error), choices: [] }));
}

function namesToSweep(details: unknown[]): (string | null)[] {
  if (details.length <= 2 && details.every(name => name === null || typeof name === 'string')) return details;
  throw refuse('After the URI, give the names of one or two parameters.');
}

/** A decimal or a fraction. Nothing else is written into a file. */
const CONSTANT = /^-?\d+(?:\/\d+|(?:\.\d+)?(?:e[-+]?\d+)?)$/;

function valuesToSet(detail: unknown): Record<string, string> {
  const given = typeof detail === 'object' ? Object.entries(detail ?? {}) : [];
  const values = given.map(([name, value]) => [name, String(value)]);
  if (values.length > 0 && values.every(([, text]) => CONSTANT.test(text))) return Object.fromEntries(values);
  throw refuse('The second argument must give values by name, as in { "n": 5, "p": "1/3" }.');
}

/** A command that starts a run returns at once; the lenses then follow the run. */
export function serveCommands(workspace: Workspace, runs: Runs, live: Live, pages: Pages, explain: Explain): void {
  const { editor } = workspace;
  recomputeOnSave(runs, workspace);

  const repeatIfQuick = async (document: OpenDocument): Promise<void> => {
    await document.checked();
    if (wasQuick(document, 'prices') && !live.follows(document, 'prices'))
      await runs.start(document, () => ['prices'], true);
  };

  /** Leaves out those that are being evaluated already. */
  const changedBlocks = (document: OpenDocument): ResultKey[] =>
    runs.changedBlocks(document).filter(resultKey => !workspace.view(document).updating.has(resultKey));

  const showActions = async (document: OpenDocument): Promise<unknown> => {
    await document.checked();
    await document.updated();
    const actions = actionsFor(workspace.view(document));
    const choices = actions.map(({ label, detail }) => ({ label, detail }));
    const chosen = await editor.choose({ prompt: 'What next?', choices });
    const command = actions.find(({ label }) => label === chosen)?.command;
    return command && perform(command, document, []);
  };

  const perform = async (command: string, document: OpenDocument, details: unknown[]): Promise<unknown> => {
    const [detail, more] = details;
    const word = typeof detail === 'string' ? detail : undefined;
    switch (command) {
      case COMMANDS.computePrices:
        return runs.start(document, () => ['prices', ...changedBlocks(document)]);
      case COMMANDS.evaluatePrices:
        return runs.start(document, () =>
          freshResult(welfareOf(workspace.view(document))) ? changedBlocks(document) : ['prices'],
        );
      case COMMANDS.showActions:
        return showActions(document);
      case COMMANDS.computeRevenue:
        return runs.start(document, () => ['revenue']);
      case COMMANDS.computeGame:
        if (word === undefined && (detail ?? null) !== null)
          throw refuse("The second argument must be a buyer's name.");
        return runs.start(document, () => [word === undefined ? 'marketGame' : gameKey(word)]);
      case COMMANDS.cancel:
        if (word === undefined) live.cancel(document);
        return runs.cancel(document, word);
      case COMMANDS.openReport:
        return openReport(workspace, runs, live, pages, document);
      case COMMANDS.saveReport:
        if (word === 'report' || word === 'sweep') return pages.saveNow(document, word);
        return openReport(workspace, runs, live, pages, document, true);
      case COMMANDS.explain:
        return explain(document, (detail ?? { about: 'welfare' }) as Topic);
      case COMMANDS.insertPrices:
        return (
          (await insertPrices(workspace, document, arePrices(detail) ? detail : word)) &&
          runs.start(document, () => changedBlocks(document), true)
        );
      case COMMANDS.sweep:
        return sweep(editor, runs, pages, document, namesToSweep(details));
      case COMMANDS.findHardest:
        return findHardest(editor, runs, document, word, typeof more === 'string' ? more : undefined);
      case COMMANDS.setParameters:
        return (await setParameters(editor, document, valuesToSet(detail))) && repeatIfQuick(document);
      default:
        throw refuse(`There is no command ${command}.`);
    }
  };

  editor.connection.onExecuteCommand(async ({ command, arguments: [target, ...details] = [] }) => {
    if (command === COMMANDS.importFiles) return importFiles(runs, target, details[0]);
    const document = workspace.documents.get(target);
    if (!document) throw refuse('The first argument must be the URI of an open .auction document.');
    await perform(command, document, details);
    return null;
  });
}
