import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';

const VERSION = '24.23.0';

/** The Node that Lambda runs: this one if it is 24, else one installed from npm on first use. */
export function findNode24() {
  if (process.versions.node.startsWith('24.')) return process.execPath;

  const { platform, arch } = process;
  const name = `node-${platform === 'darwin' && arch === 'arm64' ? 'bin-' : ''}${platform.replace('32', '')}-${arch}`;
  const folder = resolve('.cache', `node-${VERSION}`);
  const node = resolve(folder, 'node_modules', name, 'bin', platform === 'win32' ? 'node.exe' : 'node');
  if (!existsSync(node)) {
    mkdirSync(folder, { recursive: true });
    execSync(`npm install --prefix . --no-save --ignore-scripts ${name}@${VERSION}`, { cwd: folder, stdio: 'inherit' });
  }
  const found = execFileSync(node, ['--version'], { encoding: 'utf8' }).trim();
  if (found !== `v${VERSION}`) throw new Error(`${node} is ${found}. Delete ${folder} and run the tests again.`);
  return node;
}
