import type { Observer } from 'rxjs';
import { Keyboard, parseKeys } from '../../operators/kit/keyboard/keyboard.js';
import { Mouse, parseButton, type MouseButton } from '../../operators/kit/keyboard/mouse.js';
import { DEFAULT_WINDOW } from '../../operators/kit/screen/frame-window.js';
import { Screen } from '../../operators/kit/screen/screen.js';
import { Run, type RunResult } from '../api/run.js';
import { pushedValue } from '../api/run-subject.js';
import { descendants, type Node } from '../compiler/node.js';
import { fromJavaScript, Types } from '../dotnet/index.js';
import type { SimulatedDevice } from '../harp/device-handle.js';
import type { NodeWatcher } from '../runtime/execution.js';
import type { Problem } from '../support/problem.js';
import { liveSubjects, type Inlet, type Notice } from './channel.js';
import type { Channels } from './channels.js';
import { Coverage } from './coverage.js';
import type { CutLoose } from './cut-loose.js';
import { Drawings, type Drawing } from './drawings.js';
import { Driver } from './driver.js';
import { handlesOf, type Handles } from './handles.js';
import { drawMarbles, parseMarbles, sendNotice, type MarbleOptions } from './marbles.js';
import { refusal, withHint } from './refusal.js';
import { ScratchFolder } from './scratch-folder.js';
import { starvedNodes } from './stubs/starvation.js';
import { listStubbed, type StubbedNode } from './stubs/stubs.js';
import { Devices, wireStubs } from './stubs/wiring.js';
import { UnknownSubject } from './surroundings.js';
import type { TestOptions } from './test-workflow.js';
import { millisecondsOf, ticksOf, type Duration } from './time.js';

export interface TimedValue<Value = unknown> {
  /** Milliseconds since the start. */
  readonly time: number;
  readonly value: Value;
}

/**
 * A running workflow under test. A name is that of a subject, an input, a replacement or a recorded node; where it
 * can be left out, that means the workflow's output. If the workflow fails, the call that made it fail throws.
 */
export class WorkflowTest {
  /** Which nodes have fired in this test. */
  readonly coverage = new Coverage();
  private readonly devices: Devices;
  private readonly drawings: Drawings;
  private readonly run: Run;
  private readonly driver: Driver;
  private readonly channels: Channels;
  private readonly scratch: ScratchFolder;
  private readonly holdingOneValue: ReadonlySet<string>;
  private readonly warned: Problem[];
  private readonly closed: Promise<void>;
  private isClosed = false;
  private written = '';

  /** @internal */
  constructor(
    private readonly cut: CutLoose,
    warnings: Problem[],
    channels: Channels,
    options: TestOptions,
  ) {
    const { compilation, made, stubs } = cut;
    const { graph, plan } = compilation;
    const starvation =
      stubs.size === 0
        ? undefined
        : (): Map<Node, Node> => starvedNodes(graph, stubs, (node) => channels.hasPushedInto(node));
    const counters = [this.coverage, options.coverage].flatMap((each) => each?.countersFor(graph, starvation) ?? []);
    this.channels = channels;
    this.scratch = new ScratchFolder(options.scratchFolder);
    this.warned = [...compilation.warnings, ...warnings];
    this.run = new Run(compilation, [], {
      seed: options.seed ?? 0,
      endWhenIdle: false,
      stdout: (text) => (this.written += text),
      onLog: options.onLog,
      onWarning: (warning) => this.warned.push(warning),
      settings: {
        time: 'manual',
        scratchFolder: this.scratch.path,
        watch: (node) => watcher(node as Node, counters, channels),
        watchSubject: (node, subject) => channels.subjectMade(node as Node, subject),
      },
    });
    const { execution } = this.run;
    this.driver = new Driver(this.run, options.allowFailure ?? false);
    this.closed = execution.concluded.then(() => ((this.isClosed = true), this.scratch.close()));
    this.holdingOneValue = new Set(made.filter(({ kind }) => kind === 'async').map(({ name }) => name));
    this.devices = new Devices(stubs, execution, this.driver);
    const screen = Screen.of(execution);
    screen.painter = this.drawings = new Drawings(screen, execution, graph, options.keep);
    channels.log.now = (): number => execution.clock.elapsedTicks;
    wireStubs(stubs, [...descendants(graph)], execution, channels);
    if (execution.outcome !== undefined) return;

    const around = plan.scope.slots.filter((slot) => made.some(({ name }) => name === slot.name));
    for (const slot of [...around, ...plan.inputs]) channels.addAround(slot.name, slot.in(execution.frame), slot.type);
    for (const { name, initial } of made) if (initial !== undefined) this.push(name, initial);
    const { frameRate } = options;
    if (frameRate !== undefined) screen.spare = { ...DEFAULT_WINDOW, TargetRenderFrequency: frameRate };
    this.run.start();
  }

