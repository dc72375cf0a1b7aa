import type { Observable } from 'rxjs';
import type { Behaviour, Implementation, OperatorDefinition } from '../../compiler/define-operator.js';
import { Types } from '../../dotnet/index.js';
import { defer, flow, map } from '../../runtime/index.js';
import { copyingTo } from '../../runtime/rx/copying-to.js';
import { ShohinError, type ErrorCode } from '../../support/errors.js';
import type { Values } from '../file-properties.js';
import { stubBehaviour } from './operators.js';

/** What the user can do about a fault, if it is one of the kind that this looks for. */
export type Advice = (code: ErrorCode, properties: Values) => string | undefined;

type Create = NonNullable<Behaviour<Values>['create']>;

const ignore = (): void => undefined;

/** `definition`, which warns and becomes a stand-in if it fails with an `excuse`. Another fault may get a `remedy`. */
export function withFallback(
  definition: OperatorDefinition,
  excuse: Advice,
  remedy: Advice,
  onFallback: () => void,
): OperatorDefinition {
  const standIn = stubBehaviour(definition.kind === 'sink', Types.Dynamic).create!;
  const guarded =
    (real: Create): Create =>
    (sources, properties, context, scope) =>
      flow((out) => {
        let fromInput: unknown;
        const noting = { next: ignore, complete: ignore, error: (error: unknown) => (fromInput = error) };
        const inputs = sources.map((source) => copyingTo(source, noting));
        const next = (value: unknown): void => out.next(value);
        const error = (cause: unknown): void => {
          if (!(cause instanceof ShohinError) || cause === fromInput) return out.error(cause);
          const hint = excuse(cause.code, properties);
          if (hint === undefined)
            return out.error(Object.assign(cause, { hint: cause.hint ?? remedy(cause.code, properties) }));
          onFallback();
          context.warn(`${cause.message}, so a stand-in takes this node's place`, hint);
          // An input that has run its course must not do its work twice.
          const stillToRun = cause.code === 'no-elements' ? [] : sources;
          out.listen(standIn(stillToRun, properties, context, scope), { next });
        };
        out.listen(
          defer(() => real(inputs, properties, context, scope)),
          { next, error },
        );
      });
  return {
    ...definition,
    build(node): Implementation<Values> | undefined {
      const { create, transform, filter } = definition;
      const own: Implementation<Values> | undefined = definition.build
        ? definition.build(node)
        : { create, transform, filter };
      return own === undefined || own.filter ? own : { output: own.output, create: guarded(asCreate(own)) };
    },
  };
}

function asCreate({ create, transform }: Behaviour<Values>): Create {
  return (
    create ??
    (([source], properties, context): Observable<unknown> =>
      map(source, (value) => transform!(value, properties, context)))
  );
}
