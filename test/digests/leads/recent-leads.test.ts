import { describe, expect, it } from 'vitest';
import type { Lead } from '../../../functions/digests/leads/lead.ts';
import { RecentLeads } from '../../../functions/digests/leads/recent-leads.ts';

/** Leads whose sequence is also their time of arrival. */
function leadsWith(capacity: { leads: number; characters: number }) {
  const state = { count: 0, read: 0 };
  const recent = new RecentLeads(
    {
      head: () => Promise.resolve({ sequence: state.count, replacements: 0, arrivedAt: state.count }),
      async *backwards(through: number, after: number): AsyncGenerator<Lead, void> {
        for (let sequence = through; sequence > after; sequence -= 1) {
          state.read += 1;
          yield { id: sequence, name: 'lead', sequence, arrivedAt: sequence, publishedAt: 0 };
        }
      },
    },
    capacity,
  );
  const since = async (time: number) => {
    const index = await recent.arrivedSince(time);
    const all = index.search({ keywords: { kind: 'everything' }, sources: new Map() }, () => true);
    return { ids: all.map(({ id }) => id), truncated: index.truncated };
  };
  return { state, since };
}

describe('the recent leads', () => {
  it('are read once, then only added to, and read again to reach further back', async () => {
    const { state, since } = leadsWith({ leads: 10, characters: 100 });
    state.count = 4;
    await since(3);
    Object.assign(state, { count: 5, read: 0 });

    expect([(await since(4)).ids, state.read]).toEqual([[3, 4, 5], 1]);
    expect((await since(2)).ids).toEqual([2, 3, 4, 5]);
  });

  it.each([
    { leads: 3, characters: 100 },
    { leads: 100, characters: 12 },
  ])('leave out the oldest beyond %o, and say so', async (capacity) => {
    const { state, since } = leadsWith(capacity);
    state.count = 3;
    expect(await since(0)).toEqual({ ids: [1, 2, 3], truncated: false });
    state.count = 4;
    expect(await since(0)).toEqual({ ids: [2, 3, 4], truncated: true });
    expect(await since(3)).toEqual({ ids: [3, 4], truncated: false });
  });
});
