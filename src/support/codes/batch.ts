export const BATCH_CODES = {
  'bad-jobs': 'The table of jobs, or a sweep, cannot be used.',
  'not-a-batch': 'The folder holds something other than this batch.',
  'batch-in-use': 'Another batch is writing the folder.',
  'workflow-changed': 'The workflow changed after its batch began.',
  'slurm-failed': "One of Slurm's commands is missing, or refused.",
};
