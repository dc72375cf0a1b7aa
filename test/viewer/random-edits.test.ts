import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareVersions } from '../../src/viewer/diagram/differences.js';
import { wordsFor } from '../../src/viewer/diagram/labels.js';
import { readDiagram } from '../../src/viewer/diagram/read-diagram.js';
import { everyNode, type Diagram, type DiagramEdge, type DiagramNode } from '../../src/viewer/drawing/diagram.js';
import { needsShared, projectRoot } from '../support/requirements.js';

type Writable<Value> = { -readonly [Key in keyof Value]: Value[Key] };
type Node = Writable<Omit<DiagramNode, 'inside'>> & { inside?: Graph; isWrapped: boolean };
type Edge = Omit<DiagramEdge, 'from' | 'to'> & { from: Node; to: Node };
/** A diagram whose edges hold their nodes, so that it can be edited. */
type Graph = { nodes: Node[]; edges: Edge[] };
/** Makes an edit, and gives the lines that should tell of it, once all the edits are made. */
type Edit = (node: Node, graph: Graph, pick: <Item>(items: Item[]) => Item) => (() => string[]) | undefined;

function editable({ nodes, edges }: Diagram): Graph {
  const copies = nodes.map((node) => ({
    ...node,
    include: undefined,
    inside: node.inside && editable(node.inside),
    isWrapped: node.label === node.typeName,
  }));
  return { nodes: copies, edges: edges.map((edge) => ({ ...edge, from: copies[edge.from], to: copies[edge.to] })) };
}

/** `order` renumbers the nodes, as the editor does when it saves. */
function saved({ nodes, edges }: Graph, order = (all: Node[]) => all, prefix = ''): Diagram {
  const ordered = order(nodes);
  return {
    nodes: ordered.map((node, at) => ({
      ...node,
      id: prefix + at,
      inside: node.inside && saved(node.inside, order, `${prefix}${at}/`),
    })),
    edges: edges.map((edge) => ({ ...edge, from: ordered.indexOf(edge.from), to: ordered.indexOf(edge.to) })),
  };
}

const tidy = (text: string) => text.replace(/\s+/g, ' ');
const edgeLine = (change: string, { from, to, input }: Edge) =>
  `${change} edge ${tidy(from.label)} → ${tidy(to.label)} (Source${input + 1})`;

function set(node: Node, name: string) {
  const value = `edited${node.id}`;
  node.properties = node.properties.map(([own, old]) => [own, own === name ? value : old]);
  if (!node.isWrapped) node.label = wordsFor(node.typeName, false, [...node.properties, ...(node.given ?? [])]).label;
  return () => [`changed ${tidy(node.label)}: ${name} → ${value}`];
}

const EDITS: Record<string, Edit> = {
  value: (node, _, pick) => (node.properties.length === 0 ? undefined : set(node, pick([...node.properties])[0])),
  disable(node) {
    node.disabled = !node.disabled;
    return () => [`changed ${tidy(node.label)}: now ${node.disabled ? 'disabled' : 'enabled'}`];
  },
  remove(node, graph) {
    if (node.inside !== undefined) return undefined;
    const gone = graph.edges.filter(({ from, to }) => from === node || to === node);
    graph.nodes = graph.nodes.filter((other) => other !== node);
    graph.edges = graph.edges.filter((edge) => !gone.includes(edge));
    return () => [`removed ${tidy(node.label)}`, ...gone.map((edge) => edgeLine('removed', edge))];
  },
  insert(node, graph, pick) {
    const model = pick(graph.nodes.filter(({ inside, properties }) => !inside && properties.length > 0));
    const cut = graph.edges.find(({ to }) => to === node);
    if (model === undefined || cut === undefined) return undefined;
    // It is of an operator that the file lacks, or it could as well be a neighbour, or a removed node, with a new value.
    const added = { ...model, id: `${node.id}+`, operator: `Lab.${model.typeName}` };
    set(added, added.properties[0][0]);
    const edges = [
      { ...cut, to: added, input: 0 },
      { ...cut, from: added },
    ];
    graph.nodes.push(added);
    graph.edges.splice(graph.edges.indexOf(cut), 1, ...edges);
    return () => [
      `added ${tidy(added.label)}`,
      edgeLine('removed', cut),
      ...edges.map((edge) => edgeLine('added', edge)),
    ];
  },
  cut(node, graph) {
    const cut = graph.edges.find(({ to }) => to === node);
    graph.edges = graph.edges.filter((edge) => edge !== cut);
    return cut && (() => [edgeLine('removed', cut)]);
  },
};

