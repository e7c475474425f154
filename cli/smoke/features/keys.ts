import * as z from 'zod/mini';
import { path } from '../../client.ts';
import { expectRefusal, expectSame, type Feature, get, ignoreGone, post, type Probe } from '../probe.ts';

const KEYS = '/weir/v1/keys';

export const keys: Feature = {
  name: 'keys',
  checks: [{ claim: 'a key is made and revoked, and where keys are on, keeps to its role and prefix', run: tryKey }],
  async sweep({ api, name }) {
    for (const { id, owner } of await get(api, KEYS, z.array(z.object({ id: z.string(), owner: z.string() })))) {
      if (owner === name) await api.delete(path`/weir/v1/keys/${id}`).catch(ignoreGone);
    }
  },
};

async function tryKey(probe: Probe): Promise<void> {
  const { api, name, needsKeys } = probe;
  const body = { owner: name, role: 'reader', subjectPrefix: `:.${name}-key:` };
  const { id, secret } = await post(api, KEYS, body, z.object({ id: z.string(), secret: z.string() }));
  const reader = probe.withKey(`${id}:${secret}`);

  if (needsKeys) {
    const self = await get(reader, `${KEYS}/self`, z.object({ owner: z.string() }));
    expectSame("The new key's owner", self.owner, name);
    await expectRefusal('Its ID with a wrong secret', 401, probe.withKey(`${id}:wrong`).get('/subjects'));
    // Were the role not enforced, this would still change nothing.
    await expectRefusal("A reader's delete", 403, reader.delete(path`/subjects/${`${body.subjectPrefix}none`}`));
    await expectRefusal('A read outside the prefix', 403, reader.get(path`/subjects/${name}/versions`));
  }
  await api.delete(path`/weir/v1/keys/${id}`);
  await expectRefusal('Reading a revoked key', 404, api.get(path`/weir/v1/keys/${id}`));
  if (needsKeys) await expectRefusal('A revoked key', 401, reader.get(`${KEYS}/self`));
}
