import type { Observer } from 'rxjs';

/** Generating code pays only for what is used a lot. */
export const CALLS_BEFORE_GENERATING = 500;
/** How many sinks, subjects and stages go into one function. V8 is slow to optimize a very long one. */
export const MOST_PARTS = 128;

type Target = Pick<Observer<never>, 'next'>;

/** Gives code that does what its `next` does with the element in the variable `value`. */
export interface Routable {
  writeNext(route: Route, value: string): string;
}

/**
 * The way of an element through several nodes, written as one function. Each step then has a call site of its own,
 * which V8 can inline, and a tuple that is taken apart at once is never made. The code holds no text of a workflow:
 * everything reaches it through `constant`.
 */
export class Route {
  private readonly constants = new Map<unknown, string>();
  private readonly onTheWay = new Set<Target>();
  private names = 0;
  private parts = 0;

  /** The function whose body `write` gives, or undefined where code generation is forbidden. */
  static compile(write: (route: Route, value: string) => string): ((value: unknown) => unknown) | undefined {
    const route = new Route();
    const body = write(route, 'value');
    const table = Array.from(route.constants.values(), (name, at) => `const ${name} = constants[${at}];`);
    try {
      return new Function('constants', `'use strict'; ${table.join('')} return function routed(value) { ${body} };`)([
        ...route.constants.keys(),
      ]);
    } catch (error) {
      if (error instanceof EvalError) return undefined;
      throw error;
    }
  }

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, this.newName());
    return this.constants.get(value)!;
  }

  newName(): string {
    return `_${this.names++}`;
  }

  /** Takes room for so many parts, if there is that much left. */
  reserve(parts: number): boolean {
    if (this.parts + parts > MOST_PARTS) return false;
    this.parts += parts;
    return true;
  }

  /** Code that does what `target.next` does, with as much as it can of what follows. */
  send(target: Target, value: string): string {
    if (!('writeNext' in target) || this.onTheWay.has(target) || !this.reserve(1)) return this.callNext(target, value);
    this.onTheWay.add(target);
    const code = (target as Target & Routable).writeNext(this, value);
    this.onTheWay.delete(target);
    return code;
  }

  callNext(target: Target, value: string): string {
    return `${this.constant(target)}.next(${value});`;
  }
}
