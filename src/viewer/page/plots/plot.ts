/** Shows one node's data, inside the element that it was made with. */
export interface Plot<Data> {
  /** Takes what has come since the last call. */
  add(data: Data): void;
  /** Called with each frame once the run has ended. */
  finish?(): void;
  dispose?(): void;
}

/** Adds items to a list, and drops the oldest beyond `most`. */
export function keepNewest<Item>(list: readonly Item[], added: readonly Item[], most: number): Item[] {
  return list.concat(added).slice(-most);
}
