import { spanOf, type Statement, type Tree } from '../../../../grammar/src';
import type { Span } from '../expression';
import type { NamedPrices, Settings } from '../market';
import { Context, Stop, type ColumnReader } from './context';
import { declareItems } from './items';
import { lowerPrices } from './prices';
import { lowerSettings, settingsOf, type Stated } from './settings';
import { Buyers, lowerBroken, lowerLet, type LoweredBuyer } from './statements';
import type { DeclaredSymbol } from './symbols';
import { lowerIfConstant, lowerTerm, warnIfUnused } from './terms';

export interface Lowered {
  context: Context;
  buyers: LoweredBuyer[];
  prices: NamedPrices[];
  settings: Settings;
  /** The value of `allow_complements`, where the file states it. */
  allowComplementsAt?: Span;
  /** False when a limit ended the work early. */
  complete: boolean;
}

/** Runs `work`, and says whether it got to the end. */
function untilStopped(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof Stop) return false;
    throw error;
  }
}

/** `*` also covers items that are declared later, so a quiet first pass finds them all. */
function surveyItems(statements: Statement[], context: Context): void {
  const survey = new Context(context.text, lowerIfConstant);
  survey.muted = true;
  const last = statements.findLastIndex(statement => statement.kind === 'items');
  const finished = untilStopped(() => {
    for (const statement of statements.slice(0, last + 1)) {
      if (statement.kind === 'let') lowerLet(statement, survey);
      if (statement.kind === 'items') for (const declared of statement.declared) declareItems(declared, survey);
    }
  });
  context.everyName = survey.items;
  context.everyItem = [...survey.items.keys()];
  context.itemsAreKnown = finished && survey.itemsAreKnown && !statements.some(statement =>
    (statement.kind === 'broken' ? statement.keyword === 'items' : statement.kind === 'items' && statement.guessed));
}

function noteDeclarations(statements: Statement[], { later }: Context): void {
  for (const statement of statements.toReversed()) {
    if (statement.kind === 'let') later.lets.set(statement.name.text, statement.name);
    if (statement.kind === 'items') for (const { name } of statement.declared) later.items.set(name.text, name);
  }
}

function checkNotEmpty(tree: Tree, context: Context): void {
  const has = (keyword: 'items' | 'buyer'): boolean => tree.statements.some(statement =>
    (statement.kind === 'broken' ? (statement.keyword ?? keyword) : statement.kind) === keyword);
  // A syntax error may have hidden the statement, as an unclosed comment does.
  if ((has('items') && has('buyer')) || tree.errors.length > 0) return;
  const message = has('items') ? 'the market has no buyers: add one, as in buyer ann = additive { *: 1 }'
    : has('buyer') ? 'the market has no items: declare some, as in items a, b'
      : 'the market is empty: it needs items (items a, b) and a buyer (buyer ann = additive { a: 2, b: 1 })';
  const first = tree.statements.at(0);
  context.error('empty-market', first ? { start: first.start, end: first.start + first.kind.length } : { start: 0, end: 0 }, message);
}

export function lower(tree: Tree, text: string, readColumn?: ColumnReader): Lowered {
  const context = new Context(text, lowerTerm, readColumn);
  const buyers = new Buyers();
  const prices: NamedPrices[] = [];
  const priceNames = new Map<string, DeclaredSymbol>();
  const stated: Stated = new Map();

  const lowerStatement = (statement: Statement): void => {
    switch (statement.kind) {
      case 'items':
        return statement.declared.forEach(declared => declareItems(declared, context));
      case 'let':
        return lowerLet(statement, context);
      case 'buyer':
        return buyers.add(statement, context);
      case 'prices': {
        const named = lowerPrices(statement, priceNames, context);
        return void (named && prices.push(named));
      }
      case 'settings':
        return lowerSettings(statement, stated, context);
      case 'broken':
        return lowerBroken(statement, context);
    }
  };

  const complete = tree.complete && untilStopped(() => {
    surveyItems(tree.statements, context);
    noteDeclarations(tree.statements, context);
    for (const statement of tree.statements) {
      context.statement = spanOf(statement);
      context.muted = statement.guessed === true;
      lowerStatement(statement);
    }
    context.muted = false;
    for (const symbol of context.lets.values()) warnIfUnused(symbol, context);
    checkNotEmpty(tree, context);
  });
  const allowed = stated.get('allow_complements')?.term;
  return {
    context, prices, complete, buyers: buyers.lowered, settings: settingsOf(stated), allowComplementsAt: allowed && spanOf(allowed),
  };
}
