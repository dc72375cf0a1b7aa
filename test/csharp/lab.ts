import { join } from 'node:path';
import { scratch } from '../support/scratch.js';
import { op, play, workflow, writeLine, type Edge } from '../support/workflows.js';

const USINGS = `using Bonsai; using System; using System.Collections.Generic; using System.Linq; using System.Reactive;
using System.Reactive.Linq; using System.Reactive.Disposables; using System.Reactive.Subjects; using System.IO;\n`;

/** A script whose own text starts on line 3. */
export const script = (text: string) => USINGS + text;

/** The path of a workflow with these files beside it. */
export function lab(files: Record<string, string | Uint8Array>, nodes: string[], edges?: Edge[], namespaces = {}) {
  return join(scratch({ ...files, 'main.bonsai': workflow(nodes, edges, namespaces) }), 'main.bonsai');
}

/** A workflow that prints what `body`, that of a method that gives a sequence of text, gives. */
export function labGiving(body: string, { before = '', members = '', files = {} } = {}) {
  const text = `${before} [Combinator] public class Task { ${members} public IObservable<string> Process() { ${body} } }`;
  return lab({ 'Extensions/Task.cs': script(text), ...files }, [op('lab:Task'), writeLine]);
}

export const linesOf = async (...args: Parameters<typeof play>) =>
  (await play(...args)).lines.map((line) => line.replace(/\r$/, ''));
