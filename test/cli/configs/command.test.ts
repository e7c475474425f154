import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseAddConfig } from '../../../cli/configs/add-config.ts';
import { runConfigs } from '../../../cli/configs/command.ts';
import { readConfigFile } from '../../../cli/configs/config-file.ts';
import { putCluster } from '../../kafka/support.ts';
import { startWithCluster } from '../../overrides/support.ts';
import { runCommand } from '../../support/process.ts';
import { seeded } from '../../support/seeds.ts';
import { scratchFolder, type TestWeir } from '../../support/weir.ts';

const run = (weir: TestWeir, line: string) =>
  runCommand('configs', runConfigs, ['--url', weir.url, ...line.split(' ')]);

describe('weir configs', () => {
  it('alters and describes as kafka-configs does', async () => {
    const weir = await startWithCluster();
    const printed = async (line: string) => (await run(weir, line)).stdout;
    const file = join(scratchFolder(), 'new.properties');
    writeFileSync(file, '\uFEFF# Saved by Notepad\r\nlog.cleanup.policy = compact,\\\r\n  delete\r\n');
    const broker = '--entity-type brokers --entity-name 0';

    expect(
      await run(weir, `${broker} --alter --add-config log.cleaner.threads=2,listener.name.a.ssl.key.password=a=b`),
    ).toEqual({
      code: 0,
      stdout: 'Completed updating config for broker 0.\n',
      stderr: expect.stringContaining('when it reaches the brokers'),
    });
    expect(await printed(`--entity-type brokers --entity-default --alter --add-config-file ${file}`)).toBe(
      'Completed updating default config for brokers in the cluster.\n',
    );
    expect((await printed('--entity-type brokers --describe')).split('\n')).toEqual([
      'Dynamic configs for broker 0 are:',
      '  listener.name.a.ssl.key.password=null sensitive=true synonyms={DYNAMIC_BROKER_CONFIG:listener.name.a.ssl.key.password=null}',
      '  log.cleaner.threads=2 sensitive=false synonyms={DYNAMIC_BROKER_CONFIG:log.cleaner.threads=2, DEFAULT_CONFIG:log.cleaner.threads=1}',
      'Default configs for brokers in the cluster are:',
      '  log.cleanup.policy=compact,delete sensitive=false synonyms={DYNAMIC_DEFAULT_BROKER_CONFIG:log.cleanup.policy=compact,delete, DEFAULT_CONFIG:log.cleanup.policy=delete}',
      '',
    ]);
    await run(weir, `${broker} --alter --delete-config log.cleaner.threads,listener.name.a.ssl.key.password`);
    expect(await printed(`${broker} --describe`)).toBe('Dynamic configs for broker 0 are:\n');
    expect(await printed(`${broker} --describe --all`)).toContain('  log.cleaner.threads=1 ');

    await run(weir, '--topic orders --alter --add-config cleanup.policy=[compact,delete],retention.ms=1');
    await run(weir, '--topic orders --alter --add-config retention.ms=2 --validate-only');
    expect(await printed('--history --limit 1')).toBe(
      '4 2027-01-04T09:00:00.000Z topic orders, by local\n  cleanup.policy: (no override) -> compact,delete\n  retention.ms: (no override) -> 1\n',
    );
    expect(await run(weir, '--drift --topic orders')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('retention.ms waiting'),
    });
    await run(weir, '--revert 4');
    expect(await printed('--topic orders --describe')).toBe('Dynamic configs for topic orders are:\n');
  });

  it('takes the connection flags of kafka-configs, unless they might mean another cluster', async () => {
    const weir = await startWithCluster();
    await putCluster(weir, 'd', { bootstrapServers: '127.0.0.1:1' });
    await run(weir, '--cluster c --broker 0 --alter --add-config log.cleaner.threads=2');
    const history = (flags: string) => run(weir, `${flags} --history`);
    const ofC = { code: 0, stdout: expect.stringContaining('log.cleaner.threads') };

    expect(await history('--cluster c --bootstrap-server localhost:9092')).toMatchObject(ofC);
    expect(await history('--cluster c --zookeeper localhost:2181 --command-config client.properties')).toMatchObject({
      ...ofC,
      stderr: expect.stringContaining('--zookeeper is not used'),
    });
    expect(await history('--bootstrap-server other:1,127.0.0.1:1')).toMatchObject({ code: 0, stdout: '' });
    expect((await history('--cluster d --bootstrap-server other:1')).stderr).toContain('is at 127.0.0.1:1');
    expect((await history('--zookeeper localhost:2181')).stderr).toContain('give --url and --cluster');
  });

  it('says what is wrong with a command, and quotes no password', async () => {
    const weir = await startWithCluster();
    for (const [line, expected] of [
      ['--broker 0', 'exactly one of'],
      ['--broker 0 --alter', 'needs --add-config'],
      ['--entity-type brokers --alter --add-config a=1', '--entity-name or --entity-default'],
      ['--entity-type users --describe', 'brokers or topics'],
      ['--entity-type topics --entity-default --describe', 'no --entity-default'],
      ['--broker 0 --broker 1 --describe', 'one entity at a time'],
      ['--broker 0 --describe --add-config a=1', 'goes with --alter'],
      ['--bootstrap-server localhost:9092 --broker 0 --describe', '--url and --cluster'],
      ['--broker 0 --alter --add-config a=1,hunter', 'item 2'],
      ['--broker 0 --alter --add-config a=[hunter', 'item 1'],
      ['--broker 0 --alter --add-config a=my hunter', 'belongs to no flag'],
      ['--broker 0 --alter --add-config log.cleaner.thread=hunter', 'Did you mean log.cleaner.threads?'],
    ] as const) {
      const { code, stderr } = await run(weir, line);
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(expected) });
      expect(stderr).not.toContain('hunter');
    }
    await putCluster(weir, 'd', {});
    expect((await run(weir, '--broker 0 --describe')).stderr).toContain('give --cluster. Weir has c, d.');
  });
});

