import type { PricesToInsert } from '../ide/results/prices-block';
import { freshResult } from '../ide/results/store';
import { welfareOf } from '../ide/results/welfare';
import { pricingNamed } from '../present/editor/titles';
import { isComputed, mainFigures, sortedPricings } from '../present/pricings';
import type { WelfareResult } from '../api/records';
import type { OpenDocument } from './document';
import { applyEdits } from './edits';
import type { Workspace } from './workspace';

async function currentResult(workspace: Workspace, document: OpenDocument): Promise<WelfareResult | undefined> {
  document.recheckIfDataChanged();
  await document.checked();
  await document.updated();
  const run = welfareOf(workspace.view(document));
  const result = freshResult(run);
  if (!result) workspace.editor.warn(`${run?.result ? 'The prices are stale. ' : ''}Compute prices first.`);
  if (result?.pending !== 'prices') return result;
  const advice = run?.status === 'running' ? 'Wait for the final ones.' : 'Compute prices again.';
  workspace.editor.warn(`These prices are only a first estimate. ${advice}`);
  return undefined;
}

async function choosePricing({ editor, settings }: Workspace, result: WelfareResult): Promise<string | undefined> {
  const computed = sortedPricings(result).all.filter(pricing => isComputed(result, pricing));
  const choices = computed.map(pricing => {
    const { welfare, guarantee, revenue } = mainFigures(pricing, result.optimum, settings.digits);
    return { label: pricing.name, detail: `Welfare ${welfare} · ${guarantee} · revenue ${revenue}` };
  });
  return editor.choose({ prompt: 'Insert which prices?', choices });
}

/** The prices of a pricing by name, or those that the user has tried. Undefined once the user has been told why not. */
function pricesIn({ editor }: Workspace, result: WelfareResult, wanted: string | number[]): PricesToInsert | undefined {
  if (typeof wanted !== 'string') {
    if (wanted.length === result.items.length) return { name: 'prices', prices: wanted };
    return void editor.warn('Nothing was inserted: these prices are not one for each item.');
  }
  const pricing = pricingNamed(result, wanted);
  if (pricing) return { name: wanted, prices: result.items.map(item => pricing.prices[item]) };
  const known = result.pricings.map(other => other.name).join(', ');
  return void editor.warn(`There are no ${wanted} prices. Choose from ${known}.`);
}

/** Adds prices to the end of the file, as a `prices` block. True if the text has changed. */
export async function insertPrices(
  workspace: Workspace,
  document: OpenDocument,
  given?: string | number[],
): Promise<boolean> {
  const { editor } = workspace;
  const offered = await currentResult(workspace, document);
  const wanted = offered && (given ?? (await choosePricing(workspace, offered)));
  if (wanted === undefined) return false;
  // The user may have gone on editing while the question was open.
  const result = await currentResult(workspace, document);
  const prices = result && pricesIn(workspace, result, wanted);
  if (!prices) return false;

  const { source } = document;
  const edit = await document.ask('pricesBlock', prices);
  if (!edit || !document.isAt(source)) return !document.closed && insertPrices(workspace, document, wanted);
  if (!(await applyEdits(editor, document, source, 'Insert prices', [edit]))) return false;
  const start = { line: edit.range.start.line + (/^\s*/.exec(edit.newText)![0].split('\n').length - 1), character: 0 };
  editor.background(editor.show({ uri: source.uri, takeFocus: true, selection: { start, end: start } }));
  return true;
}
