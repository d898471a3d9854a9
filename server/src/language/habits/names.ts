import { BARE_NAME, normalName } from '../../../../grammar/src';
import { STATEMENT_WORDS } from './words';

const NAME_AND_SIGN = new RegExp(String.raw`(${BARE_NAME.source})("?\s*(?:=|[~∼∈←]|:=|<-|\\sim|\\in|in\s))?`, 'gu');

/** What the bare text says of its names. A file that does not parse has no better source, so this errs towards more. */
export class Names {
  private readonly counts = new Map<string, number>();
  private readonly defined = new Set<string>();

  constructor(text: string) {
    let previous = '';
    for (const { 1: written, 2: sign, index } of text.matchAll(NAME_AND_SIGN)) {
      const name = normalName(written);
      this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
      const isIntroduced = ['let', 'for', 'where'].includes(previous) && text[index + written.length] !== '-';
      if ((sign && STATEMENT_WORDS.get(previous) !== 'buyer') || isIntroduced) this.defined.add(name);
      // A word at the end of a line may be a name or the end of a comment.
      previous =
        name === 'let' || /^ [\p{L}_]/u.test(text.slice(index + written.length, index + written.length + 3))
          ? name
          : '';
    }
  }

  /** Whether it may be a `let` name, a variable or an index. */
  hasValue(name: string): boolean {
    return this.defined.has(normalName(name));
  }

  occursOnce(name: string): boolean {
    return this.counts.get(normalName(name)) === 1;
  }
}
