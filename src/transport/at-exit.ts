// Of the process and not of a run, since Node warns of more than ten listeners.
const actions = new Set<() => void>();

function runAll(): void {
  for (const action of actions) {
    try {
      action();
    } catch {
      // Nobody is left to tell, and the other files must still be written.
    }
  }
}

/** Calls `action` if the process exits, or dies of an exception, before the result is called. */
export function atExit(action: () => void): () => void {
  if (actions.size === 0) process.on('exit', runAll);
  actions.add(action);
  return () => {
    if (actions.delete(action) && actions.size === 0) process.off('exit', runAll);
  };
}
