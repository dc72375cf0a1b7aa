import type { Observer } from 'rxjs';
import type { SubjectLike } from '../runtime/subjects.js';
import { toJavaScript, type Type } from '../dotnet/index.js';

export interface Notice {
  readonly ticks: number;
  readonly kind: 'value' | 'error' | 'completion';
  /** The value, or the error. */
  readonly value?: unknown;
}

/** Where a test's pushes go. */
export interface Inlet {
  readonly type: Type;
  /** A nested workflow has a subject of its own for each time that it is running. */
  readonly subjects: Set<SubjectLike>;
}

/** Something that a test knows by name: all that has gone through it, and perhaps a way in. */
export class Channel {
  readonly notices: Notice[] = [];
  inlet: Inlet | undefined;

  constructor(private readonly now: () => number) {}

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
    const note = (kind: Notice['kind'], value?: unknown): void =>
      void this.notices.push({ ticks: this.now(), kind, value });
    return {
      next: (value) => note('value', readable(value)),
      error: (error: unknown) => note('error', error),
      complete: () => note('completion'),
    };
  }
}

/** Those whose workflows are still running. */
export function liveSubjects({ subjects }: Inlet): SubjectLike[] {
  for (const subject of subjects) if (subject.isDisposed) subjects.delete(subject);
  return [...subjects];
}
