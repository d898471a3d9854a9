/** How many members lead a list in which those that satisfy `holds` come first. */
export function countLeading<Member>(list: readonly Member[], holds: (member: Member) => boolean): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(list[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the ascending `values` are at most x. It takes no callback, since it sits in inner loops. */
export function countUpTo(values: ArrayLike<number>, x: number): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The greatest number that satisfies `holds`, which is true from `low` up to some point. `high` may be infinite. */
export function greatestWhere(holds: (x: number) => boolean, low: number, high = Infinity): number {
  for (;;) {
    const middle = high < Infinity ? (low + high) / 2 : Math.max(2 * low, 1);
    if (!(low < middle && middle < high)) return low;
    if (holds(middle)) low = middle;
    else high = middle;
  }
}
