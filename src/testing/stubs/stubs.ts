import { isDeepStrictEqual } from 'node:util';
import type { Compilation } from '../../compiler/compile.js';
import type { OperatorDefinition } from '../../compiler/define-operator.js';
import { allExposed, targetsOf, type Target } from '../../compiler/externalized.js';
import type { Simulation } from '../../compiler/for-tools.js';
import { descendants, type Graph, type Node } from '../../compiler/node.js';
import type { Sources } from '../../compiler/sources.js';
import { fullNameOf } from '../../document/type-name.js';
import { placePrefix, type ErrorCode } from '../../support/errors.js';
import type { Values } from '../file-properties.js';
import { isSink, resemblesSubject } from '../unknown-nodes.js';
import { withFallback, type Advice } from './fallback.js';
import { stubMapping, stubOperator, stubSubject, type Traffic } from './operators.js';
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
  /** `unavailable`: it failed for want of a file on the rig's own disk, or of what a stand-in would have given it. */
  readonly why: 'missing' | 'hardware' | 'port' | 'program' | 'unavailable';
  /** `silent` gives only what the test pushes, and `sink` gives its input on. */
  readonly as: 'silent' | 'sink' | 'subject' | 'simulated';
}

/** @internal */
export interface Stub extends Pick<StubbedNode, 'package' | 'name' | 'why' | 'as'> {
  readonly operator: OperatorDefinition;
  readonly simulation?: Simulation;
  /** Whether the real node may have declared subjects, as an include does. */
  readonly mayDeclare?: boolean;
  /** True of a fallback for as long as the node itself works. */
  isUnused?: boolean;
}

