import type { Figure } from '../../compute/figure';
import type { Pricing, Theorem, WelfareResult } from '../../welfare/results';
import { formatGuaranteedShare, formatNumber, formatShare, formatTheoremShare } from '../figures';
import { type Cell, figureCell, guaranteeCell, numeric, type Table, textCell } from './table';

/** One link of the chain that runs from the theorem's promise up to the optimum. */
export interface Link {
  label: string;
  role: 'guarantee' | 'measured' | 'benchmark';
  figure: Figure;
  cell: Cell;
  share?: string;
  meaning: string;
}

function divided(figure: Figure, by: number): Figure {
  const value = figure.value / by;
  return figure.exact ? { ...figure, value } : { ...figure, value, low: figure.low / by, high: figure.high / by };
}

/** The pricing that a report leads with. */
export function leadingPricing({ pricings }: WelfareResult): Pricing | undefined {
  return pricings.find(pricing => pricing.name === 'log-log') ?? pricings[0];
}

export function chainOf(result: WelfareResult, pricing: Pricing, digits: number): Link[] {
  const { optimum, onlineOptimum, theorem } = result;
  const plain = (label: string, role: Link['role'], figure: Figure, meaning: string): Link =>
    ({ label, role, figure, meaning, cell: figureCell(figure, digits), share: formatShare(figure, optimum, digits) });
  const promised = (label: string, figure: Figure, meaning: string): Link => ({
    label, role: 'guarantee', figure, meaning,
    cell: guaranteeCell(figure, digits), share: formatGuaranteedShare(figure, optimum, digits),
  });
  // An estimate of what the exact prices would guarantee is no guarantee for the prices in hand.
  const claim = (label: string, figure: Figure, meaning: string): Link =>
    figure.exact && !figure.bound ? promised(label, figure, meaning) : plain(label, 'guarantee', figure, meaning);

  const fromTheorem = ({ alpha, certificate, guarantee }: Theorem): Link[] => [
    {
      ...claim('Theorem', divided(optimum, alpha), `The optimum over α = ${formatNumber(alpha, digits)}: true of every subadditive market of this size.`),
      share: formatTheoremShare(alpha, digits),
    },
    ...certificate.exact ? [] : [promised('After sampling', guarantee, 'The certificate, less what sampling the prices may have lost.')],
    claim('Certificate', certificate, 'What the proof gives the exact log-log prices on this market.'),
  ];

  const { floor, worstOrder, welfare } = pricing;
  const searched = worstOrder?.welfare.bound === 'upper';
  return [
    ...theorem && pricing.name === 'log-log' ? fromTheorem(theorem) : [],
    ...floor ? [promised('Floor', floor, 'What these prices earn in any order, however ties are broken.')] : [],
    ...worstOrder ? [plain('Worst order', 'measured', worstOrder.welfare, `Welfare in the worst order${searched ? ' that a search found' : ' of arrival'}.`)] : [],
    plain('Welfare', 'measured', welfare, 'Welfare when buyers arrive as declared.'),
    ...onlineOptimum ? [plain('Online optimum', 'benchmark', onlineOptimum, 'The best any seller can do who meets one buyer at a time.')] : [],
    { ...plain('Optimum', 'benchmark', optimum, 'The best allocation with every value known.'), share: undefined },
  ];
}

export function chainTable(chain: Link[]): Table {
  return {
    id: 'guarantees',
    title: 'Guarantees',
    columns: [{ title: 'Figure' }, ...numeric('Value', 'Share'), { title: 'Meaning' }],
    rows: chain.map(({ label, cell, share, meaning }) => [textCell(label), cell, textCell(share ?? ''), textCell(meaning)]),
  };
}
