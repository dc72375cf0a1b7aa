import { compileSelector, findMapping, type Selection } from '../../src/expression/index.js';
import type { Type } from '../../src/dotnet/index.js';

/** The selected members, as `target` if there is one. Bonsai leaves them as they are where it knows no conversion. */
export function selectAs(selector: string | null | undefined, input: Type, target: Type | undefined): Selection {
  const select = target && findMapping(selector, input, target);
  return select === undefined ? compileSelector(selector, input) : { type: target!, select };
}