describe('--add-config', () => {
  it('reads back any values that were bracketed where they have commas', () => {
    const value = fc.array(fc.constantFrom('a', '=', ',', ':', '"', '[::1]', 'b c')).map((parts) => parts.join(''));
    const readsBack = fc.property(
      fc.array(fc.tuple(fc.constantFrom('a.b', 'c-d'), value), { minLength: 1 }),
      (pairs) => {
        const text = pairs.map(([name, each]) => `${name}=${/,|^\[/.test(each) ? `[${each}]` : each}`).join(', ');
        expect(parseAddConfig(text)).toEqual(pairs);
      },
    );
    fc.assert(readsBack, seeded());
  });
});

describe('--add-config-file', () => {
  function read(contents: string | Buffer) {
    const file = join(scratchFolder(), 'new.properties');
    writeFileSync(file, contents);
    return readConfigFile(file);
  }

  it('keeps quotes and accents, in UTF-16 too', async () => {
    const text = 'a.password=1\n! A comment\n\na.password : "café" \nlisteners=A://:1';
    expect(await read(Buffer.from(`\uFEFF${text}`, 'utf16le'))).toEqual([
      ['a.password', '"café"'],
      ['listeners', 'A://:1'],
    ]);
  });

  it('refuses a legacy code page, and a key whose lines are not continued, without quoting it', async () => {
    await expect(read(Buffer.from('a.b=1\na.password=café', 'latin1'))).rejects.toThrow('line 2 is not UTF-8');
    await expect(read('a.key=-----BEGIN PRIVATE KEY-----\nhunter==')).rejects.toThrow(/^line 2 (?!.*hunter)/);
    await expect(read('a.b=\na.password')).rejects.toThrow(/^line 2 .* is not NAME=VALUE/);
  });
});
