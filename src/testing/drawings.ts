import type { Painter, Screen, ShaderDeclaration } from '../../operators/kit/screen/screen.js';
import { allExposed, type Target } from '../compiler/externalized.js';
import { descendants, type Graph, type Node } from '../compiler/node.js';
import { asGiven } from '../compiler/property.js';
import { toJavaScript } from '../dotnet/index.js';
import type { OperatorContext } from '../runtime/context.js';
import type { Execution } from '../runtime/execution.js';
import type { NodeRun } from '../runtime/node-run.js';
import { refusal } from './refusal.js';
import { ancestorsOf, matcher, noSuchNode } from './selector.js';
import { millisecondsOf } from './time.js';

type Values = Readonly<Record<string, unknown>>;

/** Each takes some 500 bytes, and a long test's memory is to stay flat. */
const KEPT_DRAWINGS = 20_000;

/** One thing that was drawn on one frame. */
export interface Drawing {
  /** The number of the render that showed it, from 1. With no window, 0. */
  readonly frame: number;
  /** Milliseconds since the start. */
  readonly time: number;
  /** The shader, or the scene. */
  readonly shader: string;
  readonly mesh: string | null;
  /** The shader's variables as they stood. */
  readonly uniforms: Values;
  /** By slot, the names of the textures that were bound. */
  readonly textures: Readonly<Record<string, string | null>>;
  /** The properties of the include or group that drew it, as they stood. */
  readonly properties: Values;
}

/** What has been given to a shader. A record is replaced when it changes, so drawings that agree share one. */
interface ShaderState {
  uniforms: Values;
  textures: Drawing['textures'];
}

/** A node that draws, with the include or group that it draws for. */
interface Drawer {
  readonly node: Node;
  readonly readers: readonly (readonly [name: string, read: () => unknown])[];
  properties: Values;
}

interface Stroke extends Omit<Drawing, 'frame' | 'time'> {
  frame: number;
  time: number;
  readonly node: Node;
}

const isPlain = (value: unknown): value is Values => (value as object | null | undefined)?.constructor === Object;

/** Whether two values of one variable are sure to be the same. It runs for every uniform of every drawing. */
function agree(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isPlain(a) || !isPlain(b)) return false;
  for (const name in a) if (!agree(a[name], b[name])) return false;
  for (const name in b) if (!(name in a)) return false;
  return true;
}

function withValue<Value>(values: Readonly<Record<string, Value>>, name: string, value: Value): Record<string, Value> {
  return agree(values[name], value) ? values : { ...values, [name]: value };
}

/** @internal What a test's workflow draws, frame by frame. */
export class Drawings implements Painter {
  private readonly shaders = new Map<string, ShaderState>();
  private readonly drawers = new Map<OperatorContext, Drawer>();
  /** The shaders that draw a mesh of their own on every frame. */
  private readonly unasked = new Map<string, () => void>();
  private waiting: Stroke[] = [];
  private shown: readonly Stroke[] = [];
  /** Undefined once there have been more than the test keeps. */
  private history: Stroke[] | undefined = [];

  constructor(
    private readonly screen: Screen,
    private readonly execution: Execution,
    private readonly graph: Graph,
    private readonly keep = KEPT_DRAWINGS,
  ) {}

  declare({ name, mesh, uniforms }: ShaderDeclaration, node: OperatorContext): void {
    this.shaders.set(name, { uniforms, textures: {} });
    if (mesh !== undefined) this.unasked.set(name, () => this.draw(name, mesh, node));
  }

  setUniform(shader: string, name: string, value: unknown): void {
    const state = this.stateOf(shader);
    state.uniforms = withValue(state.uniforms, name, value);
  }

  bindTexture(shader: string, slot: string, texture: string | null): void {
    const state = this.stateOf(shader);
    state.textures = withValue(state.textures, slot, texture);
  }

  draw(shader: string, mesh: string | null, context: OperatorContext): void {
    const drawer = this.drawers.get(context) ?? this.addDrawer(context as NodeRun);
    for (const [name, read] of drawer.readers) drawer.properties = withValue(drawer.properties, name, read());
    const { uniforms, textures } = this.stateOf(shader);
    const { node, properties } = drawer;
    const stroke = { frame: 0, time: this.now, shader, mesh, uniforms, textures, properties, node };
    if (this.screen.expectsWindow) return void this.waiting.push(stroke);
    // With no window, all that is drawn at one time counts as a frame.
    this.shown = this.shown[0]?.time === stroke.time ? [...this.shown, stroke] : [stroke];
    this.remember(stroke);
  }

  show(frame: number): void {
    for (const draw of this.unasked.values()) draw();
    [this.shown, this.waiting] = [this.waiting, []];
    for (const stroke of this.shown) {
      [stroke.frame, stroke.time] = [frame, this.now];
      this.remember(stroke);
    }
  }

  all(key: string | undefined): Drawing[] {
    if (this.history !== undefined) return this.chosen(this.history, key);
    const hint = 'read onScreen(…), or give testWorkflow a larger keep';
    throw refusal('too-many-values', `more has been drawn than the ${this.keep} things that are kept`, hint);
  }

  lastFrame(key: string | undefined): Drawing[] {
    return this.chosen(this.shown, key);
  }

  private get now(): number {
    return millisecondsOf(this.execution.clock.elapsedTicks);
  }

  private remember(stroke: Stroke): void {
    if (this.history !== undefined && this.history.push(stroke) > this.keep) this.history = undefined;
  }

  private stateOf(shader: string): ShaderState {
    if (!this.shaders.has(shader)) this.shaders.set(shader, { uniforms: {}, textures: {} });
    return this.shaders.get(shader)!;
  }

  private addDrawer(run: NodeRun): Drawer {
    const node = run.node as Node;
    const around = ancestorsOf(node).reverse();
    const part =
      around.find(({ role }) => role?.kind === 'include') ?? around.find(({ graph }) => allExposed(graph!).length > 0);
    const exposed = allExposed(part?.graph ?? this.graph).filter(({ targets }) => targets.length > 0);
    const readers = exposed.map(({ name, targets }) => [name, this.readerOf(targets[0])] as const);
    this.drawers.set(run, { node, readers, properties: {} });
    return this.drawers.get(run)!;
  }

  private readerOf({ node, name, property }: Target): () => unknown {
    const { properties } = this.execution.nodeRun(node);
    const readable = toJavaScript(property.type);
    return () => readable(asGiven(property, properties[name]));
  }

  /** A key is a shader's name, or chooses nodes as for `replace`, and with them all that is drawn inside them. */
  private chosen(strokes: readonly Stroke[], key: string | undefined): Drawing[] {
    const isWanted = key === undefined ? (): boolean => true : this.filterFor(key);
    return strokes.filter(isWanted).map(({ frame, time, shader, mesh, uniforms, textures, properties }) => {
      return { frame, time, shader, mesh, uniforms, textures, properties };
    });
  }

  private filterFor(key: string): (stroke: Stroke) => boolean {
    const nodes = [...descendants(this.graph)].filter(({ disabled }) => !disabled);
    const inside = new Set(nodes.filter(matcher(key)).flatMap((node) => [node, ...descendants(node.graph)]));
    const isShader = this.shaders.has(key) || nodes.some(({ values }) => values.ShaderName === key);
    if (inside.size === 0 && !isShader) throw noSuchNode('drawn', key, nodes);
    return inside.size > 0 ? ({ node }) => inside.has(node) : ({ shader }) => shader === key;
  }
}
