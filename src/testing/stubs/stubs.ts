import type { Compilation } from '../../compiler/compile.js';
import type { OperatorDefinition } from '../../compiler/define-operator.js';
import type { Simulation } from '../../compiler/for-tools.js';
import { descendants, type Graph, type Node } from '../../compiler/node.js';
import type { Sources } from '../../compiler/sources.js';
import { fullNameOf } from '../../document/type-name.js';
import { placePrefix } from '../../support/errors.js';
import { isSink, resemblesSubject } from '../unknown-nodes.js';
import { stubMapping, stubOperator, stubSubject } from './operators.js';

/** A node that `stubMissing` has taken the place of. */
export interface StubbedNode {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly path: readonly string[];
  /** The package that has it in Bonsai, and its name there. */
  readonly package: string;
  readonly name: string;
  readonly why: 'missing' | 'hardware' | 'port' | 'program';
  /** `silent` gives only what the test pushes, and `sink` gives its input on. */
  readonly as: 'silent' | 'sink' | 'subject' | 'simulated';
}

/** @internal */
export interface Stub extends Pick<StubbedNode, 'package' | 'name' | 'why' | 'as'> {
  readonly operator: OperatorDefinition;
  readonly simulation?: Simulation;
}

type Lack = Pick<Stub, 'package' | 'name'>;

/** @internal Chooses a stand-in for each node that we lack, or that would reach outside the run. */
export class Stubs {
  private readonly chosen = new WeakMap<Node, Stub>();
  /** By place, the nodes that only a build shows to need what we lack, as an expression may. */
  private readonly unbuildable = new Map<string, Lack>();

  constructor(private readonly sources: Sources) {}

  readonly choose = (node: Node): OperatorDefinition | 'keep' => {
    const stub = this.stubFor(node);
    if (stub !== undefined) this.chosen.set(node, stub);
    return stub?.operator ?? 'keep';
  };

  /** Takes in what a build still lacked. If there was anything new, that build must be made again. */
  learnFrom({ missing }: Compilation): boolean {
    const before = this.unbuildable.size;
    for (const each of missing.filter(({ kind }) => kind !== 'type')) {
      for (const use of each.uses) this.unbuildable.set(placePrefix(use), { package: each.package, name: each.name });
    }
    return this.unbuildable.size > before;
  }

  within(graph: Graph): Map<Node, Stub> {
    const stubbed = [...descendants(graph)].filter((node) => this.chosen.has(node));
    return new Map(stubbed.map((node) => [node, this.chosen.get(node)!]));
  }

  private stubFor(node: Node): Stub | undefined {
    const { definition, source, role } = node;
    if (source.type === undefined) return undefined;
    const own = { package: source.type.assembly, name: fullNameOf(source.type) };
    if (definition === undefined) {
      return resemblesSubject(node)
        ? { ...own, why: 'missing', as: 'subject', operator: stubSubject() }
        : plainStub(own, 'missing', undefined, isSink(node));
    }
    const why = definition.lacking === undefined ? definition.effects?.find((effect) => effect !== 'file') : 'missing';
    if (why !== undefined) {
      const { simulation } = definition;
      if (simulation === undefined) return plainStub(own, why, definition, isSink(node));
      return { ...own, why, as: 'simulated', operator: simulation.operator, simulation };
    }
    const lack = this.missingInclude(node) ?? this.unbuildableAt(node);
    if (lack === undefined) return undefined;
    if (role?.kind !== 'attachment' || role.passes !== undefined) {
      return plainStub(lack, 'missing', undefined, role === undefined && isSink(node));
    }
    return { ...lack, why: 'missing', as: 'silent', operator: stubMapping() };
  }

  private missingInclude({ role, values }: Node): Lack | undefined {
    const path = role?.kind === 'include' ? (values[role.pathProperty] as string) : '';
    const included = path === '' ? undefined : this.sources.included(path);
    return included && 'missingFrom' in included ? { package: included.missingFrom, name: path } : undefined;
  }

  private unbuildableAt(node: Node): Lack | undefined {
    return this.unbuildable.size === 0 ? undefined : this.unbuildable.get(placePrefix(node.place));
  }
}

function plainStub(lack: Lack, why: Stub['why'], known: OperatorDefinition | undefined, passesOn: boolean): Stub {
  return { ...lack, why, as: passesOn ? 'sink' : 'silent', operator: stubOperator(known, passesOn) };
}

/** @internal */
export function listStubbed(stubs: ReadonlyMap<Node, Stub>): StubbedNode[] {
  return Array.from(stubs, ([{ place }, { package: assembly, name, why, as }]) => {
    const { file, line, column, path } = place;
    return { file, line, column, path, package: assembly, name, why, as };
  });
}
