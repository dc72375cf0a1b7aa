import { familyOf, isParameter } from '../../dotnet/framework/index.js';
import { sameType, type Type } from '../../dotnet/index.js';
import type { Program } from '../symbols/program.js';
import { convertsImplicitly } from './conversions.js';

/** Finds a generic method's type arguments from the types that it is given. */
export class Inference {
  private readonly bounds: { readonly exact: Type[]; readonly lower: Type[] }[];
  private readonly fixed: (Type | undefined)[];

  /** `given` are the first type arguments, where a call names some. */
  constructor(
    private readonly program: Program,
    private readonly parameters: readonly Type[],
    given: readonly Type[] = [],
  ) {
    this.bounds = parameters.map(() => ({ exact: [], lower: [] }));
    this.fixed = parameters.map((_, index) => given[index]);
  }

  /** All of them, or undefined if some are still not known. */
  get result(): Type[] | undefined {
    return this.fixed.includes(undefined) ? undefined : (this.fixed as Type[]);
  }

  /** The positions of the parameters in `type` that are not fixed yet. */
  unfixedIn(type: Type): number[] {
    const index = this.indexOf(type);
    return index < 0 ? type.args.flatMap((arg) => this.unfixedIn(arg)) : this.fixed[index] ? [] : [index];
  }

  known(type: Type): Type {
    return this.program.framework.substitute(type, this.parameters, this.fixed as Type[]);
  }

  /** Takes in that a value of `given` is passed for `wanted`. */
  add(given: Type, wanted: Type, isExact = false): void {
    const index = this.indexOf(wanted);
    if (index >= 0) return void this.bounds[index][isExact ? 'exact' : 'lower'].push(given);
    if (wanted.args.length === 0) return;
    if (wanted.kind === 'nullable' && given.kind !== 'nullable') return;
    const alike = (isExact ? [given] : familyOf(given)).find(
      ({ definition, args }) => definition === wanted.definition && args.length === wanted.args.length,
    );
    alike?.args.forEach((arg, place) =>
      this.add(arg, wanted.args[place], isExact || arg.valueType || !wanted.traits.covariant),
    );
  }

  /** Settles each of these parameters that has bounds. False if none had, or if one's bounds disagree. */
  fix(indexes: readonly number[] = this.parameters.flatMap((each) => this.unfixedIn(each))): boolean {
    const ready = indexes.filter((index) => this.bounds[index].exact.length + this.bounds[index].lower.length > 0);
    for (const index of ready) {
      const { exact, lower } = this.bounds[index];
      this.fixed[index] = [...exact, ...lower].find(
        (type) =>
          exact.every((other) => sameType(other, type)) && lower.every((other) => convertsImplicitly(other, type)),
      );
    }
    return ready.length > 0 && ready.every((index) => this.fixed[index]);
  }

  private indexOf(type: Type): number {
    return isParameter(type) ? this.parameters.findIndex(({ definition }) => definition === type.definition) : -1;
  }
}
