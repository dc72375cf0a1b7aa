#!/usr/bin/env node
import { runCommand } from './command.js';
import { main } from './run/main.js';

await runCommand('run-workflow', main);
// Everything is flushed by now, and a handle that an extension left open must not keep the process alive.
process.exit();
