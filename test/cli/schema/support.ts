import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runSchema } from '../../../cli/schema/command.ts';
import { shown } from '../../../cli/schema/files/imports.ts';
import { runCommand } from '../../support/process.ts';
import { scratchFolder, startWeir } from '../../support/weir.ts';

export type Files = Record<string, string | object | Buffer>;

/** A folder of schema files. In `run`, an argument that starts with `@` is a path in it. */
export function project(files: Files = {}, env: Record<string, string> = {}) {
  const folder = scratchFolder();
  const write = (more: Files) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
      writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
    }
  };
  const run = async (line: string) => {
    const args = line.split(' ').map((arg) => arg.replace(/^@/, `${folder}/`));
    const { code, stdout, stderr } = await runCommand('schema', runSchema, args, { env });
    const local = (text: string) => text.replaceAll(`${shown(folder)}/`, '').replaceAll(shown(folder), '.');
    const json = args.includes('--json') ? JSON.parse(local(stdout)) : undefined;
    return { code, stdout: local(stdout), stderr: local(stderr), json };
  };
  write(files);
  return { write, run };
}

export async function projectWithWeir(files: Files = {}) {
  const weir = await startWeir();
  const subjects = async () => (await weir.get('/subjects')).body;
  const latest = async (subject: string) =>
    (await weir.get(`/subjects/${encodeURIComponent(subject)}/versions/latest`)).body;
  return { weir, subjects, latest, ...project(files, { WEIR_URL: weir.url }) };
}

export function record(name: string, types: Record<string, unknown>) {
  const fields = Object.entries(types).map(([field, type]) => ({ name: field, type }));
  return { type: 'record', name, namespace: 'acme', fields };
}

export function proto(body: string, ...imports: string[]) {
  return ['syntax = "proto3";', 'package acme;', ...imports.map((path) => `import "${path}";`), body].join('\n');
}

export function object(properties: Record<string, object>, more: object = {}) {
  return { type: 'object', properties, additionalProperties: false, ...more };
}
