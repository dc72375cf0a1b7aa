/** Long work that pauses often, so that whoever runs it can hear signals. Each step takes a small part of a second. */
export type Steps<Result = void> = Generator<undefined, Result, undefined>;

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
