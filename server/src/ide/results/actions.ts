import { COMMANDS } from '../commands';
import { freshResult, type ResultsView } from './store';
import { welfareOf } from './welfare';

export interface Action {
  label: string;
  detail: string;
  command: string;
}

/** All that can be done with the file as a whole. Its lenses have room for only a few of these. */
export function actionsFor(view: ResultsView): Action[] {
  const { overview, store } = view;
  const welfare = freshResult(welfareOf(view));
  const isRunning = [...store.values()].some(({ status }) => status === 'running');
  const isFamily = overview.parameters.length > 0;
  const offers: [offered: boolean | undefined, command: keyof typeof COMMANDS, label: string, detail: string][] = [
    [isRunning, 'cancel', 'Cancel', 'Stop every run of this file'],
    [welfare && welfare.pending !== 'prices', 'insertPrices', 'Insert prices', 'Add computed prices to the file'],
    [true, 'openReport', 'Open report', 'Charts and tables, and prices to drag'],
    [true, 'saveReport', 'Save report', 'The same, as one HTML file'],
    [true, 'computePrices', 'Compute prices', 'Every pricing, with its welfare and guarantee'],
    [true, 'computeRevenue', 'Compute revenue', 'The simple mechanism that earns most'],
    [overview.hasMarketGame, 'computeGame', "Solve the market's game", 'The zero-sum game behind the proof'],
    [isFamily, 'sweep', 'Sweep', 'Draw the figures against a parameter'],
    [isFamily, 'findHardest', 'Find hardest', 'Search the parameters for the lowest ratio'],
  ];
  return offers.flatMap(([offered, name, label, detail]) =>
    offered ? { label, detail, command: COMMANDS[name] } : [],
  );
}