  /** Milliseconds since the start. */
  get now(): number {
    return millisecondsOf(this.driver.ticks);
  }

  /** How the workflow ended, or undefined while it runs. */
  get outcome(): RunResult['outcome'] | undefined {
    return this.run.outcome;
  }

  /** The lines that the workflow has written to its standard output. */
  get printed(): string[] {
    this.driver.checkReadable();
    return this.written === '' ? [] : this.written.replace(/\r?\n$/, '').split(/\r?\n/);
  }

  get warnings(): Problem[] {
    return [...this.warned];
  }

  /** The nodes that `stubMissing` has taken the place of. */
  get stubbed(): StubbedNode[] {
    return listStubbed(this.cut.stubs);
  }

  /** @internal */
  get handles(): Handles {
    return handlesOf(this.cut);
  }

  /** Sends a value, which is checked against the type there. All that follows from it at once is done on return. */
  push(name: string, value?: unknown): void {
    const inlets = this.channels.inlets(name);
    const checked = new Map(inlets.map((inlet) => [inlet, withHint(() => pushedValue(name, inlet.type, value))]));
    this.send(name, (subject, inlet) => {
      subject.next(checked.get(inlet));
      if (this.holdingOneValue.has(name)) subject.complete();
    });
  }

  /** The device that `stubMissing` simulates for a node, chosen as for `replace`. With no key, the only one. */
  device(key?: string): SimulatedDevice {
    return this.devices.find(key) as SimulatedDevice;
  }

  complete(name: string): void {
    this.send(name, (subject) => subject.complete());
  }

  /** Sends an error, as a device that is unplugged would. */
  fail(name: string, error: unknown = new Error(`${name} failed`)): void {
    this.send(name, (subject) => subject.error(error));
  }

  /** Presses a key and lets it go: a member of Windows' Keys, after any modifiers, as in `'Control+R'`. */
  press(key: string): void {
    this.keyDown(key);
    this.keyUp(key);
  }

  keyDown(key: string): void {
    const keys = withHint(() => parseKeys(key));
    this.driver.act(() => Keyboard.of(this.run.execution).down(keys));
  }

  keyUp(key: string): void {
    const keys = withHint(() => parseKeys(key));
    this.driver.act(() => Keyboard.of(this.run.execution).up(keys));
  }

  /** Puts the pointer at a pixel of the screen, or of the window. */
  moveMouse(x: number, y: number): void {
    const [X, Y] = [x, y].map((each) => withHint(() => fromJavaScript(Types.Int32, each)));
    this.driver.act(() => Mouse.of(this.run.execution).move(X, Y));
  }

  click(button: MouseButton = 'Left'): void {
    this.mouseDown(button);
    this.mouseUp(button);
  }

  mouseDown(button: MouseButton = 'Left'): void {
    const known = withHint(() => parseButton(button));
    this.driver.act(() => Mouse.of(this.run.execution).down(known));
  }

  mouseUp(button: MouseButton = 'Left'): void {
    const known = withHint(() => parseButton(button));
    this.driver.act(() => Mouse.of(this.run.execution).up(known));
  }

  /** Turns the wheel by whole notches, away from the user if positive. */
  scroll(notches: number): void {
    const whole = withHint(() => fromJavaScript(Types.Int32, notches));
    this.driver.act(() => Mouse.of(this.run.execution).scroll(whole));
  }

  /** Closes the window, as its user would. */
  closeWindow(): void {
    const screen = Screen.of(this.run.execution);
    const { window } = screen;
    if (window === undefined) throw refusal('not-running', `no window is open at ${this.now} ms`);
    this.driver.act(() => screen.close(window));
  }

  /** All that has been drawn, frame by frame: by the nodes that `key` chooses, or with the shader that it names. */
  drawn(key?: string): Drawing[] {
    this.driver.checkReadable();
    return this.drawings.all(key);
  }

  /** The same, for the last frame alone. It is there however many have gone by. */
  onScreen(key?: string): Drawing[] {
    this.driver.checkReadable();
    return this.drawings.lastFrame(key);
  }

  /** Changes an externalized property of the workflow, or of the part that `only` chose. */
  setProperty(name: string, value: unknown): void {
    withHint(() => this.run.setProperty(name, value));
    this.driver.act(() => undefined);
  }

  /** Moves the clock on, firing every timer that is due by then. */
  advance(duration: Duration): void {
    this.driver.advanceTo(this.driver.ticks + withHint(() => ticksOf(duration)));
  }

  /** `advance`, for a workflow with asynchronous work, such as a decoder's. Time stands still during that work. */
  async advanceAsync(duration: Duration): Promise<void> {
    await this.driver.advanceToAsync(this.driver.ticks + withHint(() => ticksOf(duration)));
  }

