/** First in, first out, in constant time: `Array.shift` slows down on long arrays. */
export class Queue<Item> {
  private items: (Item | undefined)[] = [undefined, undefined, undefined, undefined];
  private head = 0;
  length = 0;

  push(item: Item): void {
    if (this.length === this.items.length) {
      this.items = [...this, ...new Array<undefined>(this.length)];
      this.head = 0;
    }
    this.items[(this.head + this.length++) & (this.items.length - 1)] = item;
  }

  /** The caller checks `length` first. */
  shift(): Item {
    const item = this.items[this.head] as Item;
    this.items[this.head] = undefined;
    this.head = (this.head + 1) & (this.items.length - 1);
    this.length -= 1;
    return item;
  }

  peek(): Item {
    return this.items[this.head] as Item;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let i = 0; i < this.length; i++) yield this.items[(this.head + i) & (this.items.length - 1)] as Item;
  }
}
