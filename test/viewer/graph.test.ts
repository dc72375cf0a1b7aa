import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { workflowFilesAt } from '../../src/api/check.js';
import { readDiagram } from '../../src/viewer/diagram/read-diagram.js';
import type { Diagram } from '../../src/viewer/drawing/diagram.js';
import { layOut } from '../../src/viewer/drawing/layout.js';
import { pictureOf } from '../../src/viewer/picture.js';
import { runCommand } from '../support/command.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import {
  externalize,
  include,
  input,
  node,
  op,
  output,
  range,
  withOperand,
  workflow,
  writeLine,
  type Edge,
} from '../support/workflows.js';
import { disabled, group, HOSTILE, read } from './support.js';

const FRAME = { width: 1500, height: 1800 };
const draw = (files: Record<string, string>, ...args: string[]) =>
  runCommand('shohin', ['graph', ...args], { cwd: scratch(files) });
const classesIn = (svg: string, of: string) =>
  [...svg.matchAll(new RegExp(`class="${of}( [^"]*)?"`, 'g'))].map(([, rest = '']) => rest.trim());

describe('shohin graph', () => {
  it('colours nodes by kind, and marks mappings and disabled and missing nodes', async () => {
    const nodes = [
      range(0, 3),
      withOperand('Add', 'IntProperty', 2),
      externalize('Count'),
      op('rx:Take'),
      disabled(op('rx:Skip')),
      op('lab:Camera'),
      group('Trial', [input, output]),
      include('gone.bonsai'),
      writeLine,
    ];
    const edges: Edge[] = [
      [0, 1],
      [1, 3],
      [2, 3, 2],
      [3, 4],
      [4, 5],
      [5, 6],
      [6, 7],
      [7, 8],
    ];
    const { code, stdout } = await draw({ 'a.bonsai': workflow(nodes, edges) }, 'a.bonsai');
    expect(code).toBe(0);
    expect(XMLValidator.validate(stdout)).toBe(true);
    expect(classesIn(stdout, 'node')).toEqual([
      'source',
      'transform',
      'property',
      'combinator',
      'combinator disabled',
      'transform missing',
      'nested',
      'nested missing',
      'sink',
    ]);
    expect(classesIn(stdout, 'edge')).toEqual(['', '', 'mapping', '', '', '', '', '']);
  });

  it('runs neither the workflow nor its extensions', async () => {
    const cwd = scratch({
      'a.bonsai': workflow([op('lab:Camera'), node('io:CsvWriter', { FileName: 'out.csv' })]),
      'Extensions/camera.mjs': "import { writeFileSync } from 'node:fs'; writeFileSync('ran', '');",
    });
    expect((await runCommand('shohin', ['graph', 'a.bonsai', '-o', 'a.svg'], { cwd })).code).toBe(0);
    expect(readFileSync(join(cwd, 'a.svg'), 'utf8')).toContain('>Camera<');
    expect(['ran', 'out.csv'].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
  });

  const files = {
    'a.bonsai': workflow(
      [
        group('Trial', [include('parts\\Reward.bonsai')]),
        group('Trial', [op('rx:Timer')]),
        group('In/Out', [op('rx:Skip')]),
      ],
      [],
    ),
    'parts/Reward.bonsai': workflow([range(1, 2)]),
  };

  it.each([
    ['Trial/Reward', 'Range'],
    ['Trial > Reward', 'Range'],
    ['Trial#2', 'Timer'],
    ['In/Out', 'Skip'],
    ['Reward', 'Range'],
  ])('draws the inside of %s', async (path, label) => {
    const { stdout } = await draw(files, 'a.bonsai', '--group', path);
    expect(classesIn(stdout, 'node')).toHaveLength(1);
    expect(stdout).toContain(`>${label}<`);
  });

  it.each([
    [['a.bonsai', '--group', 'Trial/Rewrd'], /Trial has no group named Rewrd\n.*Reward/],
    [['a.bonsai', '-o', 'a.bonsai'], /takes a \.svg or \.html file/],
    [['a.bonsai', '--against', 'none.bonsai'], /none\.bonsai.*no such file/],
    [['broken.bonsai'], /broken\.bonsai:\d+.*XML is broken/],
    [['stray.bonsai'], /stray\.bonsai:\d+/],
    [['a.bonsai', '--width', 'wide'], /--width needs a number of pixels, at least 260/],
    [[], /give one workflow/],
  ])('refuses %j', async (args, message) => {
    const bad = { 'broken.bonsai': '<WorkflowBuilder><Workflow>', 'stray.bonsai': workflow([range(0, 1)], [[0, 7]]) };
    expect(await draw({ ...files, ...bad }, ...args)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('lists differences on standard output, or beside an SVG that goes there', async () => {
    const versions = { 'old.bonsai': workflow([range(0, 3)]), 'new.bonsai': workflow([range(0, 4)]) };
    const line = 'changed Range (new.bonsai:2): Count: 3 → 4\n';
    expect((await draw(versions, 'new.bonsai', '--against', 'old.bonsai', '-o', 'd.svg')).stdout).toBe(line);
    const piped = await draw(versions, 'new.bonsai', '--against', 'old.bonsai');
    expect([classesIn(piped.stdout, 'node'), piped.stderr]).toEqual([['source changed'], line]);
  });
});

/** All that a picture shows, with no spaces, since a line may end at one or inside a name. */
const wordsIn = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>([^<]*)</g)]
    .map(([, text]) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)))
    .join('')
    .replace(/\s/g, '');
