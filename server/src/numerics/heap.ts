/** A binary heap. `pop` gives an entry that no other `precedes`. */
export class Heap<Entry> {
  private readonly entries: Entry[] = [];

  constructor(private readonly precedes: (a: Entry, b: Entry) => boolean) {}

  get size(): number {
    return this.entries.length;
  }

  peek(): Entry | undefined {
    return this.entries[0];
  }

  push(entry: Entry): void {
    const { entries } = this;
    let at = entries.length;
    for (; at > 0 && this.precedes(entry, entries[(at - 1) >> 1]); at = (at - 1) >> 1)
      entries[at] = entries[(at - 1) >> 1];
    entries[at] = entry;
  }

  pop(): Entry | undefined {
    const { entries } = this;
    const first = entries[0];
    const last = entries.pop();
    if (last === undefined || entries.length === 0) return last;
    let at = 0;
    for (let child = 1; child < entries.length; child = 2 * at + 1) {
      if (child + 1 < entries.length && this.precedes(entries[child + 1], entries[child])) child++;
      if (!this.precedes(entries[child], last)) break;
      entries[at] = entries[child];
      at = child;
    }
    entries[at] = last;
    return first;
  }
}
