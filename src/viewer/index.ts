import type { Run } from '../api/run.js';

export interface ViewOptions {
  /** The port on 127.0.0.1; by default, any free one. */
  readonly port?: number;
}

/** A page that shows a run. It outlives the run, and keeps the process alive until it is closed. */
export interface RunView {
  /** The address to open. It holds the token, so whoever has it can change the run's properties and stop it. */
  readonly url: string;
  /** Resolves once the page is no longer served, because of `close` or of the page's own button. */
  readonly closed: Promise<void>;
  /** Stops serving the page. The run goes on. */
  close(): Promise<void>;
}

/** Serves a live view of a run that has not started yet. */
export async function viewRun(run: Run, options: ViewOptions = {}): Promise<RunView> {
  const { serveRun } = await import('./live/serve-run.js');
  return serveRun(run, options);
}
