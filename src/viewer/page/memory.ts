/**
 * What this tab kept under `name` before it was reloaded. `current` is asked for what to keep when the page goes. The
 * key has the address's token in it, so that the next run on the same port starts afresh.
 */
export function keptOverReload<Value>(name: string, current: () => Value): Value | undefined {
  const key = `${location.pathname}${location.search} ${name}`;
  try {
    const storage = sessionStorage;
    addEventListener('pagehide', () => storage.setItem(key, JSON.stringify(current())));
    return (JSON.parse(storage.getItem(key) ?? 'null') as Value | null) ?? undefined;
  } catch {
    // A browser may refuse storage to a page, and to a file above all.
    return undefined;
  }
}
