/** What has been read or worked out. It lasts for one command, or one `loadWorkflow`, and no longer. */
export class Cache {
  private readonly entries = new Map<string, { readonly value: unknown } | { readonly fault: unknown }>();

  /** Works a value out once. A fault is kept too, and thrown again. */
  remember<Value>(key: string, create: () => Value): Value {
    if (!this.entries.has(key)) {
      try {
        this.entries.set(key, { value: create() });
      } catch (fault) {
        this.entries.set(key, { fault });
      }
    }
    const entry = this.entries.get(key)!;
    if ('fault' in entry) throw entry.fault;
    return entry.value as Value;
  }
}
