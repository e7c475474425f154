import { describe, expect, it } from 'vitest';
import { RegistryClient } from '../../../cli/client.ts';
import { Registry } from '../../../cli/schema/registry.ts';
import { startWeir } from '../../support/weir.ts';

describe('listing subjects', () => {
  it.each([2, 3])('gives all four in pages of %i', async (pageSize) => {
    const weir = await startWeir();
    for (const subject of 'abcd') await weir.post(`/subjects/${subject}/versions`, { schema: '"int"' });

    const registry = new Registry(new RegistryClient({ url: weir.url }), false);

    expect(await registry.subjects(undefined, pageSize)).toEqual(['a', 'b', 'c', 'd']);
  });
});
