import type { Pricing, RevenueResult, WelfareResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import type { Figure } from '../../numerics/figure';
import type { ReportData } from '../data';
import { format, guaranteedValue } from '../figures';
import { leadingPricing, robustPricing } from '../pricings';
import { bestMechanism, betterPrices, revenueAnswer, welfareAnswer } from '../sentences';
import { placeText } from '../sweep';
import { type Content, type Html, html } from './html';
import { glossaryView, type PageContext, unbroken } from './parts';
import { mechanismTerm, pricingTerms, type Term, TERMS } from './terms';

function card(title: string, figure: string, ...remarks: (string | undefined)[]): Html {
  return html`<div>
    <dt>${title}</dt>
    <dd class="figure">${figure}</dd>
    ${remarks.map(remark => remark && html`<dd>${remark}</dd>`)}
  </div>`;
}

function guaranteeCard({ name, guarantee }: Pricing, optimum: Figure, digits: number, beside?: string): Content {
  if (!guarantee) return null;
  const title = `Guaranteed, ${name}`;
  if (!guarantee.exact && guaranteedValue(guarantee) === 0) return card(title, 'none', 'more samples may give one');
  const share = format.guaranteedShare(guarantee, optimum, digits);
  return card(title, format.guarantee(guarantee, digits), share && `${share} of the optimum`, beside);
}

function welfareCards(result: WelfareResult, digits: number): Content[] {
  const { optimum, theorem, ceiling } = result;
  const [pricing, robust] = [leadingPricing(result), robustPricing(result)];
  if (!pricing) return [];
  const share = format.share(pricing.welfare, optimum, digits);
  const promised =
    theorem && pricing.name === 'log-log' ? `theorem ${format.theoremShare(theorem.alpha, digits)}` : undefined;
  return [
    card(
      `Welfare, ${pricing.name}`,
      format.figure(pricing.welfare, digits),
      share && `${share} of the optimum`,
      result.pending === 'prices' ? 'first estimate' : undefined,
    ),
    pricing !== robust && guaranteeCard(pricing, optimum, digits, promised),
    robust && guaranteeCard(robust, optimum, digits, ceiling?.bound ? 'best found' : 'proved best'),
  ].filter(Boolean);
}

function revenueCard(result: RevenueResult, digits: number): Html {
  const { name, revenue } = bestMechanism(result);
  const share = format.share(revenue, result.optimum, digits);
  return card(`Revenue, ${name}`, format.figure(revenue, digits), share && `${share} of the best possible`);
}

/** Holds a card's place while its figure is computed, so that the others do not move when it comes. */
const awaitedCard = (title: string): Html => card(title, '…', 'still to come');

function cardsView({ welfare, revenue }: ReportData, isRunning: boolean, digits: number): Content {
  const known = welfare ? welfareCards(welfare, digits) : [];
  const awaited = isRunning && (!welfare || welfare.pending) ? ['Welfare', 'Guaranteed', 'Guaranteed, robust'] : [];
  const cards = [
    ...known,
    ...awaited.slice(known.length).map(awaitedCard),
    ...(revenue ? [revenueCard(revenue, digits)] : isRunning ? [awaitedCard('Revenue')] : []),
  ];
  return cards.length > 0 && html`<dl class="cards">${cards}</dl>`;
}

function welfareSentences(result: WelfareResult, digits: number): string[] {
  const answer = welfareAnswer(result, digits);
  if (result.pending !== 'prices') return [answer, ...betterPrices(result, digits)];
  return [
    `First estimate: ${answer[0].toLowerCase()}${answer.slice(1)}`,
    'These are rough prices from a few samples. The final ones will differ.',
  ];
}

/** The names on the cards. */
function termsOf({ welfare, revenue }: ReportData): Term[] {
  const named = new Set(
    welfare && [leadingPricing(welfare), robustPricing(welfare)].filter(pricing => pricing !== undefined),
  );
  return [
    ...(welfare ? [TERMS.welfare, TERMS.optimum, ...pricingTerms(welfare, [...named])] : []),
    ...(revenue ? [mechanismTerm(bestMechanism(revenue))] : []),
  ];
}

/** The top of the page: the answer in a sentence, the figures to remember, and what else there is to gain. */
export function leadView(data: ReportData, title: string, { digits, linked }: PageContext): Html {
  const { items, buyers, welfare, revenue, set, notes, running = [] } = data;
  const [isRunning, isEmpty] = [running.length > 0, !welfare && !revenue];
  const [answer = isRunning ? 'Computing…' : 'Nothing has been computed for this market.', ...more] = [
    ...(welfare ? welfareSentences(welfare, digits) : []),
    ...(revenue ? [revenueAnswer(revenue, digits)] : []),
  ];
  const isUnfinished = !isRunning && (isEmpty || welfare?.pending !== undefined);
  return html`<header>
    <div class="title">
      <h1>${title}</h1>
      ${linked && !isEmpty && html`<button data-action="savePage">Save page</button>`}
    </div>
    <p class="aside">
      ${counted(items.length, 'item')} ·
      ${counted(buyers.length, 'buyer')}${set && ` · with ${placeText(set)}, set on the command line`}
    </p>
    <p class="answer">${unbroken(answer)}</p>
    ${cardsView(data, isRunning, digits)} ${more.length > 0 && html`<p>${unbroken(more.join(' '))}</p>`}
    ${notes.map(note => html`<p class="missing">${note}</p>`)}
    ${linked && isUnfinished && html`<p class="controls"><button data-action="recompute">Compute again</button></p>`}
    ${!isEmpty && glossaryView(termsOf(data))}
  </header>`;
}
