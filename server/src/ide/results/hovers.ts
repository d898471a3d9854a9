import type { Pricing, RevenueResult, WelfareResult } from '../../api/records';
import { explainWitness } from '../../present/editor/explain-witness';
import { comparePricings, welfareDetails } from '../../present/editor/explain-welfare';
import { caption, type Markup } from '../../present/editor/markup';
import { format } from '../../present/figures';
import { paragraphs } from '../../present/names';
import { asksFees } from '../../present/mechanisms';
import { bestMechanism } from '../../present/sentences';
import { about, explain, statementOf, type Topic } from './explain';
import type { HoverTarget } from './overview';
import { blockKey, gameKey, homeOf, nameIn, type ResultsView, revenueOf } from './store';
import { welfareOf } from './welfare';
import type { Range } from 'vscode-languageserver';

const SOLD = 'Chance of being sold';

/** A stale result may not know a name, and `constructor` is a name like any other. */
const knownTo = (record: object, names: string[]): string[] => names.filter(name => Object.hasOwn(record, name));

function itemFigures({ pricings }: WelfareResult, names: string[], digits: number, style: Markup): string | undefined {
  const items = knownTo(pricings[0].prices, names);
  if (items.length === 0) return undefined;
  const cells = ({ prices, pricesExact, sold }: Pricing, item: string): string[] => [
    format.price(prices[item], pricesExact, digits),
    format.chance(sold[item], digits),
  ];
  const [first] = pricings;
  return style.table(
    items.length === 1
      ? [['Prices', 'Price', SOLD], ...pricings.map(pricing => [pricing.name, ...cells(pricing, items[0])])]
      : [['Item', `Price (${first.name})`, SOLD], ...items.map(item => [item, ...cells(first, item)])],
  );
}

function revenuePrice(
  result: RevenueResult,
  [item, ...others]: string[],
  digits: number,
  style: Markup,
): string | undefined {
  const best = bestMechanism(result);
  const { name, prices } = best;
  if (others.length > 0 || !prices || !Object.hasOwn(prices, item)) return undefined;
  const fee = asksFees(result, best) ? ', after an entry fee' : '';
  return `For revenue, ${name} asks ${style.strong(format.number(prices[item], digits, 'down'))}${fee}.`;
}

function buyerFigures({ pricings }: WelfareResult, names: string[], digits: number, style: Markup): string | undefined {
  const buyers = knownTo(pricings[0].utilities, names);
  if (buyers.length === 0) return undefined;
  const [first] = pricings;
  const utility = ({ utilities }: Pricing, buyer: string): string => format.figure(utilities[buyer], digits);
  return paragraphs(
    style.table(
      buyers.length === 1
        ? [['Prices', 'Expected utility'], ...pricings.map(pricing => [pricing.name, utility(pricing, buyers[0])])]
        : [['Buyer', `Expected utility (${first.name})`], ...buyers.map(buyer => [buyer, utility(first, buyer)])],
    ),
    caption(style, 'pricings'),
  );
}

function witnessOf({ overview, digits }: ResultsView, buyer: string, style: Markup): string | undefined {
  const { facts, widest } = statementOf(overview, buyer) ?? {};
  const witness = facts && explainWitness(facts, digits, style);
  return witness && paragraphs(widest && `For ${style.text(widest)}:`, witness);
}

export function joinSections(sections: (string | undefined)[]): string | undefined {
  return sections.filter(Boolean).join('\n\n---\n\n') || undefined;
}

/** Markdown on what has been computed about the thing under the cursor. */
export function resultsHover(view: ResultsView, target: Omit<HoverTarget, 'range'>, style: Markup): string | undefined {
  const { kind, names, onKeyword } = target;
  const { digits } = view;
  const told = (...topics: Topic[]): (string | undefined)[] => topics.map(topic => explain(view, topic, style));
  const [name] = names;
  switch (kind) {
    case 'head':
      // The headline figures of welfare and of revenue come before the details of either.
      return joinSections([
        about(welfareOf(view), style, result => comparePricings(result, digits, style)),
        ...told({ about: 'revenue' }),
        about(welfareOf(view), style, result => welfareDetails(result, digits, style)),
        ...told({ about: 'marketGame' }),
        ...(['prices', 'revenue', 'marketGame'] as const).flatMap(resultKey => told({ about: 'run', resultKey })),
        ...(welfareOf(view)?.result ? [] : told({ about: 'plan' })),
      ]);
    case 'item':
      return joinSections([
        about(welfareOf(view), style, result => itemFigures(result, names, digits, style)),
        about(revenueOf(view), style, result => revenuePrice(result, names, digits, style)),
      ]);
    case 'buyer':
      return joinSections([
        ...(onKeyword ? told({ about: 'buyer', name }) : []),
        about(welfareOf(view), style, result => buyerFigures(result, names, digits, style)),
        ...told({ about: 'game', name }, { about: 'run', resultKey: gameKey(name) }),
        onKeyword ? undefined : witnessOf(view, name, style),
      ]);
    case 'prices':
      return joinSections(told({ about: 'pricing', name }, { about: 'run', resultKey: blockKey(name) }));
    case 'parameter': {
      const own = [...view.store.keys()].filter(resultKey => homeOf(view, resultKey)?.name === name);
      const runs = own.map((resultKey): Topic => ({ about: 'run', resultKey }));
      return joinSections([...(own.includes('hardest') ? told({ about: 'hardest' }) : []), ...new Set(told(...runs))]);
    }
  }
}

/** The keyword under the lens for a topic. */
export function placeOf(view: ResultsView, topic: Topic): Range | undefined {
  const { overview } = view;
  const home =
    topic.about === 'run' ? homeOf(view, topic.resultKey) : topic.about === 'hardest' && homeOf(view, 'hardest');
  if (home) return home.keyword;
  const named = topic.about === 'buyer' || topic.about === 'game' ? topic.name : undefined;
  const buyer = topic.about === 'run' ? nameIn(topic.resultKey, 'game') : named;
  if (buyer !== undefined) return statementOf(overview, buyer)?.keyword;
  const block = topic.about === 'run' ? nameIn(topic.resultKey, 'block') : topic.about === 'pricing' && topic.name;
  return overview.prices.find(({ name }) => name === block)?.keyword ?? overview.head;
}
