import { signatureOf } from '../../src/csharp/symbols/declare-members.js';
import { isPublic } from '../../src/csharp/symbols/engine-view.js';
import { levelsOf } from '../../src/csharp/symbols/lookup.js';
import { type ScriptMethod } from '../../src/csharp/symbols/members.js';
import type { ScriptClass } from '../../src/csharp/symbols/script-class.js';
import { sameTypes, type Type } from '../../src/dotnet/index.js';
import { type Overload } from './choose-method.js';

export interface Method extends Overload {
  readonly script: ScriptMethod;
  readonly owner: Type;
}

/** They are read with Dynamic for any type that we lack, so that a script that cannot run still has them. */
export function methodsNamed(declared: ScriptClass, name: string): Method[] {
  const all = levelsOf(declared.program, declared.type).flatMap(({ declared: level, type: owner }, depth) =>
    level
      .members()
      .methods.filter((script) => script.name === name && isPublic(script) && !script.isStatic)
      .map((script): Method => {
        const { parameters, returns } = signatureOf({ ...script.where, isLenient: true }, script.syntax);
        const own = parameters.map((parameter) => ({ ...parameter, type: level.within(owner, parameter.type) }));
        return {
          script,
          owner,
          depth,
          typeParameters: script.typeParameters,
          parameters: own,
          returns: level.within(owner, returns),
        };
      }),
  );
  const typesOf = ({ parameters }: Method): Type[] => parameters.map(({ type }) => type);
  return all.filter(
    (method) => !all.some((other) => other.depth < method.depth && sameTypes(typesOf(other), typesOf(method))),
  );
}
