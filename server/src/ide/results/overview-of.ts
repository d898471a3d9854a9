import type { Position, Range } from 'vscode-languageserver';
import type { Name, Statement as Parsed } from '../../../../grammar/src';
import type { Analysis, DeclaredSymbol } from '../../language/analyze';
import type { Span } from '../../market/expression';
import type { Market } from '../../market/market';
import { meaningKey } from '../../market/meaning';
import { type Overrides, resolveOptions } from '../../market/options';
import { planRun } from '../../market/plan';
import { getOrCompute } from '../../numerics/memo';
import { hasMarketGame, isSmall } from '../../present/data';
import { planText } from '../../present/plan';
import { offsetOf, rangeAt } from '../positions';
import { symbolAt } from '../symbols';
import { commonFacts } from './common-facts';
import { parameterStatements } from './family-keys';
import type { HoverTarget, Overview, Statement } from './overview';

const keywordOf = (statement: Parsed): string | undefined =>
  statement.kind === 'broken' ? statement.keyword : statement.kind;
const keywordSpan = ({ start }: Span, keyword: string): Span => ({ start, end: start + keyword.length });
export const isItem = ({ kind }: DeclaredSymbol): boolean => kind === 'item' || kind === 'group';

function nameOf(statement: Parsed): Name | undefined {
  if (statement.kind === 'buyer') return statement.declared.name;
  if (statement.kind === 'prices' || statement.kind === 'let') return statement.name;
  return statement.kind === 'broken' ? statement.declares.at(0) : undefined;
}

function planOf(market: Market, overrides: Overrides): Overview['plan'] {
  try {
    const plan = planRun(market, overrides);
    const { exact, provisional } = plan;
    const summary = planText(market, plan, resolveOptions(market, overrides));
    const cost = plan.steps * (plan.byItem ? 1 : exact ? plan.profiles : plan.samples);
    return { exact, provisional, summary, small: isSmall(market, plan), cost };
  } catch {
    // The run itself will fail in the same way, and say why.
    return undefined;
  }
}

/** The line under the first `items` statement, or else the one over it, unless it has lenses already. */
function spareLine(analysis: Analysis, head: Span, taken: Statement[]): Position | undefined {
  const { start, end } = rangeAt(analysis, head);
  const last = rangeAt(analysis, { start: 0, end: analysis.text.length }).end.line;
  const line = [end.line + 1, start.line - 1].find(
    candidate => candidate >= 0 && candidate <= last && !taken.some(({ keyword }) => keyword.start.line === candidate),
  );
  return line === undefined ? undefined : { line, character: 0 };
}

/** The text without its faulty `prices` blocks, if those hold every error. */
export function withoutFaultyPrices({ text, tree, problems }: Analysis): string | undefined {
  const errors = problems.filter(({ severity }) => severity === 'error');
  const homes = errors.map(({ at }) => tree.statements.findLast(({ start }) => start <= at.start));
  if (homes.length === 0 || !homes.every(home => home && keywordOf(home) === 'prices')) return undefined;
  let [rest, from] = ['', 0];
  for (const { start, end } of new Set(homes as Parsed[])) [rest, from] = [rest + text.slice(from, start), end];
  return rest + text.slice(from);
}

/** `sound` is the market that results are held against: while a `prices` block is being typed, the one without it. */
export function overviewOf(
  analysis: Analysis,
  overrides: (market: Market) => Overrides,
  sound = analysis.market,
): Overview {
  const { tree, symbols, market, problems } = analysis;
  const range = (span: Span): Range => rangeAt(analysis, span);
  const checked = new Map<number, Analysis['buyers']>();
  for (const buyer of analysis.buyers) getOrCompute(checked, buyer.at.start, () => []).push(buyer);
  const declared = new Map(symbols.map(symbol => [symbol.at.start, symbol]));
  const statements = (keyword: string, among = tree.statements): (Statement & { name: string; start: number })[] =>
    among
      .filter(statement => keywordOf(statement) === keyword)
      .map(statement => {
        const name = nameOf(statement);
        const word = keywordSpan(statement, keyword);
        const at = name ?? word;
        return { keyword: range(word), range: range(at), name: name?.text ?? '', start: at.start };
      });

  const head = tree.statements.find(statement => keywordOf(statement) === 'items');
  const blocks = new Map(sound?.prices.map(({ name, prices }) => [name, prices]));
  const prices = statements('prices').map(statement => ({ ...statement, prices: blocks.get(statement.name) }));
  const buyers = statements('buyer').map(({ name, start, ...statement }) => {
    const { members = [], value } = declared.get(start) ?? {};
    const own = checked.get(start);
    const facts = own && value?.indexes ? commonFacts(own) : { facts: own?.[0] };
    return { ...statement, buyers: members.length > 0 ? members : [name], ...facts };
  });
  const known = new Map(analysis.parameters.map(parameter => [parameter.at.start, parameter]));
  const parameters = statements('let', parameterStatements(analysis)).map(({ start, ...statement }) => ({
    ...statement,
    value: known.get(start)?.value,
  }));
  return {
    head: head && range(keywordSpan(head, 'items')),
    spare: head && spareLine(analysis, head, [...buyers, ...prices, ...parameters]),
    items: symbols.filter(isItem).map(({ extent, members }) => ({ range: range(extent), items: members })),
    buyers,
    prices,
    parameters,
    errors: problems.filter(({ severity }) => severity === 'error').length,
    keys: sound ? { market: meaningKey(sound), buyers: meaningKey({ ...sound, prices: [] }) } : undefined,
    plan: market ? planOf(market, overrides(market)) : undefined,
    hasMarketGame: market ? hasMarketGame(market) : undefined,
  };
}

export function subjectAt(analysis: Analysis, position: Position): HoverTarget | undefined {
  const offset = offsetOf(analysis, position);
  const statement = analysis.tree.statements.findLast(({ start }) => start <= offset);
  const keyword = statement && keywordOf(statement);
  const onKeyword = statement !== undefined && keyword !== undefined && offset < statement.start + keyword.length;
  const word = onKeyword ? rangeAt(analysis, keywordSpan(statement, keyword)) : undefined;
  if (word && keyword === 'items') return { kind: 'head', names: [], range: word };
  if (word && statement?.kind === 'let' && statement.domain)
    return { kind: 'parameter', names: [statement.name.text], range: word };

  const name = onKeyword ? nameOf(statement) : undefined;
  const symbol = symbolAt(analysis, name?.start ?? offset);
  if (!symbol || symbol.kind === 'let' || symbol.kind === 'variable' || symbol.kind === 'index') return undefined;
  const { kind, names, at } = symbol;
  return { kind: kind === 'group' ? 'item' : kind, names, range: word ?? rangeAt(analysis, at), onKeyword };
}
