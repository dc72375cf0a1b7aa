import type { Observable } from 'rxjs';
import type { Place } from '../support/problem.js';
import type { Type } from '../dotnet/index.js';
import type { Execution } from './execution.js';
import type { SubjectLike } from './subjects.js';

export type PropertyValues = Record<string, unknown>;

/** A node, as far as a run needs to know it. */
export interface PlanNode {
  /** Its position in each enclosing file or group, such as `3/0/12`. */
  readonly id: string;
  /** What its properties hold when a run starts. */
  readonly values: Readonly<PropertyValues>;
  readonly place: Place;
}

/** A typed recipe for an Observable. It holds no state, so any number of runs can share it. */
export interface Step {
  readonly type: Type;
  /** How many subscriptions deep it goes, which is how much stack it takes. */
  readonly depth: number;
  instantiate(frame: Frame): Observable<unknown>;
}

/** What the steps inside a branch or a nested workflow can see: its input, its subjects, and those around it. */
export class Frame {
  constructor(
    readonly execution: Execution,
    private readonly key?: object,
    private readonly value?: unknown,
    private readonly parent?: Frame,
  ) {}

  with(key: object, value: unknown): Frame {
    return new Frame(this.execution, key, value, this);
  }

  get(key: object): unknown {
    if (this.key === key) return this.value;
    let frame = this.parent!;
    while (frame.key !== key) frame = frame.parent!;
    return frame.value;
  }
}

/** A declared subject. Each start of the workflow that declares it makes a new one. */
export interface SubjectSlot {
  readonly name: string;
  readonly type: Type;
  /** Whether its declaration has no input, so that only a writer gives it values. */
  readonly isSource: boolean;
  in(frame: Frame): SubjectLike;
}

/** The subjects of one workflow, with those of its groups and includes. */
export class SubjectScope {
  readonly slots: SubjectSlot[] = [];
  private readonly factories: ((execution: Execution) => SubjectLike)[] = [];

  declare(slot: Omit<SubjectSlot, 'in'>, create: (execution: Execution) => SubjectLike): SubjectSlot {
    const index = this.factories.push(create) - 1;
    this.slots.push({ ...slot, in: (frame) => (frame.get(this) as SubjectLike[])[index] });
    return this.slots[index];
  }

  open(frame: Frame): Frame {
    const subjects = this.factories.map((create) => create(frame.execution));
    return frame.with(this, subjects);
  }

  close(frame: Frame): void {
    for (const subject of frame.get(this) as SubjectLike[]) subject.dispose();
  }
}

/** A compiled workflow. */
export interface Plan {
  readonly place: Place;
  /** What the workflow's relative paths start from. */
  readonly folder: string;
  readonly output: Step;
  readonly scope: SubjectScope;
  /** The top-level inputs that a program feeds. */
  readonly inputs: readonly SubjectSlot[];
}
