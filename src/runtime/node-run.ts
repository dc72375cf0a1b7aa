import type { Readable } from 'node:stream';
import type { Observable } from 'rxjs';
import { ShohinError } from '../support/errors.js';
import { problemAt } from '../support/problem.js';
import type { Clock } from './clock.js';
import type { OperatorContext } from './context.js';
import type { Execution } from './execution.js';
import type { PlanNode, PropertyValues } from './plan.js';
import type { RunFiles } from './run-files.js';
import { resolveRunPath } from './run-paths.js';
import type { Producer } from './sink.js';
import { Subject } from './subjects.js';
import type { Trampoline } from './trampoline.js';

const MOST_WARNINGS = 100;

/** One node in one run. As in Bonsai, every start of a nested workflow shares these property values. */
export class NodeRun implements OperatorContext, Producer {
  readonly properties: PropertyValues;
  readonly clock: Clock;
  readonly trampoline: Trampoline;
  private watchers: Map<string, Subject> | undefined;
  private warned: Set<string> | undefined;

  constructor(
    readonly execution: Execution,
    readonly node: PlanNode,
  ) {
    this.properties = { ...node.values };
    this.clock = execution.clock;
    this.trampoline = execution.trampoline;
  }

  get folder(): string {
    return this.execution.plan.folder;
  }

  get device(): string | undefined {
    return this.execution.settings.device;
  }

  get seed(): number {
    return this.execution.seed;
  }

  get watched(): boolean {
    return this.execution.settings.watched ?? false;
  }

  get stdin(): Readable | undefined {
    return this.execution.settings.stdin?.();
  }

  get files(): RunFiles {
    return this.execution.files;
  }

  get isHurried(): boolean {
    return this.execution.isHurried;
  }

  set(property: string, value: unknown): void {
    this.properties[property] = value;
    this.watchers?.get(property)?.next(value);
  }

  changes(property: string): Observable<unknown> {
    this.watchers ??= new Map();
    if (!this.watchers.has(property)) this.watchers.set(property, new Subject());
    return this.watchers.get(property)!;
  }

  /** Whether its operator has asked for the property's changes. */
  follows(property: string): boolean {
    return this.watchers?.has(property) ?? false;
  }

  resolvePath(path: string, use: 'read' | 'write'): string {
    const { files, settings } = this.execution;
    const folders = { workflow: this.folder, scratch: settings.scratchFolder, listings: files.listings };
    files.lookups += 1;
    const found = resolveRunPath(path, use, folders, (message) => this.warn(message));
    return settings.onFile?.(found, use) ?? found;
  }

  claimFile(path: string, use: 'read' | 'write', onCollision?: (error: unknown) => void): () => void {
    return this.files.claim(this.node, path, use, onCollision);
  }

  beforeYield(chore: () => void): void {
    this.execution.beforeYield(() => {
      try {
        chore();
      } catch (error) {
        this.fail(error);
      }
    });
  }

  write(text: string): void {
    this.execution.settings.stdout?.(text);
  }

  log(message: string): void {
    this.execution.settings.onLog?.(message);
  }

  progress(text: string): void {
    this.execution.settings.onProgress?.(text);
  }

  warn(message: string, hint?: string): void {
    this.warned ??= new Set();
    if (this.warned.has(message) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(message);
    this.execution.settings.onWarning?.(
      problemAt({ ...this.node.place, excerpt: undefined }, new ShohinError('warning', message, { hint })),
    );
  }

  blame(error: unknown): void {
    this.execution.blame(error, this.node);
  }

  fail(error: unknown): void {
    this.blame(error);
    this.execution.crash(error);
  }

  shared<Value>(key: object, create: () => Value): Value {
    return this.execution.shared(key, create);
  }

  onEnd(cleanup: () => void | Promise<void>): () => void {
    return this.execution.onEnd(async () => {
      try {
        await cleanup();
      } catch (error) {
        this.fail(error);
      }
    });
  }

  keepAlive(): () => void {
    return this.execution.keepAlive();
  }

  waitFor<Value>(work: Promise<Value>, then: (value: Value) => void, failed?: (error: unknown) => void): void {
    const release = this.execution.keepAlive({ holdsTime: true });
    const settle = (handle: () => void): void => {
      this.deliver(handle);
      release();
    };
    work.then(
      (value) => settle(() => then(value)),
      (error: unknown) => settle(() => (failed === undefined ? this.fail(error) : failed(error))),
    );
  }

  deliver(action: () => void): void {
    this.execution.deliver(() => {
      try {
        action();
      } catch (error) {
        this.blame(error);
        throw error;
      }
    });
  }
}
