import type { Pricing, Theorem, WelfareResult } from '../../api/records';
import type { Figure } from '../../numerics/figure';
import { format } from '../figures';
import { tellingCeiling } from '../sentences';
import { boundedCell, type Cell, figureCell, guaranteeCell, numeric, type Table, textCell } from './table';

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

const MEANINGS = {
  Theorem: 'The share promised to the exact log-log prices in any subadditive market of this size.',
  'After sampling': 'The certificate, less what sampling the prices may have lost.',
  Certificate: 'What the proof gives the exact log-log prices on this market.',
  Floor:
    'What the proof gives any prices: the least, over the sets that may sell, of their price and the utility left.',
  'Worst case': 'Welfare when an adversary picks who comes next, and breaks every tie.',
  'Worst order': 'Welfare in the worst order of arrival that was found.',
  Welfare: 'Welfare when buyers arrive as declared.',
  'Random order': 'Welfare when every order of arrival is equally likely.',
  Ceiling: 'The highest worst case of any item prices.',
  'Online optimum': 'The best any seller can do who meets one buyer at a time.',
  Optimum: 'The best allocation with every value known.',
};
type Label = keyof typeof MEANINGS;

export function chainOf(result: WelfareResult, pricing: Pricing, digits: number): Link[] {
  const { optimum, onlineOptimum, theorem } = result;
  const ceiling = tellingCeiling(result) ?? null;
  const plain = (label: Label, role: Link['role'], figure: Figure): Link => ({
    label,
    role,
    figure,
    meaning: MEANINGS[label],
    cell: figureCell(figure, digits),
    share: format.share(figure, optimum, digits),
  });
  const promised = (label: Label, figure: Figure): Link => ({
    ...plain(label, 'guarantee', figure),
    cell: (label === 'After sampling' ? guaranteeCell : boundedCell)(figure, digits),
    share: format.guaranteedShare(figure, optimum, digits),
  });
  // An estimate of what the exact prices would guarantee is no guarantee for the prices in hand.
  const claim = (label: Label, figure: Figure): Link =>
    figure.exact && !figure.bound ? promised(label, figure) : plain(label, 'guarantee', figure);
  const fromTheorem = ({ alpha, certificate, guarantee }: Theorem): Link[] => [
    { ...claim('Theorem', divided(optimum, alpha)), share: format.theoremShare(alpha, digits) },
    ...(certificate.exact ? [] : [promised('After sampling', guarantee)]),
    claim('Certificate', certificate),
  ];

  const { floor, worstCase, worstOrder, welfare, randomOrder } = pricing;
  return [
    ...(theorem && pricing.name === 'log-log' ? fromTheorem(theorem) : []),
    floor && promised('Floor', floor),
    worstCase && promised('Worst case', worstCase),
    worstOrder && plain('Worst order', 'measured', worstOrder.welfare),
    plain('Welfare', 'measured', welfare),
    randomOrder && plain('Random order', 'measured', randomOrder),
    ceiling && { ...claim('Ceiling', ceiling), role: 'benchmark' as const },
    onlineOptimum && plain('Online optimum', 'benchmark', onlineOptimum),
    { ...plain('Optimum', 'benchmark', optimum), share: undefined },
  ].filter(link => link !== null);
}

export function chainTable(chain: Link[]): Table {
  return {
    id: 'guarantees',
    title: 'Guarantees',
    columns: [{ title: 'Figure' }, ...numeric('Value', 'Share'), { title: 'Meaning' }],
    rows: chain.map(link => [textCell(link.label), link.cell, textCell(link.share ?? ''), textCell(link.meaning)]),
  };
}
