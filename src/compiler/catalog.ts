import { fullNameOf, type TypeName } from '../document/type-name.js';
import type { Type } from '../dotnet/index.js';
import type { OperatorDefinition } from './define-operator.js';

/** The operators and types of one CLR namespace. */
export interface OperatorPackage {
  readonly assembly: string;
  /** Undefined for extensions that stand in for scripts, whatever namespace those are in. */
  readonly namespace: string | undefined;
  /** Namespaces in which older files have the same operators. */
  readonly formerNamespaces?: readonly string[];
  readonly operators: readonly OperatorDefinition[];
  /** Those that `TypeArguments` may name. */
  readonly types?: readonly Type[];
  /** Generic ones, by full name. */
  readonly genericTypes?: Readonly<Record<string, (args: readonly Type[]) => Type>>;
  /** The text of the workflows that are embedded in it, by the name that follows the colon in an include's path. */
  readonly workflows?: Readonly<Record<string, string>>;
}

type Name = Pick<TypeName, 'namespace' | 'name'>;

/** The packages that one workflow can see. The first to give a name keeps it. */
export class Catalog {
  private readonly added = new Set<OperatorPackage>();
  private readonly operators = new Map<string, OperatorDefinition>();
  private readonly formerNames = new Map<string, OperatorDefinition>();
  private readonly standIns = new Map<string, OperatorDefinition>();
  private readonly types = new Map<string, (args: readonly Type[]) => Type>();

  add(operatorPackage: OperatorPackage): void {
    if (this.added.has(operatorPackage)) return;
    this.added.add(operatorPackage);
    const { operators, formerNamespaces = [], types = [], genericTypes = {} } = operatorPackage;
    for (const operator of operators) {
      const { name, namespace = operatorPackage.namespace, aliases = [] } = operator;
      if (namespace === undefined) {
        for (const each of [name, ...aliases]) keepFirst(this.standIns, each, operator);
        continue;
      }
      keepFirst(this.operators, fullNameOf({ namespace, name }), operator);
      for (const home of [namespace, ...formerNamespaces]) {
        for (const each of [name, ...aliases]) {
          keepFirst(
            this.formerNames,
            each.includes('.') ? each : fullNameOf({ namespace: home, name: each }),
            operator,
          );
        }
      }
    }
    for (const type of types) keepFirst(this.types, type.definition, () => type);
    for (const [name, create] of Object.entries(genericTypes)) keepFirst(this.types, name, create);
  }

  findOperator(name: Name): OperatorDefinition | undefined {
    const fullName = fullNameOf(name);
    const byName = (key: string): OperatorDefinition | undefined =>
      this.operators.get(key) ?? this.formerNames.get(key);
    return (
      byName(fullName) ??
      // A class that builds its own expression is saved with or without that suffix.
      byName(fullName.replace(/Builder$/, '')) ??
      this.standIns.get(name.name)
    );
  }

  namesIn(namespace: string): string[] {
    const names = [...this.operators.keys()].filter((name) => name.startsWith(`${namespace}.`));
    return names.map((name) => name.slice(namespace.length + 1));
  }

  findType(name: Name): ((args: readonly Type[]) => Type) | undefined {
    return this.types.get(fullNameOf(name));
  }
}

function keepFirst<Value>(map: Map<string, Value>, key: string, value: Value): void {
  if (!map.has(key)) map.set(key, value);
}
