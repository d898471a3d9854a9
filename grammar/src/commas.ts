import { splitNumberFault, splitsNumber } from './faults';
import { endOf, type Token } from './tokens';
import type { SyntaxFault } from './tree';

/** The commas of one list. Where only some have a space, as in `[800, 1,500]`, the others may be inside numbers. */
export class Commas {
  private first?: SyntaxFault;
  private tight = 0;
  private hasSpaced = false;
  private afterTight = false;
  private likeDecimals = true;
  private likeThousands = true;
  private hasShortLead = false;

  add(before: Token, comma: Token, after: Token): void {
    const isTight = splitsNumber(before, comma, after) && /^\d+$/.test(before.image);
    this.hasSpaced ||= endOf(comma) < after.startOffset;
    if (isTight) {
      this.first ??= splitNumberFault(before, after);
      this.tight++;
      this.likeDecimals &&= !this.afterTight && /^\d+%?$/.test(after.image);
      this.likeThousands &&= before.image.length <= 3 && /^\d{3}(?:\.\d+)?$/.test(after.image);
      this.hasShortLead ||= before.image.length < 3;
    }
    this.afterTight = isTight;
  }

  fault(): SyntaxFault | undefined {
    const isDoubtful = (this.likeDecimals && this.tight > 1) || (this.likeThousands && this.hasShortLead);
    if (!this.first || !this.hasSpaced || !isDoubtful) return undefined;
    return { ...this.first, message: `${this.first.message}. If two entries are meant, put a space after it` };
  }
}
