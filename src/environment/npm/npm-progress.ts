import type { Log } from '../layout.js';

const PATIENCE_SECONDS = 12;
const FAILED_ATTEMPT = /^npm http fetch \w+ (\S+) attempt \d+ failed with (\S+)/;

/** npm tries a registry again for minutes, and says so only among the lines about each request. */
export class NpmProgress {
  readonly #told = new Set<string>();
  readonly #silence = setTimeout(
    () => this.#tell(`npm has had no answer for ${PATIENCE_SECONDS} s, and is still trying. Is its source reachable?`),
    PATIENCE_SECONDS * 1000,
  );

  constructor(private readonly log: Log) {}

  hear(line: string): void {
    const [, address = '', cause] = FAILED_ATTEMPT.exec(line) ?? [];
    if (cause === undefined) return void this.#silence.refresh();
    this.end();
    const host = URL.canParse(address) ? ` at ${new URL(address).host}` : '';
    this.#tell(`warning: the registry${host} cannot be reached (${cause}); npm is trying again, and Ctrl-C stops it`);
  }

  end(): void {
    clearTimeout(this.#silence);
  }

  #tell(message: string): void {
    if (!this.#told.has(message)) this.log(message);
    this.#told.add(message);
  }
}
