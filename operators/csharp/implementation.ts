import type { Observable } from 'rxjs';
import type { Implementation, NodeBuild } from '../../src/compiler/index.js';
import { construct } from '../../src/csharp/running/plain-data.js';
import { callableOf } from '../../src/csharp/symbols/members.js';
import type { ScriptClass } from '../../src/csharp/symbols/script-class.js';
import { ShohinError } from '../../src/support/errors.js';
import { type Choice } from './choose-method.js';
import { linkerFor } from './library/host.js';
import { ScriptProperties } from './properties.js';
import type { Method } from './methods.js';

type Values = Readonly<Record<string, unknown>>;

function gaveNull({ script: { name, where, syntax } }: Method): never {
  throw new ShohinError('null-value', `${name} returned null and no sequence`, {
    file: where.file.path,
    line: syntax.line,
  });
}

export function implement(
  declared: ScriptClass,
  properties: ScriptProperties,
  choice: Choice<Method>,
  { element }: NodeBuild<Values>,
): Implementation<Values> {
  const { method, typeArguments, gathersFrom, output } = choice;
  const key = {};
  return {
    output,
    create(inputs, values, context) {
      // As in Bonsai, a node has one object however often its workflow starts.
      const { self, process } = context.shared(key, () => {
        const linker = linkerFor(declared.program, context);
        const self = construct(linker, declared.type);
        properties.keepSet(self, linker, element, values, context);
        return { self, process: linker.routine(callableOf(method.script, method.owner), typeArguments) };
      });
      const args = gathersFrom === undefined ? inputs : [...inputs.slice(0, gathersFrom), inputs.slice(gathersFrom)];
      return (process(self, ...args) as Observable<unknown> | null) ?? gaveNull(method);
    },
  };
}
