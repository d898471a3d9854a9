import { quoteName, spanOf, type Statement, type Tree } from '../../../../grammar/src';
import type { Span } from '../../market/expression';
import type { Assignments, MarketParameter } from '../../market/family';
import type { NamedPrices, Settings } from '../../market/market';
import type { Fix } from '../problem';
import { Buyers, type LoweredBuyer } from './buyers';
import { type ColumnReader, Context, untilStopped } from './context';
import { insertBefore } from './edits';
import { readAssignments } from './fragments';
import { declareItems } from './items';
import { Parameters } from './parameters';
import { lowerPrices } from './prices';
import { lowerSettings, settingsOf, type Stated } from './settings';
import { lowerBroken, lowerLet } from './statements';
import type { DeclaredSymbol } from './symbols';
import { lowerIfConstant, lowerTerm, warnIfUnused } from './terms';

export interface Lowered {
  context: Context;
  buyers: LoweredBuyer[];
  prices: NamedPrices[];
  parameters: MarketParameter[];
  settings: Settings;
  /** The value of `allow_complements`, where the file states it. */
  allowComplementsAt?: Span;
  /** False when a limit ended the work early. */
  complete: boolean;
}

/** `*` also covers items that are declared later, so a quiet first pass finds them all. */
function findAllItems(statements: Statement[], parameters: Parameters, context: Context): void {
  const firstPass = new Context(context.text, lowerIfConstant);
  firstPass.muted = true;
  const last = statements.findLastIndex(statement => statement.kind === 'items');
  const finished = untilStopped(() => {
    for (const statement of statements.slice(0, last + 1)) {
      if (statement.kind === 'let') lowerLet({ ...statement, domain: undefined }, parameters, firstPass);
      if (statement.kind === 'items') for (const declared of statement.declared) declareItems(declared, firstPass);
    }
  });
  context.everyName = firstPass.items;
  context.everyItem = [...firstPass.items.keys()];
  context.itemsAreKnown =
    finished &&
    firstPass.itemsAreKnown &&
    !statements.some(statement =>
      statement.kind === 'broken' ? statement.keyword === 'items' : statement.kind === 'items' && statement.guessed,
    );
}

function noteDeclarations(statements: Statement[], { later }: Context): void {
  for (const statement of statements.toReversed()) {
    if (statement.kind === 'let') later.lets.set(statement.name.text, statement.name);
    if (statement.kind === 'items') for (const { name } of statement.declared) later.items.set(name.text, name);
  }
}

function checkNotEmpty({ statements }: Tree, context: Context): void {
  const { withoutItems, text } = context;
  const hasBuyer = statements.some(statement => statement.kind === 'buyer');
  if (hasBuyer && !withoutItems) return;
  const message = !withoutItems
    ? 'the market has no buyers: add one, as in buyer ann = additive { *: 1 }'
    : hasBuyer
      ? 'the market has no items: declare some, as in items a, b'
      : 'the market is empty: it needs items (items a, b) and a buyer (buyer ann = additive { a: 2, b: 1 })';
  const first = statements.at(0);
  const at = first ? { start: first.start, end: first.start + first.kind.length } : { start: 0, end: 0 };
  const names = [...(withoutItems ?? [])].map(quoteName).join(', ');
  const fixes = (): Fix[] => (names === '' ? [] : [insertBefore(at, 'Declare the items', `items ${names}`, text)]);
  context.error('empty-market', at, message, { fixes });
}

export function lower(tree: Tree, text: string, readColumn?: ColumnReader, set?: Assignments): Lowered {
  const context = new Context(text, lowerTerm, readColumn);
  const buyers = new Buyers();
  const parameters = new Parameters(readAssignments(set));
  const prices: NamedPrices[] = [];
  const priceNames = new Map<string, DeclaredSymbol>();
  const stated: Stated = new Map();

  const lowerStatement = (statement: Statement): void => {
    switch (statement.kind) {
      case 'items':
        return statement.declared.forEach(declared => declareItems(declared, context));
      case 'let':
        return lowerLet(statement, parameters, context);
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

  // A syntax error may have hidden a whole statement, as an unclosed comment does.
  const isReadable = tree.errors.length === 0;
  if (isReadable && !tree.statements.some(statement => statement.kind === 'items')) context.withoutItems = new Set();

  const complete =
    tree.complete &&
    untilStopped(() => {
      findAllItems(tree.statements, parameters, context);
      noteDeclarations(tree.statements, context);
      for (const statement of tree.statements) {
        context.statement = statement;
        context.muted = statement.guessed === true;
        lowerStatement(statement);
      }
      context.muted = false;
      for (const symbol of context.lets.values()) warnIfUnused(symbol, context);
      if (!isReadable) return;
      checkNotEmpty(tree, context);
      parameters.checkNames(context);
    });
  const allowed = stated.get('allow_complements')?.term;
  const allowComplementsAt = allowed && spanOf(allowed);
  return {
    context,
    prices,
    complete,
    parameters: parameters.declared,
    buyers: buyers.lowered,
    settings: settingsOf(stated),
    allowComplementsAt,
  };
}
