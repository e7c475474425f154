import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { unlessUpToDate } from '../../scripts/build/stamp.ts';
import { scratchFolder } from '../support/weir.ts';

async function builtProject() {
  const root = scratchFolder();
  const at = (path: string) => join(root, path);
  function write(path: string, text = 'changed') {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), text);
  }
  async function builds(meanwhile = () => {}) {
    let hasRun = false;
    await unlessUpToDate(root, async () => {
      write('dist/weir.js', 'built');
      meanwhile();
      hasRun = true;
    });
    return hasRun;
  }
  write('functions/a.ts', 'first');
  await builds();
  return { at, write, builds };
}

type Project = Awaited<ReturnType<typeof builtProject>>;

describe('the build', () => {
  it.each<[string, (project: Project) => void]>([
    ['a source changes', ({ write }) => write('functions/a.ts')],
    ['a source is added', ({ write }) => write('templates/mail/new.eta')],
    ['a source is renamed', ({ at }) => renameSync(at('functions/a.ts'), at('functions/b.ts'))],
    ['a dependency changes', ({ write }) => write('package-lock.json')],
    ['its output is edited', ({ write }) => write('dist/weir.js')],
    ['its output is removed', ({ at }) => rmSync(at('dist'), { recursive: true })],
  ])('runs once more when %s', async (_what, change) => {
    const project = await builtProject();
    change(project);

    expect([await project.builds(), await project.builds()]).toEqual([true, false]);
  });

  it('runs again after a source was saved while it ran', async () => {
    const { write, builds } = await builtProject();
    write('functions/a.ts');
    await builds(() => write('functions/a.ts', 'again'));

    expect(await builds()).toBe(true);
  });
});
