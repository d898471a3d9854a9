import type { CodeLens, Command, Position } from 'vscode-languageserver';
import { counted } from '../../numerics/counted';
import { hardestTitle } from '../../present/editor/explain-family';
import { PLAIN } from '../../present/editor/markup';
import * as titles from '../../present/editor/titles';
import { escapeIcons } from '../../present/escape';
import { robustPricing } from '../../present/pricings';
import { COMMANDS } from '../commands';
import { explain, type Topic } from './explain';
import type { BuyerStatement, ParameterStatement } from './overview';
import {
  gameOf,
  gameKey,
  hardestOf,
  homeOf,
  isFinished,
  isSweepKey,
  sweepKey,
  sweptNames,
  marketGameOf,
  type ResultKey,
  type ResultsView,
  revenueOf,
  type Shown,
  shown,
  welfareOf,
} from './store';

/** Left out of a row. */
type Nothing = undefined | false;

const LONGEST_REASON = 70;

/** What a run is at once it has figures to show. */
const STEP_NAMES = { prices: 'Prices', optimum: 'Optimum', search: 'Search' };

/** Lenses are sent after every edit, and with this many buyers their tooltips would be most of the traffic. */
const MOST_TOOLTIPS = 100;

function action(view: ResultsView, title: string, command: string, ...more: unknown[]): Command {
  return { title: escapeIcons(title), command, arguments: [view.uri, ...more] };
}

/** A lens that states something. Pointing at it, or clicking it, explains it. */
function statement(view: ResultsView, title: string, topic: Topic): Command {
  const brief = topic.about === 'buyer' && view.overview.buyers.length > MOST_TOOLTIPS;
  return { ...action(view, title, COMMANDS.explain, topic), tooltip: brief ? undefined : explain(view, topic, PLAIN) };
}

function figures(view: ResultsView, { fresh }: Shown<unknown>, title: string, topic: Topic): Command {
  return statement(view, fresh ? title : `${view.checking ? 'checking, may be stale' : 'stale'}: ${title}`, topic);
}

function hasFinalPrices(view: ResultsView): boolean {
  const result = welfareOf(view)?.result;
  return !!result && result.pending !== 'prices';
}

/** The offer to start a run, and how the last one ended if it ended badly; or its progress, and the way to stop it. */
function controls(view: ResultsView, resultKey: ResultKey, noun: string, start: Command): Command[] {
  const run = shown(view, resultKey);
  const topic: Topic = { about: 'run', resultKey };
  switch (run?.status) {
    case 'running': {
      const plan = resultKey === 'prices' && run.fresh && !hasFinalPrices(view) && view.overview.plan;
      const title = [
        `${noun} running${run.fresh || view.checking ? '' : ' for an earlier version'}`,
        titles.progressTitle(run.progress),
        plan && plan.summary,
      ];
      // Cancel stands first, so that it holds still while the progress changes in length.
      return [
        action(view, 'Cancel', COMMANDS.cancel, resultKey),
        statement(view, title.filter(Boolean).join(' · '), topic),
      ];
    }
    case 'cancelled':
      return [start, statement(view, `${noun} cancelled`, topic)];
    case 'failed': {
      const reason = run.message ?? '';
      const brief = reason.length > LONGEST_REASON ? `${reason.slice(0, LONGEST_REASON).trimEnd()}…` : reason;
      return [start, statement(view, `${noun} failed: ${brief}`, topic)];
    }
    default:
      return [start];
  }
}

function planLens(view: ResultsView): Command | Nothing {
  const { errors, plan } = view.overview;
  if (errors > 0) return statement(view, `${counted(errors, 'error')} to fix first`, { about: 'plan' });
  return plan && welfareOf(view)?.status !== 'running' && statement(view, `will be ${plan.summary}`, { about: 'plan' });
}

