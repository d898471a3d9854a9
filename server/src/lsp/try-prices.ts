import { reconciledFigures } from '../api/records';
import { freshResult } from '../ide/results/store';
import { welfareOf } from '../ide/results/welfare';
import type { TriedFigures } from '../present/page/messages';
import { mainFigures } from '../present/pricings';
import { messageOf } from '../workers/thread';
import type { Live } from './live';
import { MESSAGES, type PricesToTry } from './protocol';
import { overridesForMarket } from './settings';
import type { Workspace } from './workspace';

export function arePrices(value: unknown): value is number[] {
  return Array.isArray(value) && value.every(price => Number.isFinite(price) && price >= 0);
}

/** Answers the report's sliders with the figures that a `prices` block would get. Nothing is stored. */
export function serveTrials(workspace: Workspace, live: Live): void {
  const figuresOf = async ({ uri, prices }: PricesToTry, signal: AbortSignal): Promise<TriedFigures> => {
    const document = workspace.documents.get(uri);
    if (!document) return { error: 'The file was closed.' };
    await document.updated('prices');
    const { source, answer: market } = await document.askCurrent('market', undefined);
    const welfare = freshResult(welfareOf(workspace.view(document)));
    if (!market || !welfare) return { error: 'The market has changed. Compute its prices again.' };
    if (!arePrices(prices) || prices.length !== market.items.length)
      return { error: 'Each item needs a price of 0 or more.' };
    const options = { ...overridesForMarket(market, workspace.settings), name: 'tried', prices };
    const { pricing } = await live.engineFor(document).evaluate(market, options, { signal });
    // The page cannot tell which version of the market an answer is for.
    if (!document.isAt(source)) return figuresOf({ uri, prices }, signal);
    const { optimum, pricings } = reconciledFigures({ ...welfare, pricings: [pricing] });
    return mainFigures(pricings[0], optimum, workspace.settings.digits);
  };

  workspace.editor.connection.onRequest(MESSAGES.tryPrices, (request: PricesToTry, token) => {
    const stopper = new AbortController();
    token.onCancellationRequested(() => stopper.abort());
    return figuresOf(request, stopper.signal).catch((error): TriedFigures => ({ error: messageOf(error) }));
  });
}