  /** Waits for the asynchronous work that is under way, and does not move the clock. */
  settle(): Promise<void> {
    return this.driver.settle();
  }

  /** Pushes what each diagram shows into its name, starting now, and advances to the end of the longest. */
  play(diagrams: Readonly<Record<string, string>>, options: MarbleOptions = {}): void {
    const start = this.driver.ticks;
    const parsed = Object.entries(diagrams).map(([name, diagram]) => {
      this.channels.inlets(name);
      return { name, ...parseMarbles(diagram, options) };
    });
    const events = parsed.flatMap(({ name, notices }) => notices.map((notice) => ({ name, notice })));
    for (const { name, notice } of events.sort((a, b) => a.notice.ticks - b.notice.ticks)) {
      this.driver.advanceTo(start + notice.ticks);
      sendNotice(notice, {
        next: (value) => this.push(name, value),
        error: (error: unknown) => this.fail(name, error),
        complete: () => this.complete(name),
      });
    }
    this.driver.advanceTo(start + Math.max(0, ...parsed.map(({ length }) => length)));
  }

  /** Every value since the start. */
  values<Value = unknown>(name?: string): Value[] {
    return this.timedValues<Value>(name).map(({ value }) => value);
  }

  /** The last value, or undefined if there has been none. It is there however many have gone by. */
  latest<Value = unknown>(name?: string): Value | undefined {
    return this.last(name, 'value')?.value as Value | undefined;
  }

  /** When each value came, in milliseconds since the start. */
  times(name?: string): number[] {
    return this.timedValues(name).map(({ time }) => time);
  }

  timedValues<Value = unknown>(name?: string): TimedValue<Value>[] {
    const values = this.notices(name).filter(({ kind }) => kind === 'value');
    return values.map(({ ticks, value }) => ({ time: millisecondsOf(ticks), value: value as Value }));
  }

  /** All that has happened since the start, as a diagram. */
  marbles(name?: string, options: MarbleOptions = {}): string {
    return drawMarbles(this.notices(name), this.driver.ticks, options);
  }

  /** Whether the last thing that it did was to complete. With no name, whether the workflow has. */
  completed(name?: string): boolean {
    this.driver.checkReadable();
    return name === undefined ? this.outcome === 'completed' : this.last(name)?.kind === 'completion';
  }

  /** Its last error, if it has had one. With no name, the `WorkflowError` that the workflow failed with. */
  error(name?: string): unknown {
    if (name !== undefined) return this.last(name, 'error')?.value;
    this.driver.noteReported();
    return this.run.error;
  }

  /** Ends the run, and flushes its files. It is needed only if the workflow opens a file or a port. */
  async stop(): Promise<void> {
    this.run.execution.end('stopped');
    await this.closed;
    this.driver.checkReadable();
  }

  /** The text of each file that the workflow wrote, by its path from the workflow's folder. */
  files(): Record<string, string> {
    if (this.isClosed) return this.scratch.files();
    throw refusal('still-running', 'files are whole only once the run has ended', 'await stop() first');
  }

  private notices(name: string | undefined): readonly Notice[] {
    this.driver.checkReadable();
    return this.channels.notices(name);
  }

  private last(name: string | undefined, kind?: Notice['kind']): Notice | undefined {
    this.driver.checkReadable();
    return this.channels.last(name, kind);
  }

  private send(name: string, action: (subject: Observer<unknown>, inlet: Inlet) => void): void {
    const subjects = this.channels
      .inlets(name)
      .flatMap((inlet) => liveSubjects(inlet).map((subject) => ({ subject, inlet })));
    if (subjects.length === 0 && this.outcome === undefined) {
      const hint = 'start that workflow first, or test it by itself with only';
      throw refusal('not-running', `the nested workflow that declares ${name} is not running at ${this.now} ms`, hint);
    }
    this.driver.act(() => {
      for (const { subject, inlet } of subjects) {
        if (!subject.isDisposed) action(subject instanceof UnknownSubject ? subject.forTest : subject, inlet);
      }
    });
  }
}

function watcher(
  node: Node,
  counters: readonly Map<Node, { count: number }>[],
  channels: Channels,
): NodeWatcher | undefined {
  const own = counters.flatMap((each) => each.get(node) ?? []);
  const recorder = channels.watcherOf(node);
  // Nearly every node is only counted, once.
  if (recorder === undefined && own.length <= 1) {
    const [counter] = own;
    return counter && { next: (): void => void (counter.count += 1) };
  }
  return {
    next: (value): void => {
      for (const counter of own) counter.count += 1;
      recorder?.next(value);
    },
    state: recorder?.state,
  };
}
