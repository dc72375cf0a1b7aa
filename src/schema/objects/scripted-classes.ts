import type { Traits, Type } from '../../dotnet/model/type.js';

/** What a lab's C# partial class adds to a class of a schema. */
export interface ScriptedPart extends Required<
  Pick<Traits, 'members' | 'methods' | 'operators' | 'indexer' | 'castTo' | 'castFrom'>
> {
  readonly interfaces: () => readonly Type[];
  /** Whether it has more members, which cannot run here. */
  readonly isIncomplete: () => boolean;
}

/** The scripts' contribution to a project. They need the schemas' classes first, so it is filled in later. */
export class ScriptedClasses {
  partOf: (fullName: string) => ScriptedPart | undefined = () => undefined;
}

/** A class's own traits, with a script's after them. A JavaScript extension is among its own, so it wins. */
export function scriptedTraits(own: Traits, part: () => ScriptedPart | undefined): Traits {
  const isNew = ({ name }: { name: string }): boolean => !own.members!().some((other) => other.name === name);
  return {
    members: () => [...own.members!(), ...(part()?.members().filter(isNew) ?? [])],
    methods: () => [...own.methods!(), ...(part()?.methods() ?? [])],
    operators: () => [...own.operators!(), ...(part()?.operators() ?? [])],
    indexer: () => part()?.indexer() ?? [],
    castTo: (to) => part()?.castTo(to),
    castFrom: (from) => part()?.castFrom(from),
  };
}
