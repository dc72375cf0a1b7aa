import { usageError } from './command.js';

export async function main(): Promise<number> {
  throw usageError('this command is not available yet');
}