const widthOf = (svg: string) => Number(/width="(\d+)"/.exec(svg)![1]);

describe('a picture', () => {
  it('cuts no name, value, title or difference', async () => {
    const [name, value] = ['AVeryLongName'.repeat(20), 'it.Item1+'.repeat(60)];
    const diagram = await read(workflow([group(name, []), node('scr:ExpressionTransform', { Expression: value })]));
    const differences = Array.from({ length: 50 }, (_, at) => ({
      change: 'changed' as const,
      text: `${name}:${at}→x`,
    }));
    const svg = pictureOf(`Title${name}`, diagram, { differences, width: 400 });
    for (const whole of [`Title${name}`, `${name}GroupWorkflow`, value, `${name}:49→x`])
      expect(wordsIn(svg)).toContain(whole);
    expect(widthOf(svg)).toBeLessThanOrEqual(400);
  });

  it('wraps a long chain at --width, and tags both ends of each cut edge', async () => {
    const files = { 'a.bonsai': workflow(Array(12).fill(op('rx:Take'))) };
    const { stdout } = await draw(files, 'a.bonsai', '--width', '700');
    expect(widthOf(stdout)).toBeLessThanOrEqual(700);
    expect([classesIn(stdout, 'node').length, classesIn(stdout, 'edge').length]).toEqual([12, 11]);
    expect([...stdout.matchAll(/class="tag".*?>(\w)</g)].map(([, letter]) => letter).join('')).toBe('aabb');
  });

  it("keeps a workflow's words as text", async () => {
    const svg = pictureOf(
      HOSTILE,
      await read(workflow([group(`${HOSTILE}\u0085`, []), op('StringProperty', { Value: HOSTILE })], [])),
    );
    expect(XMLValidator.validate(svg)).toBe(true);
    expect(svg).not.toMatch(/<(script|img)|\u0085/);
    expect(svg).toContain('&#60;img');
  });

  it('runs from left to right, with first inputs on top', async () => {
    const diagram = await read(
      workflow(
        [range(0, 1), range(0, 2), range(0, 3), op('rx:Merge')],
        [
          [0, 3, 2],
          [1, 3, 3],
          [2, 3, 1],
        ],
      ),
    );
    const [second, third, first, merge] = layOut(
      diagram,
      diagram.nodes.map(() => 90),
      FRAME,
    ).nodes;
    expect([first.y < second.y, second.y < third.y, first.x < merge.x]).toEqual([true, true, true]);
  });

  it.each([
    [
      'a cycle',
      workflow(
        [op('rx:Take'), op('rx:Skip')],
        [
          [0, 1],
          [1, 0],
        ],
      ),
      2,
    ],
    ['a node that feeds itself', workflow([op('rx:Take')], [[0, 0]]), 1],
    ['no nodes', workflow([]), 0],
    ['a chain of 900', workflow(Array(900).fill(op('rx:Take'))), 900],
    ['a chain of 5,000', workflow(Array(5000).fill(op('rx:Take'))), 5000],
  ])('can be made of %s', async (_, text, count) => {
    const svg = pictureOf('', await read(text));
    expect(classesIn(svg, 'node')).toHaveLength(count);
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  });

  it('can be made of every real workflow and group, with no two nodes in one place', async (context) => {
    const seen = new Set<string>();
    const check = (diagram: Diagram, where: string) => {
      const shape = JSON.stringify([diagram.nodes.length, diagram.edges]);
      if (!seen.has(shape)) {
        seen.add(shape);
        const { nodes } = layOut(
          diagram,
          diagram.nodes.map(() => 90),
          FRAME,
        );
        const overlaps = nodes.some((a, at) =>
          nodes.slice(0, at).some((b) => Math.abs(a.x - b.x) < 120 && Math.abs(a.y - b.y) < 89),
        );
        expect(overlaps || diagram.edges.some(({ from, to }) => nodes[from].x >= nodes[to].x), where).toBe(false);
      }
      for (const { inside, label } of diagram.nodes) if (inside) check(inside, `${where} > ${label}`);
    };
    const files = workflowFilesAt(needsShared(context, 'corpus'));
    expect(files.length).toBeGreaterThan(400);
    for (const file of files) {
      const diagram = await readDiagram(file, { extensions: false, environment: false });
      const svg = pictureOf(file, diagram, { width: 800 });
      const [words, names] = [wordsIn(svg), diagram.nodes.map(({ label }) => label.replace(/\s/g, ''))];
      expect([XMLValidator.validate(svg), widthOf(svg) <= 800], file).toEqual([true, true]);
      expect(
        names.filter((name) => !words.includes(name)),
        file,
      ).toEqual([]);
      check(diagram, file);
    }
  }, 600_000);
});
