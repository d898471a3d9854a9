import type { PricesResult, Theorem, WelfareResult } from '../../api/records';
import type { Figure } from '../../numerics/figure';
import { format, guaranteedValue, inBrackets } from '../figures';
import { paragraphs } from '../names';
import { sortedPricings } from '../pricings';
import { betterPrices, estimateKey, holdsEstimate, tellingCeiling, welfareAnswer } from '../sentences';
import {
  ladderTable,
  logLogTable,
  ordersTable,
  otherOrdersTable,
  pricesTable,
  pricingsTable,
  witnessTable,
} from '../tables/welfare';
import { figureCell, guaranteeCell, type Table } from '../tables/table';
import { answerText, factsText, headed, notesText, tableText, titledTable, wrap } from './layout';
import type { Fact, TextStyle } from './layout';

function theoremFacts({ alpha, q, certificate, guarantee }: Theorem, digits: number, optimum?: Figure): Fact[] {
  const share = optimum && certificate.exact ? format.guaranteedShare(certificate, optimum, digits) : undefined;
  const scope = certificate.exact ? '' : ', for the exact prices';
  const facts: Fact[] = [
    [
      'Certificate',
      `${format.certificate(certificate, digits)}${inBrackets(share)}, at q = ${format.capacity(q, digits)}${scope}`,
    ],
    ['Theorem', `${format.theoremShare(alpha, digits)} of the optimum (α = ${format.number(alpha, digits)})${scope}`],
  ];
  const afterSampling =
    guaranteedValue(guarantee) > 0
      ? `${format.atLeast(guarantee, optimum, digits)}: the certificate, less what sampling the prices may have lost`
      : 'no guarantee is left of the certificate: the prices need more samples';
  return certificate.exact ? facts : [['After sampling', afterSampling], ...facts];
}

export function pricesText(result: PricesResult, style: TextStyle): string {
  const { theorem, notes, confidence } = result;
  const { digits } = style;
  return paragraphs(
    titledTable(logLogTable(result, digits), style),
    theorem &&
      headed('Guaranteed welfare, in any order of arrival', factsText(theoremFacts(theorem, digits), style), style),
    theorem && titledTable(ladderTable(theorem, digits), style),
    notesText(holdsEstimate(result) ? [estimateKey(confidence), ...notes] : notes, style),
  );
}

export function welfareText(result: WelfareResult, style: TextStyle): string {
  const { optimum, onlineOptimum, theorem, notes, confidence, buyers, pricings } = result;
  const { digits } = style;
  const { featured, others } = sortedPricings(result);
  const unlessEmpty = (table: Table): string | false => table.rows.length > 0 && titledTable(table, style);
  const benchmarks: Fact[] = [['Optimum', format.figure(optimum, digits)]];
  if (onlineOptimum) benchmarks.push(['Online optimum', format.withShare(onlineOptimum, optimum, digits)]);
  const ceiling = tellingCeiling(result);
  // A proved ceiling is the robust prices' guarantee, and is rounded as that is.
  if (ceiling)
    benchmarks.push([
      'Ceiling',
      (ceiling.bound ? figureCell(ceiling, digits, optimum) : guaranteeCell(ceiling, digits, optimum)).text,
    ]);
  if (theorem && pricings.some(({ name }) => name === 'log-log'))
    benchmarks.push(...theoremFacts(theorem, digits, optimum));
  return paragraphs(
    [
      answerText(welfareAnswer(result, digits), style),
      ...betterPrices(result, digits).map(line => wrap(line, style)),
    ].join('\n'),
    pricings.length > 0 && tableText(pricingsTable(result, digits, featured), style),
    factsText(benchmarks, style),
    pricings.length > 0 && titledTable(pricesTable(result, digits), style),
    unlessEmpty(otherOrdersTable(result, digits, featured)),
    buyers.length > 1 && unlessEmpty(ordersTable(result, featured)),
    unlessEmpty(witnessTable(result, digits, featured)),
    unlessEmpty({
      ...pricingsTable(result, digits, others),
      title: 'Other pricings (name one with --pricing for more)',
    }),
    notesText(holdsEstimate(result) ? [estimateKey(confidence), ...notes] : notes, style),
  );
}
