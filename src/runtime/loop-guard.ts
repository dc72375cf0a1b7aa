import type { Execution } from './execution.js';
import { EndlessLoop } from './runaway.js';
import type { Producer } from './sink.js';
import { LOOPS_FROM } from './trampoline.js';

/**
 * A loop is endless once it has gone round `most` times at one moment, or `least` times in `seconds` of the processor.
 * Nothing can interrupt a test, so it has less patience.
 */
const LIMITS = {
  manual: { least: 16, most: 2_000_000, seconds: 5 },
  virtual: { least: 10_000, most: 5_000_000, seconds: 10 },
};
const LOOK_EVERY = 1024;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Ends a run in which a loop takes no time and never ends. */
export class LoopGuard {
  private startSeconds = 0;
  private fileLookups = 0;

  constructor(private readonly execution: Execution) {}

  check(generation: number): void {
    const { time } = this.execution.settings;
    if (time === 'real') return;
    const { least, most, seconds } = LIMITS[time];
    if (generation === LOOPS_FROM) this.startSeconds = processorSeconds();
    if (generation < least || (generation > LOOK_EVERY && generation % LOOK_EVERY !== 0)) return;
    if (generation > most || processorSeconds() - this.startSeconds > seconds) {
      throw new EndlessLoop(`time stands still: a loop has gone round ${generation} times at one moment`);
    }
  }

  /** On the real clock, a Repeat that gives nothing may be polling for what a timer, a port or a file will change. */
  checkBarren(producer: Producer | undefined): void {
    const { execution, fileLookups } = this;
    if (execution.settings.time !== 'real') return;
    const loop = new EndlessLoop('a loop goes round without end, takes no time and gives nothing');
    const readsFiles = (this.fileLookups = execution.files.lookups) > fileLookups;
    if (!readsFiles && !execution.canBeWoken) throw loop;
    producer?.warn(`${loop.message}, which keeps a core busy`, loop.hint);
  }
}
