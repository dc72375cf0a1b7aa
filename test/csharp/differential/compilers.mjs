// Runs the same C# with the .NET SDK's compiler and with the built shohin. Each gives what the code printed.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const run = (program, args) =>
  execFileSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...process.env, DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '0', LC_ALL: 'C' },
  });

function inFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), 'csharp-'));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** `statements` call the code in `files`. If the compiler refuses it, the error's `stdout` has its messages. */
export function withDotnet(files, statements) {
  const [, version, sdks] = /(\S+) \[(.*)\]\s*$/.exec(run('dotnet', ['--list-sdks']));
  const pack = join(sdks, '..', 'packs', 'Microsoft.NETCore.App.Ref');
  const runtime = readdirSync(pack).at(-1);
  const references = join(pack, runtime, 'ref', readdirSync(join(pack, runtime, 'ref'))[0]);
  const sources = {
    ...files,
    'Driver.cs': `using System; static class Driver { static void Main() { ${statements} } }`,
  };
  const configuration = JSON.stringify({
    runtimeOptions: { framework: { name: 'Microsoft.NETCore.App', version: runtime } },
  });
  return inFolder({ ...sources, 'out.runtimeconfig.json': configuration }, (folder) => {
    const options = ['-nologo', '-warn:0', '-langversion:6', '-main:Driver', `-out:${join(folder, 'out.dll')}`];
    const libraries = readdirSync(references)
      .filter((name) => name.endsWith('.dll'))
      .map((name) => `-r:${join(references, name)}`);
    run('dotnet', [
      join(sdks, version, 'Roslyn', 'bincore', 'csc.dll'),
      ...options,
      ...libraries,
      ...Object.keys(sources).map((name) => join(folder, name)),
    ]);
    return run('dotnet', [join(folder, 'out.dll')]);
  });
}

/** The files of a lab whose one workflow, `main.bonsai`, runs `statements`. */
export const labRunning = (files, statements) => ({
  ...under('Extensions', files),
  'Extensions/Driver.cs': `using System; using System.Reactive.Linq;
    public class Driver : Bonsai.Source<int> { public override IObservable<int> Generate() { ${statements} return Observable.Empty<int>(); } }`,
  'main.bonsai': `<WorkflowBuilder Version="2.9.0" xmlns="https://bonsai-rx.org/2018/workflow" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:lab="clr-namespace:;assembly=Extensions">
    <Workflow><Nodes><Expression xsi:type="Combinator"><Combinator xsi:type="lab:Driver" /></Expression></Nodes><Edges /></Workflow></WorkflowBuilder>`,
});

export function withShohin(files, statements) {
  const command = fileURLToPath(new URL('../../../dist/run-workflow.js', import.meta.url));
  return inFolder(labRunning(files, statements), (folder) =>
    run(process.execPath, [command, join(folder, 'main.bonsai')]),
  );
}