/** A game is on offer until it is solved for the market as it stands. */
function needsControls(game: Shown<unknown> | undefined, playable: boolean): boolean {
  return game?.status === 'running' || (playable && !(game?.status === 'done' && game.fresh));
}

function marketGameLenses(view: ResultsView): (Command | Nothing)[] {
  const game = marketGameOf(view);
  const solve = action(view, "Solve the market's game", COMMANDS.computeGame);
  // A run that was started from the palette must be able to say why it failed.
  const playable = view.overview.hasMarketGame || game?.status === 'failed';
  return [
    game?.result && figures(view, game, titles.marketGameTitle(game.result, view.digits), { about: 'marketGame' }),
    ...(needsControls(game, playable) ? controls(view, 'marketGame', "Market's game", solve) : []),
  ];
}

/**
 * The rows at the head of the file. A narrow editor cuts a row off, so what the user needs next stands early in one:
 * fresh figures, or else the way to get them, and always Cancel.
 */
function headRows(view: ResultsView): [first: (Command | Nothing)[], second: (Command | Nothing)[]] {
  const { digits } = view;
  const [welfare, revenue] = [welfareOf(view), revenueOf(view)];
  const logLog = titles.pricingNamed(welfare?.result, 'log-log');
  const robust = welfare?.result && robustPricing(welfare.result);
  const headline =
    welfare?.result &&
    logLog &&
    figures(view, welfare, titles.headlineTitle(welfare.result, logLog, digits), { about: 'welfare' });
  const leads = headline && welfare.fresh;

  const offers = [
    controls(
      view,
      'prices',
      logLog ? STEP_NAMES[welfare?.result?.pending ?? 'search'] : 'Prices',
      action(view, 'Compute prices', COMMANDS.computePrices),
    ),
    controls(view, 'revenue', 'Revenue', action(view, 'Compute revenue', COMMANDS.computeRevenue)),
  ];
  const underWay = offers.filter(([first]) => leads && first.command === COMMANDS.cancel);
  const actions = offers
    .filter(offer => !underWay.includes(offer))
    .flat()
    .concat(action(view, 'Open report', COMMANDS.openReport));
  const running = (['prices', 'revenue'] as const).find(resultKey => shown(view, resultKey)?.status === 'running');

  const second = [
    ...underWay.flat(),
    welfare?.result &&
      robust &&
      figures(view, welfare, titles.robustTitle(welfare.result, robust, digits), { about: 'pricing', name: 'robust' }),
    revenue?.result && figures(view, revenue, titles.revenueTitle(revenue.result, digits), { about: 'revenue' }),
  ];
  // The mere offer of the market's game opens no row, which would close again at every error in the text.
  const game = marketGameLenses(view);
  const gameFirst = !headline && !marketGameOf(view);
  return [
    leads
      ? [headline, hasFinalPrices(view) && action(view, 'Insert prices', COMMANDS.insertPrices), ...actions]
      : [...offers[0], headline, ...actions.slice(offers[0].length), planLens(view), ...(gameFirst ? game : [])],
    // A run holds the second row open, so that the text does not jump when its result arrives.
    [
      ...(running && view.overview.spare && !second.some(Boolean)
        ? [statement(view, 'Figures to follow…', { about: 'run', resultKey: running })]
        : second),
      ...(gameFirst ? [] : game),
    ],
  ];
}

function buyerRow(view: ResultsView, { buyers, facts, widest }: BuyerStatement): (Command | Nothing)[] {
  const [name] = buyers;
  const game = gameOf(view, name);
  // Where the buyers differ, the game is the first one's alone.
  const whose = widest === undefined ? '' : ` of ${name}`;
  const solve = action(view, `Solve the game${whose}`, COMMANDS.computeGame, name);
  return [
    statement(view, facts ? titles.buyerTitle(facts, buyers.length) : 'not checked', { about: 'buyer', name }),
    game?.result &&
      figures(view, game, titles.gameTitle(game.result, view.digits) + (whose && ` for ${name}`), {
        about: 'game',
        name,
      }),
    ...(needsControls(game, facts?.types === 1) ? controls(view, gameKey(name), 'Game', solve) : []),
  ];
}

