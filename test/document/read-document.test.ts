import { join } from 'node:path';
import fc from 'fast-check';
import { loadWorkflow, WorkflowError } from 'shohin';
import { describe, expect, it } from 'vitest';
import { parseDocument } from '../../src/document/read-document.js';
import { ShohinError } from '../../src/support/errors.js';
import { scratch } from '../support/scratch.js';
import {
  externalize,
  input,
  nested,
  node,
  op,
  output,
  play,
  range,
  withOperand,
  workflow,
} from '../support/workflows.js';

const greeting = workflow([op('StringProperty', { Value: 'héllo\n世界' }), op('rx:Take'), output]);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const saved = (bytes: string | Uint8Array) => join(scratch({ 'a.bonsai': bytes }), 'a.bonsai');

describe('a workflow file', () => {
  it.each([
    ['a byte-order mark', `\uFEFF${greeting}`],
    ['CRLF', greeting.replaceAll('\n', '\r\n')],
    ['UTF-16', utf16(`\uFEFF<?xml version="1.0" encoding="utf-16"?>${greeting}`)],
    ['big-endian UTF-16', utf16(`\uFEFF${greeting}`).swap16()],
    ['UTF-16 with no mark', utf16(greeting)],
    ['comments', greeting.replace('<Nodes>', '<Nodes><!-- <!DOCTYPE x> <a> -->')],
    ['character references', greeting.replace('é', '&#xE9;').replace('世', '&#19990;')],
    ['CDATA', greeting.replace('héllo', '<![CDATA[héllo]]>')],
    ['other prefixes', greeting.replaceAll('xsi', 'i-1').replaceAll('rx:', 'my-rx:').replace(':rx=', ':my-rx=')],
    ["an assembly's full name", greeting.replace('Bonsai.Core', 'Bonsai.Core, Version=2.9.0.0, Culture=neutral')],
    [
      'edges as elements',
      greeting.replace(
        /<Edge From="(\d)" To="(\d)" Label="Source1" \/>/g,
        '<Edge><From>$1</From><To>$2</To><Label>Source</Label></Edge>',
      ),
    ],
  ])('reads the same with %s', async (_, bytes) => {
    expect((await play(saved(bytes))).values).toEqual(['héllo\n世界']);
  });

  it.each([
    ['empty', '', 'bad-xml', 1],
    ['cut short', greeting.slice(0, greeting.indexOf('</Nodes>')), 'bad-xml', 5],
    ['wrongly closed', greeting.replace('</Nodes>', '</Node>'), 'bad-xml', 6],
    ['given a DOCTYPE', `\n<!DOCTYPE a [<!ENTITY b "c">]>${greeting}`, 'doctype', 2],
    ['using an unknown entity', greeting.replace('é', '&eacute;'), 'bad-xml', 2],
    ['in a code page', Buffer.from(greeting, 'latin1'), 'bad-encoding', 2],
    ['other XML', '<Project />', 'not-a-workflow', 1],
    [
      'older than 2.4',
      '<WorkflowBuilder Version="2.3.0"><Workflow xmlns="https://horizongir.org/bonsai" /></WorkflowBuilder>',
      'old-format',
      1,
    ],
    ['using an undeclared prefix', greeting.replace('<Value>', '<Value xsi:type="q9:Thing">'), 'bad-type-name', 2],
    ['joining a node that is not there', greeting.replace('To="2"', 'To="9"'), 'bad-edge', 6],
    ['nested without end', '<a>'.repeat(100_000), 'limit', 1],
    ['over the limit of nodes', workflow(Array(200_001).fill(node('Unit')), []), 'limit', 200_002],
  ])('is refused, with its line, when %s', async (_, bytes, code, line) => {
    await expect(loadWorkflow(saved(bytes))).rejects.toMatchObject({ code, line });
  });

  it('does not tell the user to save a recording as UTF-8', async () => {
    await expect(loadWorkflow(saved(Buffer.from('894844460d0a1a0a0000', 'hex')))).rejects.toThrow('is not text');
  });

  it('says how to upgrade an old file', async () => {
    await expect(loadWorkflow('<WorkflowBuilder><Workflow /></WorkflowBuilder>')).rejects.toThrow(
      /older than 2\.4.*open it in the editor/s,
    );
  });
});

describe('any text', () => {
  const sample = workflow([
    externalize('Count'),
    range(1, 3),
    nested('rx:SelectMany', [input, withOperand('Add', 'WorkflowProperty<sys:Int32>', 1), output]),
    node('rx:ReplaySubject', { Name: 'a' }),
  ]);
  const pieces = fc.constantFrom(
    '<',
    '>',
    '"',
    '&',
    '/',
    ':',
    '1',
    '-',
    '(',
    '[]',
    '<!',
    '<?',
    ']]>',
    '__proto__',
    'constructor',
    '<a>',
    '</a>',
    '\0',
    '',
  );
  const edits = fc.array(fc.record({ at: fc.nat(sample.length), cut: fc.nat(12), put: pieces }), {
    minLength: 1,
    maxLength: 3,
  });

  it('gives a document or one of our errors', () => {
    const reads = fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: pieces })), (text) => {
      expect(() => parseDocument(text, 'a.bonsai')).toThrow(ShohinError);
    });
    fc.assert(reads, { seed: 2, numRuns: 500 });
  });

  it('that is a damaged workflow gives a workflow or one of our errors', async () => {
    const loads = fc.asyncProperty(edits, async (changes) => {
      const text = changes.reduce((xml, { at, cut, put }) => xml.slice(0, at) + put + xml.slice(at + cut), sample);
      const error = await loadWorkflow({ text }, { folder: scratch() }).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (error === undefined) return;
      expect(error).toBeInstanceOf(WorkflowError);
      expect(error.problems.map(({ code }) => code)).not.toContain('operator-failed');
    });
    await fc.assert(loads, { seed: 3, numRuns: 1000 });
  });
});
