import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CATALOGUE } from '../../functions/configs/catalogue.ts';
import { configLeads } from '../overrides/support.ts';
import { startWeir } from '../support/weir.ts';

const SETTINGS = '/weir/v1/settings';

describe('a change to a setting', () => {
  it('has an author, can be reverted, and becomes a lead that gives no value away', async () => {
    const weir = await startWeir({ auth: true });
    const ana = await weir.withKey({ role: 'admin', owner: 'ana' });
    for (const value of ['a@example.com', 'b@example.com', 'b@example.com'])
      await ana.put(`${SETTINGS}/mail.sender`, { value });
    await ana.put(`${SETTINGS}/webhook.signing.secret`, { value: 'hunter' });
    await ana.delete(`${SETTINGS}/webhook.signing.secret`);

    const revert = async (id: number) => (await ana.post(`${SETTINGS}/history/${id}/revert`)).status;
    expect([await revert(1), await revert(2), await revert(4)]).toEqual([409, 204, 204]);
    expect((await ana.get(`${SETTINGS}/mail.sender`)).body.value).toBe('a@example.com');
    expect((await ana.get(`${SETTINGS}/history?limit=2`)).body).toMatchObject([
      {
        id: 6,
        author: 'ana',
        reverts: 4,
        edits: [{ name: 'webhook.signing.secret', before: null, after: '[hidden]' }],
      },
      { id: 5, edits: [{ name: 'mail.sender', before: 'b@example.com', after: 'a@example.com' }] },
    ]);
    const leads = await configLeads(weir);
    expect(leads).toHaveLength(6);
    expect(JSON.stringify(leads)).not.toMatch(/hunter|example\.com/);
    expect((await (await weir.withKey({ role: 'reader' })).get(`${SETTINGS}/history`)).status).toBe(403);
  });
});

it('docs/settings.md has a row for each setting of the catalogue, and no other', () => {
  const table = readFileSync('docs/settings.md', 'utf8').split('## Every setting')[1]!.split('\n## ')[0]!;
  const rows = table.split('\n').filter((line) => line.startsWith('| `'));
  expect(rows.map((row) => row.replace(/ +/g, ' ').replaceAll('\\', ''))).toEqual(
    Object.entries(CATALOGUE).map(([name, setting]) => {
      const cells = [
        `\`${name}\``,
        setting.default && `\`${setting.default}\``,
        setting.type.expects,
        setting.description,
      ];
      return `| ${cells.join(' | ')}${'secret' in setting ? ' Secret.' : ''} |`.replace(/ +/g, ' ');
    }),
  );
});
