import { defineOperator } from '../../src/compiler/index.js';
import { flow, keepingAlive, type OperatorContext, type Sink } from '../../src/runtime/index.js';
import { Queue } from '../../src/support/queue.js';
import { Types } from '../../src/dotnet/index.js';
import { Inlet } from '../../src/transport/inlet.js';
import { LineSplitter } from '../../src/transport/line-splitter.js';
import { listenToInput } from '../../src/transport/standard-input.js';
import { MarkedTextDecoder } from '../../src/transport/text-decoding.js';

/** A run's standard input. Each line goes to one reader, and no more is read than the readers ask for. */
class InputLines {
  private readonly readers = new Set<Sink<string>>();
  private readonly unread = new Queue<string>();
  private readonly decoder = new MarkedTextDecoder();
  private readonly splitter = new LineSplitter();
  private readonly inlet: Inlet;
  private stopListening: (() => void) | undefined;
  private hasEnded = false;

  constructor(private readonly context: OperatorContext) {
    this.inlet = new Inlet(context);
    context.onEnd(() => this.pause());
  }

  addReader(reader: Sink<string>): () => void {
    this.readers.add(reader);
    this.serveSoon();
    return () => void this.readers.delete(reader);
  }

  private serveSoon(): void {
    this.inlet.push(() => this.serve());
  }

  private serve(): void {
    const reader = [...this.readers].find(({ isAbandoned }) => !isAbandoned);
    if (reader === undefined) return this.pause();
    if (this.unread.length === 0 && !this.hasEnded) return this.listen();
    if (this.unread.length > 0) reader.next(this.unread.shift()!);
    else reader.complete();
    this.serveSoon();
  }

  private listen(): void {
    const { stdin } = this.context;
    if (stdin === undefined) return this.end();
    this.stopListening ??= listenToInput(stdin, { receive: (bytes) => this.receive(bytes), end: () => this.end() });
  }

  private pause(): void {
    this.stopListening?.();
    this.stopListening = undefined;
  }

  private receive(bytes: Buffer): void {
    this.pause();
    this.inlet.push(() => {
      for (const line of this.splitter.push(this.decoder.decode(bytes))) this.unread.push(line);
      this.serve();
    });
  }

  private end(): void {
    this.inlet.push(() => {
      if (!this.hasEnded) for (const line of this.splitter.end()) this.unread.push(line);
      this.hasEnded = true;
      this.serve();
    });
  }
}

export const ReadLine = defineOperator({
  name: 'ReadLine',
  summary: 'Gives each line of standard input, and completes at its end.',
  inputs: 0,
  output: Types.String,
  create: (_, __, context) =>
    keepingAlive(
      context,
      flow<string>((out) => context.shared(InputLines, () => new InputLines(context)).addReader(out)),
    ),
});
