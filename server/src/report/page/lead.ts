import type { RevenueResult } from '../../revenue/results';
import type { WelfareResult } from '../../welfare/results';
import type { ReportData } from '../data';
import { formatCount, formatFigure, formatGuarantee, formatGuaranteedShare, formatShare, guaranteeOf } from '../figures';
import { bestMechanism, betterPrices, revenueAnswer, welfareAnswer } from '../sentences';
import { leadingPricing } from '../tables/guarantees';
import { type Content, type Html, html } from './html';
import { unbroken } from './parts';

function card(title: string, figure: string, share: string | undefined, whole: string): Html {
  return html`<div><dt>${title}</dt><dd class="figure">${figure}</dd>${share && html`<dd>${share} of ${whole}</dd>`}</div>`;
}

function welfareCards(result: WelfareResult, digits: number): Content {
  const { optimum, theorem } = result;
  const pricing = leadingPricing(result);
  if (!pricing) return null;
  const guarantee = guaranteeOf(pricing, theorem);
  const { name, welfare } = pricing;
  return [
    card(`Welfare, ${name}`, formatFigure(welfare, digits), formatShare(welfare, optimum, digits), 'the optimum'),
    guarantee && card(
      'Guaranteed in any order', formatGuarantee(guarantee, digits), formatGuaranteedShare(guarantee, optimum, digits), 'the optimum',
    ),
  ];
}

function revenueCard(result: RevenueResult, digits: number): Html {
  const { name, revenue } = bestMechanism(result);
  return card(`Revenue, ${name}`, formatFigure(revenue, digits), formatShare(revenue, result.optimum, digits), 'the best possible');
}

/** The top of the page: the answer in a sentence, what else there is to gain, and the figures to remember. */
export function leadView({ items, buyers, welfare, revenue }: ReportData, title: string, digits: number): Html {
  const [answer = 'Nothing has been computed for this market.', ...more] = [
    ...(welfare ? [welfareAnswer(welfare, digits), ...betterPrices(welfare, digits)] : []),
    ...(revenue ? [revenueAnswer(revenue, digits)] : []),
  ];
  return html`<header>
    <h1>${title}</h1>
    <p class="aside">${formatCount(items.length, 'item')} · ${formatCount(buyers.length, 'buyer')}</p>
    <p class="answer">${unbroken(answer)}</p>
    ${more.length > 0 && html`<p>${unbroken(more.join(' '))}</p>`}
    <dl class="cards">${welfare && welfareCards(welfare, digits)}${revenue && revenueCard(revenue, digits)}</dl>
  </header>`;
}
