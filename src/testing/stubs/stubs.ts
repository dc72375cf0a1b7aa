import type { Compilation } from '../../compiler/compile.js';
import type { OperatorDefinition } from '../../compiler/define-operator.js';
import { targetsOf } from '../../compiler/externalized.js';
import type { Simulation } from '../../compiler/for-tools.js';
import { descendants, type Graph, type Node } from '../../compiler/node.js';
import type { Sources } from '../../compiler/sources.js';
import { fullNameOf } from '../../document/type-name.js';
import { placePrefix, type ErrorCode } from '../../support/errors.js';
import { isSink, resemblesSubject } from '../unknown-nodes.js';
import { withFallback, type Excuse } from './fallback.js';
import { stubMapping, stubOperator, stubSubject } from './operators.js';
import { starvedNodes } from './starvation.js';

/** A node that `stubMissing` has taken the place of. */
export interface StubbedNode {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly path: readonly string[];
  /** The package that has it in Bonsai, and its name there. */
  readonly package: string;
  readonly name: string;
  /** `unavailable`: it failed for want of a file on the rig's own disk, or of a property that a stand-in would set. */
  readonly why: 'missing' | 'hardware' | 'port' | 'program' | 'unavailable';
  /** `silent` gives only what the test pushes, and `sink` gives its input on. */
  readonly as: 'silent' | 'sink' | 'subject' | 'simulated';
}

/** @internal */
export interface Stub extends Pick<StubbedNode, 'package' | 'name' | 'why' | 'as'> {
  readonly operator: OperatorDefinition;
  readonly simulation?: Simulation;
  /** True of a fallback for as long as the node itself works. */
  isUnused?: boolean;
}

const FOR_A_FILE = 'point it at a file that is here, or push what it would read by its key';
const FOR_A_PROPERTY = 'the property is mapped from a silent stand-in: replace that with one that gives a value';
/** What comes of a property that has no value, or only the one that was last saved on the rig. */
const WITHOUT_MAPPING: readonly ErrorCode[] = ['missing-property', 'file-in-use', 'file-exists', 'unreadable-file'];

type Lack = Pick<Stub, 'package' | 'name'>;

/** @internal Chooses a stand-in for each node that we lack, or that would reach outside the run. */
export class Stubs {
  private readonly chosen = new WeakMap<Node, Stub>();
  /** By place, the nodes that only a build shows to need what we lack, as an expression may. */
  private readonly unbuildable = new Map<string, Lack>();
  private surveyed: Graph | undefined;
  /** The ids of the nodes with a property that is mapped from a stand-in, or from a node that may become one. */
  private mayBeStarved: ReadonlySet<string> = new Set();
  /** The ids of the nodes that have become stand-ins while running. */
  private readonly fallen = new Set<string>();

  constructor(private readonly sources: Sources) {}

  readonly choose = (node: Node): OperatorDefinition | 'keep' => {
    const stub = this.stubFor(node);
    if (stub !== undefined) this.chosen.set(node, stub);
    else this.addFallback(node);
    return stub?.operator ?? 'keep';
  };

  /** Takes in a build of the whole file, for the builds after it. */
  survey(graph: Graph): void {
    this.surveyed = graph;
    this.mayBeStarved = this.starvedOfProperties(() => true);
  }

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

  private starvedOfProperties(hasFallen: (id: string) => boolean): Set<string> {
    const stubs = this.within(this.surveyed!);
    for (const [node, stub] of stubs) if (stub.isUnused) stubs.set(node, { ...stub, isUnused: !hasFallen(node.id) });
    const starved = starvedNodes(this.surveyed!, stubs, () => false);
    return new Set([...starved.keys()].flatMap(mappedNodes).map(({ id }) => id));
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

  /** The node stays the workflow's own, and counts in its coverage. */
  private addFallback(node: Node): void {
    const { definition, source } = node;
    if (definition === undefined || definition.role !== undefined || source.graph !== undefined) return;
    const usesFiles = definition.effects?.includes('file') === true;
    if (!usesFiles && !this.mayBeStarved.has(node.id)) return;
    const isStarved = (): boolean =>
      this.mayBeStarved.has(node.id) && this.starvedOfProperties((id) => this.fallen.has(id)).has(node.id);
    const excuse: Excuse = (code) => {
      if (code === 'windows-path' && usesFiles) return FOR_A_FILE;
      return WITHOUT_MAPPING.includes(code) && (this.fallen.has(node.id) || isStarved()) ? FOR_A_PROPERTY : undefined;
    };
    const operator = withFallback(definition, excuse, () => {
      stub.isUnused = false;
      this.fallen.add(node.id);
    });
    const stub: Stub = {
      ...{ package: source.type!.assembly, name: fullNameOf(source.type!), operator, isUnused: true },
      why: 'unavailable',
      as: isSink(node) ? 'sink' : 'silent',
    };
    node.definition = operator;
    this.chosen.set(node, stub);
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

/** The nodes whose properties it sets, if it is a mapping. */
function mappedNodes({ role, source, successors }: Node): Node[] {
  const names = role?.kind === 'attachment' ? (role.maps?.(source.element) ?? []).map(({ name }) => name) : [];
  try {
    return successors.flatMap(({ target }) => names.flatMap((name) => targetsOf(target, name))).map(({ node }) => node);
  } catch {
    // The build reports a mapping to a property that is not there.
    return [];
  }
}

function plainStub(lack: Lack, why: Stub['why'], known: OperatorDefinition | undefined, passesOn: boolean): Stub {
  return { ...lack, why, as: passesOn ? 'sink' : 'silent', operator: stubOperator(known, passesOn) };
}

/** @internal */
export function listStubbed(stubs: ReadonlyMap<Node, Stub>): StubbedNode[] {
  const inUse = [...stubs].filter(([, { isUnused }]) => !isUnused);
  return inUse.map(([{ place }, { package: assembly, name, why, as }]) => {
    const { file, line, column, path } = place;
    return { file, line, column, path, package: assembly, name, why, as };
  });
}
