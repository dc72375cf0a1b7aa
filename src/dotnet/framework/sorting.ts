import type { Comparer } from '../index.js';

const SMALL = 16;

/**
 * Sorts in place as .NET's `Sort` does. It is not stable, so only the same steps leave equal items in the same order:
 * quicksort on a median of three, with insertion for small parts and a heap where the parts do not shrink.
 */
export function introsort(items: unknown[], compare: Comparer, start = 0, count = items.length - start): void {
  const swap = (a: number, b: number): void => void ([items[a], items[b]] = [items[b], items[a]]);
  const order = (a: number, b: number): void => void (compare(items[a], items[b]) > 0 && swap(a, b));

  const insert = (low: number, high: number): void => {
    for (let next = low + 1; next <= high; next++) {
      const item = items[next];
      let at = next;
      for (; at > low && compare(item, items[at - 1]) < 0; at--) items[at] = items[at - 1];
      items[at] = item;
    }
  };

  const heapSort = (low: number, size: number): void => {
    const sink = (from: number, last: number): void => {
      const item = items[low + from - 1];
      let at = from;
      for (let child = 2 * at; child <= last; at = child, child *= 2) {
        if (child < last && compare(items[low + child - 1], items[low + child]) < 0) child++;
        if (compare(item, items[low + child - 1]) >= 0) break;
        items[low + at - 1] = items[low + child - 1];
      }
      items[low + at - 1] = item;
    };
    for (let at = size >> 1; at >= 1; at--) sink(at, size);
    for (let last = size; last > 1; last--) {
      swap(low, low + last - 1);
      sink(1, last - 1);
    }
  };

  const partition = (low: number, high: number): number => {
    const middle = low + ((high - low) >> 1);
    order(low, middle);
    order(low, high);
    order(middle, high);
    const pivot = items[middle];
    swap(middle, high - 1);
    let [left, right] = [low, high - 1];
    while (left < right) {
      while (left < high - 1 && compare(items[++left], pivot) < 0);
      while (right > low && compare(pivot, items[--right]) < 0);
      if (left < right) swap(left, right);
    }
    swap(left, high - 1);
    return left;
  };

  const sort = (low: number, high: number, depth: number): void => {
    const size = high - low + 1;
    if (size === 3) return [order(low, low + 1), order(low, high), order(low + 1, high)][0];
    if (size === 2) return order(low, high);
    if (size <= SMALL) return insert(low, high);
    if (depth === 0) return heapSort(low, size);
    const pivot = partition(low, high);
    sort(pivot + 1, high, depth - 1);
    sort(low, pivot - 1, depth - 1);
  };

  sort(start, start + count - 1, 2 * (32 - Math.clz32(count)));
}

/** The index of `sought`, or the complement of where it would go. */
export function binarySearch(items: readonly unknown[], sought: unknown, compare: Comparer): number {
  let [low, high] = [0, items.length - 1];
  while (low <= high) {
    const middle = low + ((high - low) >> 1);
    const order = compare(items[middle], sought);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return ~low;
}