function pricesLens(view: ResultsView, name: string): Command {
  const run = welfareOf(view);
  const pricing = titles.pricingNamed(run?.result, name);
  if (run?.result && pricing)
    return figures(view, run, titles.pricingTitle(run.result, pricing, view.digits), { about: 'pricing', name });

  if (run?.status === 'running') return statement(view, 'Figures to follow…', { about: 'run', resultKey: 'prices' });
  return action(view, 'Evaluate these prices', COMMANDS.computePrices);
}

/** The lowest ratio found, and the offer to write its values into the file unless they are there. */
function hardestLenses(view: ResultsView): (Command | Nothing)[] {
  const run = hardestOf(view);
  if (!run?.result) return [];
  const { at, set } = run.result;
  const inFile = view.overview.parameters.every(({ name, value }) => value === at[name]);
  const title = hardestTitle(run.result, isFinished(view, 'hardest'), view.digits);
  return [
    run.fresh && !inFile && run.status !== 'running' && action(view, 'Accept', COMMANDS.setParameters, set),
    figures(view, run, title, { about: 'hardest' }),
  ];
}

/** The offer to sweep this parameter with another, or the state of such sweeps while any needs to be seen. */
function pairLenses(view: ResultsView, parameter: ParameterStatement): Command[] {
  const { parameters } = view.overview;
  if (parameters.length < 2) return [];
  const only = parameters.length === 2 ? parameters.find(other => other !== parameter)?.name : undefined;
  const offer = action(
    view,
    `Sweep with${only === undefined ? '…' : ` ${only}`}`,
    COMMANDS.sweep,
    parameter.name,
    only ?? null,
  );
  const states = [...view.store.keys()].filter(isSweepKey).flatMap(resultKey => {
    const [first, second] = sweptNames(resultKey);
    return first === parameter.name && second !== undefined
      ? controls(view, resultKey, `Sweep with ${second}`, offer)
      : [];
  });
  return states.length > 0 ? [...new Set(states)] : [offer];
}

function parameterRow(view: ResultsView, parameter: ParameterStatement): (Command | Nothing)[] {
  const { name } = parameter;
  const search = action(view, 'Find hardest', COMMANDS.findHardest, null, name);
  const isHome = homeOf(view, 'hardest') === parameter;
  const groups = [
    controls(view, sweepKey([name]), 'Sweep', action(view, 'Sweep', COMMANDS.sweep, name)),
    isHome ? [...controls(view, 'hardest', 'Search', search), ...hardestLenses(view)] : [search],
    pairLenses(view, parameter),
  ];
  // A narrow editor cuts the row off, and Cancel must stay within reach.
  const underWay = groups.filter(([first]) => first && first.command === COMMANDS.cancel);
  return [...underWay, ...groups.filter(group => !underWay.includes(group))].flat();
}

/** Every statement keeps a lens in every state, so that no row comes and goes as the user types. */
export function lenses(view: ResultsView): CodeLens[] {
  const { overview, store } = view;
  const row = (at: Position, commands: (Command | Nothing)[]): CodeLens[] =>
    commands.flatMap(command => (command ? [{ range: { start: at, end: at }, command }] : []));
  const head = overview.head?.start ?? (store.size > 0 ? { line: 0, character: 0 } : undefined);
  return [
    ...(head ? headRows(view).flatMap((commands, index) => row((index > 0 && overview.spare) || head, commands)) : []),
    ...overview.parameters.flatMap(parameter => row(parameter.keyword.start, parameterRow(view, parameter))),
    ...overview.buyers.flatMap(buyer => row(buyer.keyword.start, buyerRow(view, buyer))),
    ...overview.prices.flatMap(block => row(block.keyword.start, [pricesLens(view, block.name)])),
  ];
}
