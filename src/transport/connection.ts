import type { Observable } from 'rxjs';
import { defer, flow, Subject, type OperatorContext } from '../runtime/index.js';
import { Inlet } from './inlet.js';
import { checkBacklog, CLOSING_MILLISECONDS, type Link, type OpenLink } from './link.js';

/** About what it costs to keep a buffer, apart from its bytes. */
const PIECE_BYTES = 128;

/** A socket or port as a run uses it. Node opens them in the background, so what is sent before then waits. */
export abstract class Connection {
  /** Gives nothing but the error that breaks the connection. */
  readonly faults = new Subject<never>();
  protected readonly inlet: Inlet;
  private link: Link | undefined;
  private readonly unsent: Buffer[] = [];
  private unsentBytes = 0;
  private opening: Promise<void> | undefined;
  private readonly abandoning = new AbortController();
  private isClosing = false;
  private unreported: unknown;

  constructor(
    protected readonly context: OperatorContext,
    private readonly openLink: OpenLink,
  ) {
    this.inlet = new Inlet(context);
  }

  protected abstract receive(bytes: Buffer): void;
  /** The other side has said that nothing more will arrive. */
  protected end?(): void;

  open(after: Promise<unknown> | undefined): void {
    this.opening = this.connect(after).catch((error: unknown) => this.fail(error));
    this.context.waitFor(this.opening, () => undefined);
  }

  send(bytes: Buffer): void {
    if (this.link !== undefined) return this.link.send(bytes);
    checkBacklog((this.unsentBytes += bytes.length + PIECE_BYTES));
    this.unsent.push(bytes);
  }

  /** Rejects with a fault that came too late for any sequence to carry. */
  async close(): Promise<void> {
    this.isClosing = true;
    const timer = setTimeout(() => this.abandoning.abort(), CLOSING_MILLISECONDS);
    await this.opening;
    clearTimeout(timer);
    await this.link?.close();
    if (this.unreported !== undefined) throw this.unreported;
  }

  private async connect(after: Promise<unknown> | undefined): Promise<void> {
    await after;
    this.link = await this.openLink(
      {
        receive: (bytes) => this.inlet.push(() => this.receive(bytes), bytes.length),
        end: () => this.inlet.push(() => this.end?.()),
        fail: (error) => this.fail(error),
      },
      this.abandoning.signal,
    );
    for (const bytes of this.unsent.splice(0)) this.link.send(bytes);
  }

  private fail(error: unknown): void {
    if (this.isClosing) this.unreported ??= error;
    else this.inlet.push(() => this.faults.error(error));
  }
}

interface Entry<Kind> {
  readonly connection: Kind;
  users: number;
}

/** A run's connections of one kind, by name. Each is open for as long as some node is subscribed that uses it. */
export class Connections<Kind extends Connection> {
  private readonly open = new Map<string, Entry<Kind>>();
  /** The next connection may need the same port, so it waits for these. */
  private closing: Promise<unknown> | undefined;

  use<Value>(
    name: string,
    context: OperatorContext,
    create: () => Kind,
    sequenceOf: (connection: Kind) => Observable<Value>,
  ): Observable<Value> {
    return flow((out) => {
      const entry = this.open.get(name) ?? this.add(name, create());
      entry.users += 1;
      out.listen(entry.connection.faults, {
        error: (error) => {
          // Before anyone hears of it, so that a Retry opens a new connection.
          this.remove(name, entry, context);
          out.error(error);
        },
      });
      defer(() => sequenceOf(entry.connection)).subscribe(out);
      return () => {
        if (--entry.users === 0) this.remove(name, entry, context);
      };
    });
  }

  private add(name: string, connection: Kind): Entry<Kind> {
    const entry = { connection, users: 0 };
    this.open.set(name, entry);
    connection.open(this.closing);
    return entry;
  }

  private remove(name: string, entry: Entry<Kind>, context: OperatorContext): void {
    if (this.open.get(name) !== entry) return;
    this.open.delete(name);
    const closed = entry.connection.close().catch((error: unknown) => context.fail(error));
    this.closing = Promise.all([this.closing, closed]).then(() => undefined);
    void closed.then(context.onEnd(() => closed));
  }
}