/** Without the groups on the way, the numbers of namesakes, the places in the file and the old values. */
function listed(older: Diagram, newer: Diagram): string[] {
  const { diagram, differences } = compareVersions(older, newer);
  const nodes = new Map([...everyNode(diagram)].map((each) => [each.node.id, each]));
  return differences.map(({ change, text, node: id }) => {
    const { node, around } = nodes.get(id!)!;
    const way = around.map(({ label }) => `${tidy(label)} > `).join('');
    const plain = text.replace(/(?<=\S)#\d+(?= [>(→])/g, '').replace(way, '');
    if (plain.startsWith('edge ')) return `${change} ${plain}`;
    const detail = plain.slice(plain.indexOf(`${node.place})`) + node.place.length + 1);
    return `${change} ${tidy(node.label)}${detail.replace(/^(: [^:]+): .* → /, '$1 → ')}`;
  });
}

async function holdsFor(file: string, numRuns: number) {
  const whole = await readDiagram(file, { extensions: false, environment: false });
  // The edits fall in one group and those inside it, where they are most likely to be confused with each other.
  const scopes = [whole, ...[...everyNode(whole)].flatMap(({ node }) => node.inside ?? [])].filter(
    (scope) => scope.nodes.length > 3 && [...everyNode(scope)].length < 300,
  );
  const numbers = fc.infiniteStream(fc.noBias(fc.nat()));
  const kinds = fc.array(fc.constantFrom(...Object.keys(EDITS), 'rename'), { minLength: 1, maxLength: 4 });
  const property = fc.property(kinds, numbers, (chosen, stream) => {
    const pick = <Item>(items: Item[]) => items[stream.next().value % items.length];
    const graph = editable(pick(scopes));
    const older = saved(graph);
    const within = (inner: Graph): { node: Node; graph: Graph }[] =>
      inner.nodes.flatMap((node) => [{ node, graph: inner }, ...(node.inside ? within(node.inside) : [])]);
    let free = within(graph);
    const lines = chosen.flatMap((kind) => {
      const isNamedGroup = ({ node }: { node: Node }) =>
        node.inside && node.properties.some(([name]) => name === 'Name');
      const target = pick(kind === 'rename' ? free.filter(isNamedGroup) : free);
      if (target === undefined) return [];
      const { node, graph: around } = target;
      // One edit would hide another of the same node or edge.
      const touched = around.edges.flatMap(({ from, to }) => (from === node || to === node ? [from, to] : []));
      free = free.filter((each) => each.node !== node && !touched.includes(each.node));
      return (kind === 'rename' ? set(node, 'Name') : EDITS[kind](node, around, pick)) ?? [];
    });
    const shuffled = (nodes: Node[]) =>
      nodes
        .map((node) => ({ node, place: stream.next().value }))
        .sort((a, b) => a.place - b.place)
        .map(({ node }) => node);
    expect(listed(older, saved(graph, shuffled)).sort()).toEqual(lines.flatMap((line) => line()).sort());
  });
  fc.assert(property, { seed: 19, numRuns, endOnFailure: true });
}

it('lists a few random edits of the shipped decoder as exactly those', () =>
  holdsFor(join(projectRoot, 'workflows', 'decode.bonsai'), 60));

it("lists a few random edits of a lab's rig as exactly those", (context) =>
  holdsFor(needsShared(context, 'corpus', 'AllenNeuralDynamics+Aind.Behavior.VrForaging', 'src', 'main.bonsai'), 300));
