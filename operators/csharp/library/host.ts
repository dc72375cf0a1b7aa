import { Linker, type Statics } from '../../../src/csharp/running/linker.js';
import type { Program } from '../../../src/csharp/symbols/program.js';
import {
  inRun,
  type Host,
  type Linking,
  type Routine,
  type Site,
  type TypeArguments,
} from '../../../src/dotnet/framework/index.js';
import type { OperatorContext } from '../../../src/runtime/index.js';
import { runRandom, scrambled } from '../../kit/random.js';

interface NodeHost extends Host {
  readonly context: OperatorContext;
}

/** A node's own functions, which share their static fields with the rest of the run. */
export function linkerFor(program: Program, context: OperatorContext): Linker {
  const host: NodeHost = {
    context,
    now: () => context.clock.now(),
    elapsedTicks: () => context.clock.elapsedTicks,
    write: (text) => context.write(text),
    nextSeed: () => scrambled(runRandom(context).next()),
  };
  return new Linker(
    program,
    host,
    context.shared<Statics>(program, () => new Map()),
  );
}

/** A member that needs its node's context. That is looked up at each call, since code may be linked that never runs. */
export const inNode = <Args extends never[]>(
  link: (types: TypeArguments, site: Site) => (context: OperatorContext, ...args: Args) => unknown,
): Linking =>
  inRun<NodeHost>((host, types, site): Routine => {
    const call = link(types, site);
    return (...args) => call(host.context, ...(args as Args));
  });

export const withContext = <Args extends unknown[]>(
  call: (context: OperatorContext, ...args: Args) => unknown,
): Linking => inNode(() => call as Routine as (context: OperatorContext) => unknown);
