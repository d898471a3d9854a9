import { type HardestResult, type RatioName, type SweepPoint, type SweepResult } from '../../api/records';
import { counted } from '../../numerics/counted';
import { getOrCompute } from '../../numerics/memo';
import { paragraphs } from '../names';
import { estimateKey, holdsEstimate } from '../sentences';
import { placeText, ratioText, sweptPricings } from '../sweep';
import { sweepTable } from '../tables/sweep';
import { answerText, factsText, headed, notesText, tableText, type TextStyle, wrap } from './layout';

/** More columns of prices would not fit beside the shares. */
const MOST_ITEMS = 2;
const MOST_KINDS = 8;

/** Remarks that differ only in their numbers are given once, at the first point that has them. */
function remarksAt(points: SweepPoint[], remarksOf: (point: SweepPoint) => string[]): string[] {
  const kinds = new Map<string, { first: string; at: Set<SweepPoint> }>();
  for (const point of points) {
    for (const first of remarksOf(point))
      getOrCompute(kinds, first.replace(/-?\d[\d.,]*(e[+-]?\d+)?/g, '#'), () => ({ first, at: new Set() })).at.add(
        point,
      );
  }
  const lines = [...kinds.values()].slice(0, MOST_KINDS).map(({ first, at: [point, ...others] }) => {
    const alike = others.length > 0 ? `, and likewise at ${counted(others.length, 'more point')}` : '';
    return `At ${placeText(point.set)}${alike}: ${first}`;
  });
  const rest = kinds.size - lines.length;
  return rest > 0 ? [...lines, `And ${rest} more, which --json lists.`] : lines;
}

function diagnosticsAt({ diagnostics = [] }: SweepPoint, wanted: 'error' | 'warning'): string[] {
  return diagnostics
    .filter(({ severity }) => severity === wanted)
    .map(({ file, line, column, message, code }) => `${file}:${line}:${column}: ${message} [${code}]`);
}

/** Why points have no results. */
export function sweepFaults({ points }: SweepResult): string[] {
  return remarksAt(points, point => [...diagnosticsAt(point, 'error').slice(0, 1), ...[point.failure ?? []].flat()]);
}

export function sweepWarnings({ points }: SweepResult): string[] {
  return remarksAt(points, point => diagnosticsAt(point, 'warning'));
}

/** The sweep's own notes, and then those of its points, which say where an estimate may be too low. */
export function sweepNotes({ points, notes }: SweepResult): string[] {
  return [
    ...notes,
    ...remarksAt(points, ({ welfare, revenue }) => [welfare, revenue].flatMap(each => each?.notes ?? [])),
  ];
}

export function sweepText(result: SweepResult, style: TextStyle): string {
  const { points } = result;
  const table = sweepTable(result, style.digits, { mostItems: MOST_ITEMS, withFaults: false });
  const pricings = sweptPricings(result);
  const faults = sweepFaults(result).map(fault => wrap(fault, style, '  - '));
  const record = points.flatMap(({ welfare, revenue }) => welfare ?? revenue ?? [])[0];
  const key = holdsEstimate(table.rows) ? [estimateKey(record.confidence)] : [];
  const hasPrices = table.columns.slice(result.parameters.length).some(({ title }) => title.startsWith('Price of '));
  const prices = pricings.length > 0 && !hasPrices ? ['--csv and --json also give the prices.'] : [];
  const title = pricings.length === 1 ? `${table.title}, with the ${pricings[0]} prices` : table.title;
  return paragraphs(
    headed(title, tableText(table, style), style),
    faults.length > 0 && headed('Passed over', faults.join('\n'), style),
    notesText([...key, ...sweepNotes(result), ...prices], style),
  );
}

const PARTS: Record<RatioName, string> = {
  online: 'the online optimum',
  ceiling: 'the ceiling',
  'worst-case': 'the worst case',
  welfare: 'the welfare',
  floor: 'the floor',
  revenue: "the best mechanism's revenue",
};

/** An argument as a POSIX shell must be given it. */
function quoted(text: string): string {
  return /^[\p{L}\p{N}_=./+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function hardestText(result: HardestResult, style: TextStyle): string {
  const { of, pricing, ratio, set, notes, confidence } = result;
  const part = pricing === null ? PARTS[of] : `${PARTS[of]} of the ${pricing} prices`;
  const flags = Object.entries(set).map(([name, value]) => `--set ${quoted(`${name}=${value}`)}`);
  return paragraphs(
    answerText(`The lowest ratio found is ${ratioText(ratio, style.digits)}, at ${placeText(set)}.`, style),
    factsText(
      [
        ['Ratio', `${part} over ${of === 'revenue' ? 'Rev' : 'the optimum'}`],
        ['To see it', flags.join(' ')],
      ],
      { ...style, width: Infinity },
    ),
    notesText(ratio.exact ? notes : [estimateKey(confidence), ...notes], style),
  );
}
