import { grouped, LIMITS, LineIndex, parse } from '../../../grammar/src';
import type { Indexed, SyntaxFault, Term, Tree } from '../../../grammar/src';
import { checkBuyers } from './check';
import { indexText } from './check/wording';
import type { Span, Where } from '../market/expression';
import type { Assignments, MarketParameter } from '../market/family';
import { explainHabits } from './habits';
import { lower, type Lowered } from './lower';
import type { ColumnReader } from './lower/context';
import type { DeclaredSymbol } from './lower/symbols';
import type { Value } from './lower/value';
import type { BuyerFacts, Market, Settings } from '../market/market';
import { sizeOf } from '../market/outcomes';
import { bestOf } from '../numerics/search';
import type { Problem } from './problem';

export type { ColumnReader, DeclaredSymbol, Value };

export interface AnalyzeOptions {
  readColumn?: ColumnReader;
  /** Laid over the file's own for the checks, as flags are for a run. The market keeps the file's. */
  settings?: Settings;
  set?: Assignments;
}

/** Everything that is known of one text. */
export interface Analysis {
  text: string;
  lines: LineIndex;
  tree: Tree;
  /** In order of place. */
  problems: Problem[];
  /** Null if any problem is an error. */
  market: Market | null;
  /** By index; known even where there are errors. */
  items: string[];
  /** Every buyer whose statement could be lowered, with `at` on its name there. */
  buyers: (BuyerFacts & { name: string; at: Span })[];
  /** Both are in order of declaration. */
  symbols: DeclaredSymbol[];
  parameters: MarketParameter[];
  /** The paths that `empirical` names, as written, whether or not they could be read. */
  dataFiles: string[];
  /** What each call stands for, and which items each key with a computed index or a range covers. */
  values: ReadonlyMap<Term, Value>;
  selections: ReadonlyMap<Indexed, Iterable<number>>;
  /** The draw of every `where` variable. */
  bindings: Where['bindings'];
}

function problemOf({ code, message, at, fix }: SyntaxFault): Problem {
  const problem: Problem = { code, severity: 'error', message, at };
  if (fix) problem.fixes = () => [{ title: fix.title, edits: [{ at: fix.at, text: fix.text }] }];
  return problem;
}

function check(lowered: Lowered, text: string, lines: LineIndex): { facts: BuyerFacts[]; problems: Problem[] } {
  const { buyers, settings, allowComplementsAt, context } = lowered;
  if (!lowered.complete || buyers.length === 0) return { facts: [], problems: [] };
  const items = [...context.everyName];
  try {
    return checkBuyers({ items, buyers, settings, text, allowComplementsAt, locate: offset => lines.placeOf(offset) });
  } catch (error) {
    // The limit on nesting does not count variables that are drawn from one another, and thousands fill the stack.
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    const message = "this is nested too deeply to check: a 'where' has too long a chain of variables";
    const { at } = bestOf(buyers, ({ valuation }) => sizeOf(valuation));
    return { facts: [], problems: [{ code: 'limit', severity: 'error', message, at }] };
  }
}

function withIndex(problem: Problem): Problem {
  const { indexes } = problem.at;
  return indexes ? { ...problem, message: `for ${indexText(indexes)}: ${problem.message}` } : problem;
}

/** In order of place, and cut off where there are more errors than anyone would read. */
function arranged(problems: Problem[]): Problem[] {
  problems.sort((a, b) => a.at.start - b.at.start);
  let errors = 0;
  const cut = problems.findIndex(problem => problem.severity === 'error' && ++errors > LIMITS.errors);
  if (cut < 0) return problems;
  const message = `checking stopped here: the limit is ${grouped(LIMITS.errors)} errors`;
  return [...problems.slice(0, cut), { code: 'limit', severity: 'error', message, at: problems[cut].at }];
}

function analyzeAsWritten(text: string, options: AnalyzeOptions): Analysis {
  const tree = parse(text);
  const lines = new LineIndex(text);
  const lowered = lower(tree, text, options.readColumn, options.set);
  const { context, prices, settings } = lowered;
  const { facts, problems: found } = check({ ...lowered, settings: { ...settings, ...options.settings } }, text, lines);
  const problems = arranged([...tree.errors.map(problemOf), ...context.problems, ...found].map(withIndex));
  const checked = facts.map((fact, index) => ({ fact, ...lowered.buyers[index] }));
  const market = problems.some(problem => problem.severity === 'error')
    ? null
    : {
        items: context.items,
        buyers: checked.map(({ name, valuation, fact }) => ({ name, valuation, ...fact })),
        prices,
        settings,
      };
  return {
    text,
    lines,
    tree,
    problems,
    market,
    items: context.items,
    buyers: checked.map(({ name, at, fact }) => ({ name, at, ...fact })),
    symbols: context.symbols,
    parameters: lowered.parameters,
    dataFiles: [...context.dataFiles],
    values: context.values,
    selections: context.selections,
    bindings: context.bindings,
  };
}

/** Reads and checks a market. Whatever is wrong with the text is in `problems`: nothing is thrown for it. */
export function analyze(text: string, options: AnalyzeOptions = {}): Analysis {
  const analysis = analyzeAsWritten(text, options);
  const problemsIn = (corrected: string): Problem[] => analyzeAsWritten(corrected, options).problems;
  const explained = explainHabits(text, analysis.lines, analysis.problems, problemsIn);
  return explained ? { ...analysis, problems: arranged(explained) } : analysis;
}
