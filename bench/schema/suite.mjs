// Runs the JSON Schema Test Suite through the validator.
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';

export const SUITE_DRAFTS = ['4', '6', '7', '2019-09', '2020-12'];

/** The suite expects its remote schemas at this address. They are served on a free port, and the address is rewritten. */
const REMOTES = 'http://localhost:1234';

/** How many of a draft's tests there are, and those on which `createValidator` disagrees. */
export async function runSuite(folder, draft, createValidator) {
  const read = (...parts) => readFileSync(join(folder, ...parts), 'utf8').replaceAll(REMOTES, origin);
  const server = createServer((request, response) => {
    try {
      response.end(read('remotes', request.url));
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const result = { total: 0, disagreements: [] };
  try {
    for (const file of readdirSync(join(folder, 'tests', `draft${draft}`)).filter((name) => name.endsWith('.json'))) {
      for (const group of JSON.parse(read('tests', `draft${draft}`, file))) {
        const refersOutside = JSON.stringify(group.schema).includes(origin);
        const validator = await createValidator(group.schema, { draft, allowRemote: refersOutside }).catch(() => null);
        for (const test of group.tests) {
          result.total++;
          const agrees =
            validator && (validator.validateText(JSON.stringify(test.data), 'json').length === 0) === test.valid;
          if (!agrees) result.disagreements.push(`${file}: ${group.description}: ${test.description}`);
        }
      }
    }
  } finally {
    server.close();
    server.closeAllConnections();
  }
  return result;
}