const FOR_A_FILE = 'point it at a file that is here, or push what it would read by its key';
const FOR_A_PROPERTY = 'the property is mapped from a silent stand-in: replace that with one that gives a value';
const FOR_ELEMENTS = 'a stand-in before it keeps back what it is given: push its results, or replace it';
/** What comes of a property that has no value, or only the one that was last saved on the rig. */
const WITHOUT_MAPPING: readonly ErrorCode[] = [
  'missing-property',
  'file-in-use',
  'file-exists',
  'unreadable-file',
  'script-exception',
];
/** A script may have its path in its code, where no test can change it. */
const RIGS_OWN_FILE: readonly ErrorCode[] = ['windows-path', 'script-file-missing'];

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

  /** The ids of the nodes downstream of a stand-in for an operator that we lack. */
  private mayBeEmpty: ReadonlySet<string> = new Set();
  /** By id, whether such a stand-in has been given elements and given none. One that has done neither is not here. */
  private readonly swallows = new Map<string, boolean>();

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
    this.mayBeStarved = new Set(this.starvedProperties(() => true).map(({ node }) => node.id));
    this.mayBeEmpty = this.downstreamOf(({ why }) => why === 'missing');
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

  private starvedProperties(hasFallen: (id: string) => boolean): Target[] {
    const stubs = this.within(this.surveyed!);
    for (const [node, stub] of stubs) if (stub.isUnused) stubs.set(node, { ...stub, isUnused: !hasFallen(node.id) });
    const starved = starvedNodes(this.surveyed!, stubs, () => false);
    return [...starved.keys()].flatMap(mappedProperties);
  }

  private downstreamOf(isCause: (stub: Stub, node: Node) => boolean): Set<string> {
    const causes = new Map([...this.within(this.surveyed!)].filter(([node, stub]) => isCause(stub, node)));
    return new Set([...starvedNodes(this.surveyed!, causes, () => false).keys()].map(({ id }) => id));
  }

  private plainStub(node: Node, lack: Lack, why: Stub['why'], known?: OperatorDefinition): Stub {
    const passesOn = (node.role === undefined || node.role.kind === 'include') && isSink(node);
    const traffic: Traffic = (way) => {
      if (why === 'missing') this.swallows.set(node.id, way === 'in' && this.swallows.get(node.id) !== false);
    };
    return { ...lack, why, as: passesOn ? 'sink' : 'silent', operator: stubOperator(known, passesOn, traffic) };
  }

  private stubFor(node: Node): Stub | undefined {
    const { definition, source, role } = node;
    if (source.type === undefined) return undefined;
    const own = { package: source.type.assembly, name: fullNameOf(source.type) };
    if (definition === undefined) {
      return resemblesSubject(node)
        ? { ...own, why: 'missing', as: 'subject', operator: stubSubject() }
        : this.plainStub(node, own, 'missing');
    }
    const why = definition.lacking === undefined ? definition.effects?.find((effect) => effect !== 'file') : 'missing';
    if (why !== undefined) {
      const { simulation } = definition;
      if (simulation === undefined) return this.plainStub(node, own, why, definition);
      return { ...own, why, as: 'simulated', operator: simulation.operator, simulation };
    }
    const lack = this.missingInclude(node) ?? this.unbuildableAt(node);
    if (lack === undefined) return undefined;
    if (role?.kind !== 'attachment' || role.passes !== undefined) {
      return { ...this.plainStub(node, lack, 'missing'), mayDeclare: role?.kind === 'include' };
    }
    return { ...lack, why: 'missing', as: 'silent', operator: stubMapping() };
  }

  /** The node stays the workflow's own, and counts in its coverage. */
  private addFallback(node: Node): void {
    const { definition, source } = node;
    if (definition === undefined || definition.role !== undefined || source.graph !== undefined) return;
    const usesFiles = definition.effects?.includes('file') === true;
    const mayBeEmpty = definition.needsElements === true && this.mayBeEmpty.has(node.id);
    if (!usesFiles && !mayBeEmpty && !this.mayBeStarved.has(node.id)) return;
    // Once the test has had a value mapped to it, what comes of that value is the workflow's own.
    const isStarved = (now: Values): boolean =>
      this.mayBeStarved.has(node.id) &&
      this.starvedProperties((id) => this.fallen.has(id)).some(
        (target) => target.node.id === node.id && isDeepStrictEqual(now[target.name], node.values[target.name]),
      );
    const excuse: Advice = (code, now) => {
      if (RIGS_OWN_FILE.includes(code) && usesFiles) return FOR_A_FILE;
      // A source that is silent is a rig at rest, which the workflow must bear. A transform that is silent is our doing.
      if (code === 'no-elements' && mayBeEmpty) {
        return this.downstreamOf((_, { id }) => this.swallows.get(id) === true).has(node.id) ? FOR_ELEMENTS : undefined;
      }
      return WITHOUT_MAPPING.includes(code) && (this.fallen.has(node.id) || isStarved(now))
        ? FOR_A_PROPERTY
        : undefined;
    };
    const remedy: Advice = (code) =>
      code !== 'script-exception' && WITHOUT_MAPPING.includes(code) ? this.howToSet(node) : undefined;
    const operator = withFallback(definition, excuse, remedy, () => {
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

  /** A rig's launcher often gives it the path of its settings, under a name that the failing node does not show. */
  private howToSet({ id }: Node): string | undefined {
    const exposed = allExposed(this.surveyed!).filter(({ targets }) => targets.some(({ node }) => node.id === id));
    const names = exposed.map(({ name }) => name).join(' or ');
    return names === '' ? undefined : `set the workflow's property ${names}, with -p or a test's properties`;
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

/** The properties that it sets, if it is a mapping. */
function mappedProperties({ role, source, successors }: Node): Target[] {
  const names = role?.kind === 'attachment' ? (role.maps?.(source.element) ?? []).map(({ name }) => name) : [];
  try {
    return successors.flatMap(({ target }) => names.flatMap((name) => targetsOf(target, name)));
  } catch {
    // The build reports a mapping to a property that is not there.
    return [];
  }
}

/** @internal */
export function listStubbed(stubs: ReadonlyMap<Node, Stub>): StubbedNode[] {
  const inUse = [...stubs].filter(([, { isUnused }]) => !isUnused);
  return inUse.map(([{ place }, { package: assembly, name, why, as }]) => {
    const { file, line, column, path } = place;
    return { file, line, column, path, package: assembly, name, why, as };
  });
}
