import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

/** On Windows npm is a batch file, and a shell would read users' text as commands. So its script is run by Node. */
export function npmCommand({
  platform,
  execPath,
  env,
}: Pick<NodeJS.Process, 'platform' | 'execPath' | 'env'>): string[] {
  if (platform !== 'win32') return ['npm'];
  // Version managers keep npm apart from Node.
  const onPath = (env.PATH ?? '').split(delimiter).map((folder) => folder.replaceAll('"', ''));
  const script = [dirname(execPath), ...onPath.filter((folder) => /^([a-z]:)?[\\/]/i.test(folder))]
    .map((folder) => join(folder, 'node_modules', 'npm', 'bin', 'npm-cli.js'))
    .find((file) => existsSync(file));
  return script === undefined ? ['npm'] : [execPath, script];
}
