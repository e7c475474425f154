import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deriveKey, seal, unseal } from '../../functions/vault/cipher.ts';
import { keepIfHidden } from '../../functions/vault/index.ts';
import { add, command, createExporter, expectMirrored, settledStatus, succeed } from '../exporters/support.ts';
import { seeded } from '../support/seeds.ts';
import { ADMIN_KEY, startWeir, type TestWeir } from '../support/weir.ts';

const config = { 'basic.auth.user.info': `${ADMIN_KEY.id}:${ADMIN_KEY.secret}` };
const secrets = (secret: string, old?: string) => ({
  settings: { 'password.encoder.secret': secret, ...(old && { 'password.encoder.old.secret': old }) },
});
const progressOf = (weir: TestWeir) => succeed(weir.get('/weir/v1/encryption'));

describe('a sealed value', () => {
  const [key, other] = [deriveKey('one'), deriveKey('two')];

  it('opens only with its key, its name and all its bytes', () => {
    const opens = fc.property(fc.string(), fc.string({ unit: 'grapheme', minLength: 1 }), (name, value) => {
      const sealed = seal(key, name, value);
      expect(unseal(key, name, sealed)).toBe(value);
      expect(unseal(other, name, sealed)).toBeUndefined();
      expect(unseal(key, `${name}x`, sealed)).toBeUndefined();
      expect(unseal(key, name, { ...sealed, ciphertext: sealed.ciphertext.subarray(1) })).toBeUndefined();
      expect(unseal(key, name, { ...sealed, tag: sealed.tag.slice(0, 8) })).toBeUndefined();
      expect(seal(key, name, value).nonce).not.toBe(sealed.nonce);
    });
    fc.assert(opens, seeded());
  });

  it('is kept by sending [hidden], if there is one', () => {
    expect([keepIfHidden('a', '[hidden]', 'old'), keepIfHidden('a', 'new', 'old')]).toEqual(['old', 'new']);
    expect(() => keepIfHidden('a', '[hidden]', undefined)).toThrow('no stored value');
  });
});

describe('the encoder secret', () => {
  async function startWithCredentials(options = {}) {
    const [source, destination] = [await startWeir(options), await startWeir({ auth: true })];
    await createExporter(source, destination.url, { config });
    await createExporter(source, destination.url, { config, name: 'second', subjects: ['unused'] });
    await add(source, 'orders');
    await expectMirrored(source, destination);
    return { source, destination };
  }

  it('rotates over restarts, from the generated one, and is never shown', async () => {
    const started = await startWithCredentials();
    let source = await started.source.restart(secrets('first-secret'));
    source = await source.restart(secrets('second-secret', 'first-secret'));
    const answers = await Promise.all(
      ['', '/password.encoder.secret'].map((path) => source.get(`/weir/v1/settings${path}`)),
    );
    expect(JSON.stringify([answers, source.logs])).not.toMatch(/(first|second)-secret/);
    expect((await source.put('/weir/v1/settings/password.encoder.secret', { value: 'x' })).status).toBe(404);

    source = await source.restart(secrets('second-secret'));
    expect(await progressOf(source)).toMatchObject({ current: 2, remaining: 0, unreadable: 0 });
    await add(source, 'orders', 'a');
    await expectMirrored(source, started.destination);
  });

  it('rotates under running functions that have cached the old one, and resumes after a failure', async () => {
    const { source, destination } = await startWithCredentials(secrets('old'));
    let writesLeft = 1;
    const holdInSecretsManager = (value: object) =>
      source.intercept(async (call, next, name) => {
        if (call.service === 'secretsmanager') return { status: 200, body: { SecretString: JSON.stringify(value) } };
        const fails = name === 'vault-rotator' && call.operation === 'PutItem' && (writesLeft -= 1) < 0;
        return fails ? { status: 400, body: { __type: 'ValidationException' } } : next(call);
      });
    holdInSecretsManager({ secret: 'new', oldSecret: 'old' });
    expect(await progressOf(source)).toMatchObject({ current: 0, remaining: 2 });
    await source.advance('1m');
    expect(await progressOf(source)).toMatchObject({ current: 1, remaining: 1 });
    writesLeft = Infinity;
    await source.advance('1m');
    expect(await progressOf(source)).toMatchObject({ current: 2, remaining: 0 });

    holdInSecretsManager({ secret: 'new', oldSecret: '' });
    await add(source, 'orders', 'a');
    await expectMirrored(source, destination);
    await createExporter(source, destination.url, { config, name: 'third' });
    expect(await progressOf(source)).toMatchObject({ oldKeyId: null, current: 3, unreadable: 0 });
  });

  it('does not overwrite a value that changes while it is re-encrypted', async () => {
    const { source } = await startWithCredentials(secrets('old'));
    await command(source, 'pause');
    let deletion: Promise<unknown> | undefined;
    source.intercept(async (call, next, name) => {
      if (call.service === 'secretsmanager')
        return { status: 200, body: { SecretString: '{"secret":"new","oldSecret":"old"}' } };
      if (name === 'vault-rotator' && call.operation === 'PutItem')
        await (deletion ??= source.delete('/exporters/link'));
      return next(call);
    });
    await source.advance('1m');
    expect(await progressOf(source)).toMatchObject({ current: 1, remaining: 0 });
  });

  it('that is lost pauses what needs it, until the credentials are entered again', async () => {
    const started = await startWithCredentials(secrets('lost'));
    const source = await started.source.restart(secrets('another'));
    expect(await progressOf(source)).toMatchObject({ current: 0, unreadable: 2 });
    await add(source, 'orders', 'a');
    expect(await settledStatus(source)).toMatchObject({
      state: 'PAUSED',
      trace: expect.stringContaining('encoder secret'),
    });

    expect((await source.put('/exporters/link/config', { retries: 1 })).body.error_code).toBe(40951);
    await succeed(source.put('/exporters/link/config', config));
    await command(source, 'resume');
    await expectMirrored(source, started.destination);
  });
});
