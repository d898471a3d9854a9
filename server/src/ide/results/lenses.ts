import type { CodeLens, Position } from 'vscode-languageserver';
import { hardestTitles } from '../../present/editor/explain-family';
import * as titles from '../../present/editor/titles';
import { COMMANDS } from '../commands';
import { headRows } from './head-lenses';
import { action, controls, controlsIfDue, figures, isUpdating, optional, required, statement } from './lens-kinds';
import type { BuyerStatement, ParameterStatement } from './overview';
import { fitRow, type Lens } from './row';
import { blockKey, gameKey, gameOf, hardestOf, homeOf, isFinished, isSweepKey, shown } from './store';
import { type ResultsView, sweepKey, sweptNames } from './store';
import { pricingOf, welfareOf } from './welfare';

function buyerRow(view: ResultsView, { buyers, facts, widest }: BuyerStatement): Lens[] {
  const [name] = buyers;
  const [resultKey, game] = [gameKey(name), gameOf(view, name)];
  // Where the buyers differ, the game is the first one's alone.
  const whose = widest === undefined ? '' : ` of ${name}`;
  const solve = action(view, `Solve the game${whose}`, COMMANDS.computeGame, name);
  const checked = facts ? titles.shortenings(titles.buyerTitle(facts, buyers.length)) : ['not checked'];
  const solved = game?.result ? titles.shortenings(titles.gameTitle(game.result, view.digits)) : [];
  const words = solved.map(title => title + (whose && ` for ${name}`));
  return [
    statement(view, checked, { about: 'buyer', name }),
    figures(view, resultKey, game?.fresh ?? false, words, { about: 'game', name }),
    ...controlsIfDue(view, resultKey, 'Game', required(solve), facts?.types === 1),
  ];
}

function pricesRow(view: ResultsView, name: string): Lens[] {
  const resultKey = blockKey(name);
  const { result, fresh } = pricingOf(view, name);
  const before = fresh ? view.earlier?.pricings.get(name) : undefined;
  const words = result ? titles.pricingTitles(result.welfare, result.pricing, view.digits, before) : [];
  const stated = figures(view, resultKey, fresh, words, { about: 'pricing', name });
  const welfare = welfareOf(view);
  const isComing = isUpdating(view, resultKey) || (welfare?.status === 'running' && !welfare.result);
  if (fresh || isComing || (result && (view.checking || view.overview.errors > 0 || !welfare?.fresh)))
    return [required(result ? stated : statement(view, ['Figures to follow…'], { about: 'plan' }))];
  const start = action(view, result ? 'Evaluate' : 'Evaluate these prices', COMMANDS.evaluatePrices);
  return [stated, ...controls(view, resultKey, 'Evaluation', required(start))];
}

/** The lowest ratio found, and the offer to write its values into the file unless they are there. */
function hardestLenses(view: ResultsView): Lens[] {
  const run = hardestOf(view);
  if (!run?.result) return [];
  const { at, set } = run.result;
  const inFile = view.overview.parameters.every(({ name, value }) => value === at[name]);
  const words = hardestTitles(run.result, isFinished(view, 'hardest'), view.digits);
  const accept = required(action(view, 'Accept', COMMANDS.setParameters, set));
  return [
    figures(view, 'hardest', run.fresh, words, { about: 'hardest' }),
    ...(run.fresh && !inFile && run.status !== 'running' ? [accept] : []),
  ];
}

/** The state of this parameter's sweeps with another while any needs to be seen, or else the offer of one. */
function pairLenses(view: ResultsView, parameter: ParameterStatement): Lens[] {
  const { parameters } = view.overview;
  if (parameters.length < 2) return [];
  const only = parameters.length === 2 ? parameters.find(other => other !== parameter)?.name : undefined;
  const title = `Sweep with${only === undefined ? '…' : ` ${only}`}`;
  const offer = optional(action(view, title, COMMANDS.sweep, parameter.name, only ?? null));
  const states = [...view.store.keys()].filter(isSweepKey).flatMap(resultKey => {
    const [first, second] = sweptNames(resultKey);
    return first === parameter.name && second !== undefined
      ? controls(view, resultKey, `Sweep with ${second}`, offer)
      : [];
  });
  return states.length > 0 ? [...new Set(states)] : [offer];
}

function parameterRow(view: ResultsView, parameter: ParameterStatement): Lens[] {
  const { name } = parameter;
  const search = action(view, 'Find hardest', COMMANDS.findHardest, null, name);
  const offer = shown(view, 'hardest')?.fresh ? optional(search) : search;
  const isHome = homeOf(view, 'hardest') === parameter;
  return [
    ...controls(view, sweepKey([name]), 'Sweep', action(view, 'Sweep', COMMANDS.sweep, name)),
    ...(isHome ? [...controls(view, 'hardest', 'Search', offer), ...hardestLenses(view)] : [search]),
    ...pairLenses(view, parameter),
  ];
}

function row(at: Position, lenses: Lens[]): CodeLens[] {
  return fitRow(lenses).map(command => ({ range: { start: at, end: at }, command }));
}

/** The headline takes the upper of the two lines. With no line to spare, both rows share one. */
function headLenses(view: ResultsView): CodeLens[] {
  const { head, spare } = view.overview;
  if (!head && view.store.size === 0) return [];
  const home = head?.start ?? { line: 0, character: 0 };
  const rows = headRows(view);
  if (!spare) return row(home, rows.flat());
  return [home, spare].sort((a, b) => a.line - b.line).flatMap((at, index) => row(at, rows[index]));
}

/** Every statement keeps a lens in every state, so that no row comes and goes as the user types. */
export function lenses(view: ResultsView): CodeLens[] {
  const { overview } = view;
  return [
    ...headLenses(view),
    ...overview.parameters.flatMap(parameter => row(parameter.keyword.start, parameterRow(view, parameter))),
    ...overview.buyers.flatMap(buyer => row(buyer.keyword.start, buyerRow(view, buyer))),
    ...overview.prices.flatMap(block => row(block.keyword.start, pricesRow(view, block.name))),
  ];
}
