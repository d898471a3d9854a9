import { lineBreakOf } from '../lines';
import { parse } from '../parse';
import type { Tree } from '../tree';
import { Layout } from './layout';
import { piecesOf } from './pieces';

/**
 * The text laid out in the standard way, or undefined if it has a syntax error. Only white space and trailing commas
 * change, and pasted signs become plain ones. The file's line ending and byte-order mark stay.
 */
export function format(text: string, tree: Tree = parse(text)): string | undefined {
  if (tree.errors.length > 0) return undefined;
  const pieces = piecesOf(text, tree);
  const mark = text.startsWith('\ufeff') ? '\ufeff' : '';
  return pieces.length === 0 ? mark : mark + new Layout(pieces).print(lineBreakOf(text));
}
