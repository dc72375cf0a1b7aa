import type { Type } from '../model/type.js';

/** A value of type Object. It keeps its own type, so that the Double 2 and the Int32 2 stay apart. */
export class Boxed {
  constructor(
    readonly type: Type,
    readonly value: unknown,
  ) {}
}
