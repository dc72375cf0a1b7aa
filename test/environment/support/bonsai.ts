import { createServer, type RequestListener } from 'node:http';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { include, op, output, workflow } from '../../support/workflows.js';
import { assembly, nupkg } from './assembly.js';

/** A workflow that gives one number. */
export const giving = (Value: number) => workflow([op('IntProperty', { Value }), output]);
export const including = (path: string) => workflow([include(path), output]);

export const PART = 'Lab.Parts:Maths.Answer.bonsai';
export const partsAssembly = (value: number) => assembly({ 'Lab.Parts.Maths.Answer.bonsai': `\uFEFF${giving(value)}` });
export const partsPackage = (value: number, version = '1.2.0') =>
  nupkg('Lab.Kit', version, {
    'lib/net472/Lab.Parts.dll': partsAssembly(value),
    'lib/net8.0/Lab.Parts.dll': partsAssembly(-1),
  });

/** It pins Lab.Kit, whose assembly has another name. */
export const BONSAI_CONFIG = `\uFEFF<?xml version="1.0" encoding="utf-8"?>
<PackageConfiguration>
  <Packages>
    <Package id="Bonsai.Core" version="2.9.0" />
    <Package id="Lab.Camera" version="0.3.0" />
    <Package id="Lab.Kit" version="1.2.0" />
    <Package id="Lab.Ops" version="1.0.0" />
    <Package id="Rx-Core" version="2.2.5" />
  </Packages>
  <AssemblyReferences>
    ${['Bonsai.Core', 'Lab.Camera', 'Lab.Ops', 'Lab.Parts'].map((name) => `<AssemblyReference assemblyName="${name}" />`).join('')}
  </AssemblyReferences>
  <AssemblyLocations>
    <AssemblyLocation assemblyName="Lab.Parts" processorArchitecture="MSIL" location="Packages\\Lab.Kit.1.2.0\\lib\\net472\\Lab.Parts.dll" />
  </AssemblyLocations>
</PackageConfiguration>`.replaceAll('\n', '\r\n');

/** It clears the sources above it, so that no test can reach a feed that this machine knows. */
export const nugetConfig = (sources: Record<string, string>, more = '') =>
  `<configuration><packageSources><clear />${Object.entries(sources)
    .map(([key, value]) => `<add key="${key}" value="${value}" />`)
    .join('')}</packageSources>${more}</configuration>`;

/** A server on loopback, until the test ends. */
export async function serve(listener: RequestListener) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    listener(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

/** Answers with `routes`, which may be filled in once the address is known. */
export const serveRoutes = (routes: Record<string, string | Buffer>) =>
  serve(({ url }, response) => response.writeHead(url! in routes ? 200 : 404).end(routes[url!]));
