import type { Pricing, RevenueResult, WelfareResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import type { Figure } from '../../numerics/figure';
import type { ReportData } from '../data';
import { format, guaranteedValue } from '../figures';
import { leadingPricing, robustPricing } from '../pricings';
import { bestMechanism, betterPrices, revenueAnswer, welfareAnswer } from '../sentences';
import { placeText } from '../sweep';
import { type Content, type Html, html } from './html';
import { unbroken } from './parts';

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

function welfareCards(result: WelfareResult, digits: number): Content {
  const { optimum, theorem, ceiling } = result;
  const [pricing, robust] = [leadingPricing(result), robustPricing(result)];
  if (!pricing) return null;
  const share = format.share(pricing.welfare, optimum, digits);
  const promised =
    theorem && pricing.name === 'log-log' ? `theorem ${format.theoremShare(theorem.alpha, digits)}` : undefined;
  return [
    card(`Welfare, ${pricing.name}`, format.figure(pricing.welfare, digits), share && `${share} of the optimum`),
    pricing !== robust && guaranteeCard(pricing, optimum, digits, promised),
    robust && guaranteeCard(robust, optimum, digits, ceiling?.bound ? 'best found' : 'proved best'),
  ];
}

function revenueCard(result: RevenueResult, digits: number): Html {
  const { name, revenue } = bestMechanism(result);
  const share = format.share(revenue, result.optimum, digits);
  return card(`Revenue, ${name}`, format.figure(revenue, digits), share && `${share} of the best possible`);
}

/** The top of the page: the answer in a sentence, what else there is to gain, and the figures to remember. */
export function leadView({ items, buyers, welfare, revenue, set }: ReportData, title: string, digits: number): Html {
  const [answer = 'Nothing has been computed for this market.', ...more] = [
    ...(welfare ? [welfareAnswer(welfare, digits), ...betterPrices(welfare, digits)] : []),
    ...(revenue ? [revenueAnswer(revenue, digits)] : []),
  ];
  return html`<header>
    <h1>${title}</h1>
    <p class="aside">
      ${counted(items.length, 'item')} ·
      ${counted(buyers.length, 'buyer')}${set && ` · with ${placeText(set)}, set on the command line`}
    </p>
    <p class="answer">${unbroken(answer)}</p>
    ${more.length > 0 && html`<p>${unbroken(more.join(' '))}</p>`}
    <dl class="cards">${welfare && welfareCards(welfare, digits)}${revenue && revenueCard(revenue, digits)}</dl>
  </header>`;
}
