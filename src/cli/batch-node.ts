// What a batch starts, here or through Slurm. usage: job FOLDER PARENT | task DIR ROUND | gather DIR ROUND
import { runCommand } from './command.js';

await runCommand('shohin', async ([role, path, number], terminal) => {
  if (role === 'job') return (await import('./batch/job.js')).runOrder(path, Number(number), terminal);
  const { runTask, runGathering } = await import('./batch/on-slurm.js');
  return (role === 'task' ? runTask : runGathering)(path, Number(number), terminal);
});
// A handle that an extension left open must not keep the process alive.
process.exit();
