import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { node, op, output, play, workflow } from '../support/workflows.js';

function saved(encoding, note, Value) {
  const text = workflow([node('Annotation', { Text: note }), op('StringProperty', { Value }), output], [[1, 2]]);
  const described = text.replace('<Workflow>', `<Description>${note}</Description><Workflow>`);
  const bytes = Buffer.from(`<?xml version="1.0" encoding="${encoding}"?>${described}`, 'latin1');
  return join(scratch({ 'a.bonsai': bytes }), 'a.bonsai');
}

it('reads a file in the code page that it declares', async () => {
  expect((await play(saved('Windows-1252', '', '5 µl, 2 \x80'))).values).toEqual(['5 µl, 2 €']);
});

it('lets bytes of an unknown code page pass in notes, and nowhere else', async () => {
  expect((await play(saved('utf-8', '5 µl', 'water'))).values).toEqual(['water']);
  await expect(play(saved('utf-8', '5 µl', '5 µl'))).rejects.toMatchObject({ code: 'bad-encoding', line: 3 });
});
