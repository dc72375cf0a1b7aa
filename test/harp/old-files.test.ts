import { expect, it } from 'vitest';
import { testWorkflow } from 'shohin/testing';
import { node, op, output } from '../support/workflows.js';
import { frame, harpWorkflow, U8, WRITE } from './rig.js';

async function mappingPayload(inside: string) {
  const mapping = node('PropertyMapping', {}, '<PropertyMappings><Property Name="Payload" /></PropertyMappings>');
  const create = `<Expression xsi:type="Combinator"><Combinator xsi:type="harp:CreateMessage">${inside}</Combinator></Expression>`;
  const task = await testWorkflow(harpWorkflow([op('IntProperty', { Value: 7 }), mapping, create, output]));
  return { sent: task.values().map(({ MessageBytes }) => MessageBytes), warnings: task.warnings };
}

it('sends what is mapped to a Payload that is a number', async () => {
  const result = await mappingPayload('<Address>33</Address><Payload>1</Payload>');
  expect(result).toEqual({ sent: [frame(WRITE, 33, U8, [7])], warnings: [] });
});

it('warns that such a mapping does nothing once the file is upgraded', async () => {
  const result = await mappingPayload('<Payload xsi:type="harp:CreateMessagePayload"><Value>1</Value></Payload>');
  expect(result).toMatchObject({
    sent: [frame(WRITE, 32, U8, [1])],
    warnings: [{ message: expect.stringContaining('map it to Value') }],
  });
});
