/** `npm run test:mutants [-- WORD]`: breaks the product in one way at a time, and requires a test to notice each. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { JsonTestResults } from 'vitest/reporters';
import { loadMutants, type Mutant, mutate, ROOT } from './mutant.ts';

const VITEST = 'node_modules/vitest/vitest.mjs run --config test/faults/mutants/vitest.config.ts --bail 1'.split(' ');

function runTests({ test, title = '.' }: Mutant, applied?: Mutant) {
  const folder = mkdtempSync(join(tmpdir(), 'weir-mutant-'));
  const report = join(folder, 'report.json');
  try {
    const args = [...VITEST, test, '--reporter=json', `--outputFile=${report}`, `--testNamePattern=${title}`];
    const env = { ...process.env, WEIR_MUTANT: JSON.stringify(applied ?? null) };
    spawnSync(process.execPath, args, { cwd: ROOT, env, stdio: 'ignore' });
    const { numPassedTests, testResults }: JsonTestResults = JSON.parse(readFileSync(report, 'utf8'));
    const tests = testResults.flatMap(({ assertionResults }) => assertionResults);
    return { passed: numPassedTests, failures: tests.flatMap(({ failureMessages }) => failureMessages ?? []) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const baselines = new Map<string, ReturnType<typeof runTests>>();
const firstLine = (text: string) => text.split('\n')[0]!.slice(0, 160);

function judge(mutant: Mutant) {
  mutate(readFileSync(ROOT + mutant.file, 'utf8'), mutant);
  const selection = `${mutant.test} ${mutant.title}`;
  const baseline = baselines.get(selection) ?? runTests(mutant);
  baselines.set(selection, baseline);
  const fault = baseline.failures[0] ?? (baseline.passed === 0 ? 'no test ran' : undefined);
  if (fault) throw new Error(`${mutant.test} does not pass as it is: ${firstLine(fault)}`);

  const { failures } = runTests(mutant, mutant);
  if (failures.length === 0) throw new Error(`it survived ${mutant.test}`);
  const expected = failures.find((failure) => mutant.symptom?.test(failure) ?? true);
  if (!expected) throw new Error(`the test failed for another reason: ${firstLine(failures[0]!)}`);
  return firstLine(expected);
}

const [word = ''] = process.argv.slice(2);
const mutants = (await loadMutants()).filter(({ name, file, test }) => `${name} ${file} ${test}`.includes(word));
let caught = 0;
for (const mutant of mutants) {
  try {
    console.log(`caught  ${mutant.name}\n        ${judge(mutant)}`);
    caught += 1;
  } catch (error) {
    console.log(`FAILED  ${mutant.name}\n        ${(error as Error).message}`);
  }
}
console.log(`${caught} of ${mutants.length} mutants caught`);
process.exitCode = caught > 0 && caught === mutants.length ? 0 : 1;
