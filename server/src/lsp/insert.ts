import { freshResult, welfareOf } from '../ide/results/store';
import { pricingNamed, pricingTitle } from '../present/editor/titles';
import { isComputed, sortedPricings } from '../present/pricings';
import type { WelfareResult } from '../api/records';
import type { OpenDocument } from './document';
import { applyEdits } from './edits';
import type { Workspace } from './workspace';

async function currentResult(workspace: Workspace, document: OpenDocument): Promise<WelfareResult | undefined> {
  document.recheckIfDataChanged();
  await document.checked();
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
  const choices = computed.map(pricing => ({
    label: pricing.name,
    detail: pricingTitle(result, pricing, settings.digits),
  }));
  return editor.choose({ prompt: 'Insert which prices?', choices });
}

/** Adds a pricing to the end of the file, as a `prices` block. True if the text has changed. */
export async function insertPrices(workspace: Workspace, document: OpenDocument, wanted?: string): Promise<boolean> {
  const { editor } = workspace;
  const offered = await currentResult(workspace, document);
  const name = offered && (wanted ?? (await choosePricing(workspace, offered)));
  // The user may have gone on editing while the question was open.
  const result = name === undefined ? undefined : await currentResult(workspace, document);
  if (!result || name === undefined) return false;
  const pricing = pricingNamed(result, name);
  if (!pricing) {
    editor.warn(`There are no ${name} prices. Choose from ${result.pricings.map(other => other.name).join(', ')}.`);
    return false;
  }

  const { source } = document;
  const prices = result.items.map(item => pricing.prices[item]);
  const edit = await document.ask('pricesBlock', { name, prices });
  if (!edit || !document.isAt(source)) return !document.closed && insertPrices(workspace, document, name);
  const { uri } = source;
  const applied = await applyEdits(editor, source, 'Insert prices', [edit]);
  const start = { line: edit.range.start.line + (/^\s*/.exec(edit.newText)![0].split('\n').length - 1), character: 0 };
  if (applied) editor.background(editor.show({ uri, takeFocus: true, selection: { start, end: start } }));
  return applied && !document.isAt(source);
}
