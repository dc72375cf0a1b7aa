import { allStandardPackages } from '../../operators/index.js';
import type { NodeXml, OperatorDefinition, OperatorKind } from '../compiler/define-operator.js';
import { propertiesOf } from '../compiler/node-xml.js';
import { parseXml } from '../document/xml.js';
import { showValue } from '../dotnet/show-value.js';

export interface PropertyReference {
  readonly name: string;
  readonly type: string;
  /** As text; null if it has none. */
  readonly default: string | null;
  /** The members, if it is an enum. */
  readonly values?: readonly string[];
  readonly description: string;
}

export interface OperatorReference {
  readonly name: string;
  readonly namespace: string;
  readonly assembly: string;
  readonly kind: OperatorKind;
  readonly summary: string;
  readonly aliases: readonly string[];
  /** `most` is null for any number. */
  readonly inputs: { readonly least: number; readonly most: number | null };
  readonly properties: readonly PropertyReference[];
}

function describeProperties(operator: OperatorDefinition, xml: NodeXml): PropertyReference[] {
  return Object.entries(propertiesOf(operator, xml)).map(([name, { type, default: value, description }]) => ({
    name,
    type: type.kind === 'dynamic' ? 'any' : type.name,
    default: value === null ? null : showValue(type, value),
    values: (type.kind === 'nullable' ? type.args[0] : type).traits.enumeration?.members.map(([member]) => member),
    description,
  }));
}

/** Every operator that comes with shohin, by namespace and then by name. */
export async function describeOperators(): Promise<OperatorReference[]> {
  const none = (): undefined => undefined;
  const bareNode = {
    element: parseXml('<Node />', ''),
    typeArgumentCount: 0,
    typeArgument: none,
    mappedType: none,
    heldProperty: none,
  };
  const all = (await allStandardPackages()).flatMap(({ assembly, namespace, operators }) =>
    operators.map((operator) => ({
      name: operator.name,
      namespace: operator.namespace ?? namespace!,
      assembly,
      kind: operator.kind,
      summary: operator.summary,
      aliases: operator.aliases ?? [],
      inputs: { least: operator.inputs[0], most: operator.inputs[1] === Infinity ? null : operator.inputs[1] },
      properties: describeProperties(operator, bareNode),
    })),
  );
  return all.sort((a, b) => a.namespace.localeCompare(b.namespace, 'en') || a.name.localeCompare(b.name, 'en'));
}
