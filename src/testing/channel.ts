import type { Observer } from 'rxjs';
import type { SubjectLike } from '../runtime/subjects.js';
import { toJavaScript, type Type } from '../dotnet/index.js';

export interface Notice {
  readonly ticks: number;
  /** Its place among all of the test's notices. */
  readonly order?: number;
  readonly kind: 'value' | 'error' | 'completion';
  /** The value, or the error. */
  readonly value?: unknown;
}

/** What the channels of one test share. */
export interface Log {
  /** The time on the test's clock, in ticks. */
  now(): number;
  count: number;
  readonly keep: number;
}

/** Where a test's pushes go. */
export interface Inlet {
  readonly type: Type;
  /** A nested workflow has a subject of its own for each time that it is running. */
  readonly subjects: Set<SubjectLike>;
}

/** Something that a test knows by name: all that has gone through it, and perhaps a way in. */
export class Channel {
  inlet: Inlet | undefined;
  readonly last: Partial<Record<Notice['kind'], Notice>> = {};
  /** Undefined once there have been more than the test keeps. */
  notices: Notice[] | undefined = [];

  constructor(private readonly log: Log) {}

  open(type: Type): this {
    this.inlet = { type, subjects: new Set() };
    return this;
  }

  /** Records `subject`, ahead of its other listeners, and lets pushes into it. The channel must be open. */
  attach(subject: SubjectLike): this {
    const { type, subjects } = this.inlet!;
    subjects.add(subject);
    subject.subscribe(this.recorder(type));
    return this;
  }

  recorder(type: Type): Observer<unknown> {
    const readable = toJavaScript(type);
    return {
      next: (value) => this.note('value', readable(value)),
      error: (error: unknown) => this.note('error', error),
      complete: () => this.note('completion', undefined),
    };
  }

  private note(kind: Notice['kind'], value: unknown): void {
    const { log } = this;
    const notice = { ticks: log.now(), order: log.count++, kind, value };
    this.last[kind] = notice;
    if (this.notices !== undefined && this.notices.push(notice) > log.keep) this.notices = undefined;
  }
}

/** Those whose workflows are still running. */
export function liveSubjects({ subjects }: Inlet): SubjectLike[] {
  for (const subject of subjects) if (subject.isDisposed) subjects.delete(subject);
  return [...subjects];
}

export const inOrder = (notices: readonly Notice[]): Notice[] => notices.toSorted((a, b) => a.order! - b.order!);
