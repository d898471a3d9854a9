import type { Pricing, RevenueResult, WelfareResult } from '../../api/records';
import { explainWitness } from '../../present/editor/explain-witness';
import { MARKDOWN } from '../../present/editor/markup';
import { format } from '../../present/figures';
import { paragraphs } from '../../present/names';
import { asksFees } from '../../present/mechanisms';
import { bestMechanism } from '../../present/sentences';
import { about, explain, statementOf, type Topic } from './explain';
import type { HoverTarget } from './overview';
import { gameKey, homeOf, type ResultsView, revenueOf, welfareOf } from './store';
import type { Range } from 'vscode-languageserver';

const { strong, table } = MARKDOWN;
const SOLD = 'chance of being sold';

/** A stale result may not know a name, and `constructor` is a name like any other. */
const knownTo = (record: object, names: string[]): string[] => names.filter(name => Object.hasOwn(record, name));

function itemFigures({ pricings }: WelfareResult, names: string[], digits: number): string | undefined {
  const items = knownTo(pricings[0].prices, names);
  if (items.length === 0) return undefined;
  const cells = ({ prices, pricesExact, sold }: Pricing, item: string): string[] => [
    format.price(prices[item], pricesExact, digits),
    format.chance(sold[item], digits),
  ];
  const [first] = pricings;
  return table(
    items.length === 1
      ? [['prices', 'price', SOLD], ...pricings.map(pricing => [pricing.name, ...cells(pricing, items[0])])]
      : [['item', `${first.name} price`, SOLD], ...items.map(item => [item, ...cells(first, item)])],
  );
}

function revenuePrice(result: RevenueResult, [item, ...others]: string[], digits: number): string | undefined {
  const best = bestMechanism(result);
  const { name, prices } = best;
  if (others.length > 0 || !prices || !Object.hasOwn(prices, item)) return undefined;
  const fee = asksFees(result, best) ? ', after an entry fee' : '';
  return `For revenue, ${name} asks ${strong(format.number(prices[item], digits, 'down'))}${fee}.`;
}

function buyerFigures({ pricings }: WelfareResult, names: string[], digits: number): string | undefined {
  const buyers = knownTo(pricings[0].utilities, names);
  if (buyers.length === 0) return undefined;
  const [first] = pricings;
  const utility = ({ utilities }: Pricing, buyer: string): string => format.figure(utilities[buyer], digits);
  return paragraphs(
    `${strong('Expected utility')}: the value of what it buys less what it pays, in the declared order.`,
    table(
      buyers.length === 1
        ? [['prices', 'utility'], ...pricings.map(pricing => [pricing.name, utility(pricing, buyers[0])])]
        : [['buyer', `at ${first.name} prices`], ...buyers.map(buyer => [buyer, utility(first, buyer)])],
    ),
  );
}

function witnessOf({ overview, digits }: ResultsView, buyer: string): string | undefined {
  const { facts, widest } = statementOf(overview, buyer) ?? {};
  const witness = facts && explainWitness(facts, digits, MARKDOWN);
  return witness && paragraphs(widest && `For ${MARKDOWN.text(widest)}:`, witness);
}

export function joinSections(sections: (string | undefined)[]): string | undefined {
  return sections.filter(Boolean).join('\n\n---\n\n') || undefined;
}

/** Markdown on what has been computed about the thing under the cursor. */
export function resultsHover(view: ResultsView, target: Omit<HoverTarget, 'range'>): string | undefined {
  const { kind, names, onKeyword } = target;
  const { digits } = view;
  const told = (...topics: Topic[]): (string | undefined)[] => topics.map(topic => explain(view, topic, MARKDOWN));
  const [name] = names;
  switch (kind) {
    case 'head':
      return joinSections(
        told(
          { about: 'run', resultKey: 'prices' },
          { about: welfareOf(view)?.result ? 'welfare' : 'plan' },
          { about: 'run', resultKey: 'revenue' },
          { about: 'revenue' },
          { about: 'run', resultKey: 'marketGame' },
          { about: 'marketGame' },
        ),
      );
    case 'item':
      return joinSections([
        about(welfareOf(view), MARKDOWN, result => itemFigures(result, names, digits)),
        about(revenueOf(view), MARKDOWN, result => revenuePrice(result, names, digits)),
      ]);
    case 'buyer':
      return joinSections([
        ...(onKeyword ? told({ about: 'buyer', name }) : [witnessOf(view, name)]),
        about(welfareOf(view), MARKDOWN, result => buyerFigures(result, names, digits)),
        ...told({ about: 'run', resultKey: gameKey(name) }, { about: 'game', name }),
      ]);
    case 'prices':
      return explain(view, { about: 'pricing', name }, MARKDOWN);
    case 'parameter': {
      const own = [...view.store.keys()].filter(resultKey => homeOf(view, resultKey)?.name === name);
      const runs = own.map((resultKey): Topic => ({ about: 'run', resultKey }));
      return joinSections([...new Set(told(...runs)), ...(own.includes('hardest') ? told({ about: 'hardest' }) : [])]);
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
  const buyer = topic.about === 'run' ? /^game:(.*)$/s.exec(topic.resultKey)?.[1] : named;
  if (buyer !== undefined) return statementOf(overview, buyer)?.keyword;
  const block = topic.about === 'pricing' ? overview.prices.find(({ name }) => name === topic.name) : undefined;
  return block?.keyword ?? overview.head;
}
