import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Parameters } from '../../functions/registry/http/parameters.ts';
import { SAMPLES } from '../access/route-walk/samples.ts';
import { populatedWeir } from '../access/route-walk/world.ts';
import { startWeir } from '../support/weir.ts';
import { findAnswerProblems, findRequestProblems, operationFor, OPERATIONS } from './contract.ts';

const EMPTY_LIST = /^\[\]|^\{"\w+":\[\][,}]/;
const ALWAYS_EMPTY = /^GET \/(associations|v1\/metadata\/deployment)/;

describe('what Weir really answers', () => {
  it('fits the document for every operation, when it succeeds and when it is refused', async () => {
    const world = await populatedWeir();
    const operator = await world.weir.withKey({ owner: 'ann', role: 'admin' });
    for (const sample of SAMPLES) {
      const { name, who } = sample;
      const request = await sample.prepare(world);
      expect(operationFor(request)).toBe(name);
      expect.soft(findRequestProblems(name, request), name).toEqual([]);

      const bare = { ...request, path: request.path.replace(/\?.*/, '') };
      const answers = [
        await world.weir.anonymous.send(bare),
        ...(who === 'link' ? [await world.weir.anonymous.send({ ...bare, headers: { accept: 'text/html' } })] : []),
        ...(request.body ? [await operator.send({ ...request, rawBody: '{' })] : []),
      ];
      expect
        .soft(
          answers.every(({ status }) => status >= 400),
          name,
        )
        .toBe(who !== 'public');

      const success = await operator.send(request);
      expect.soft(success.status, `${name}: ${success.text.slice(0, 200)}`).toBeOneOf([200, 204]);
      // An empty list would fit any schema for its items.
      expect.soft(EMPTY_LIST.test(success.text), name).toBe(ALWAYS_EMPTY.test(name));
      for (const answer of [...answers, success]) expect.soft(findAnswerProblems(name, answer), name).toEqual([]);
    }
  });

  it('would not fit with a field more or less, another type, status or content type', async () => {
    const name = 'GET /weir/v1/health';
    const answer = await (await startWeir()).get('/weir/v1/health');
    const [check] = answer.body.checks;
    const withCheck = (fields: object) => ({ body: { ...answer.body, checks: [{ ...check, ...fields }] } });
    expect(findAnswerProblems(name, answer)).toEqual([]);
    for (const change of [
      withCheck({ extra: 1 }),
      withCheck({ name: undefined }),
      withCheck({ problems: 'none' }),
      { status: 201 },
      { status: 404 },
      { headers: { 'content-type': 'text/plain' } },
    ]) {
      expect(findAnswerProblems(name, { ...answer, ...change })).toHaveLength(1);
    }
  });
});

describe("the registry's query parameters", () => {
  it('are documented exactly as its handlers read them', async () => {
    const world = await populatedWeir();
    const spies = [vi.spyOn(Parameters.prototype, 'text'), vi.spyOn(Parameters.prototype, 'all')];
    onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));

    for (const sample of SAMPLES.filter(({ name }) => / \/(subjects|schemas|compat|config|mode|contexts)/.test(name))) {
      const request = await sample.prepare(world);
      for (const spy of spies) spy.mockClear();
      await world.weir.send(request);
      const read = new Set(spies.flatMap(({ mock }) => mock.calls.map(([parameter]) => parameter)));
      const declared = OPERATIONS.get(sample.name)!.parameters?.filter((each) => each.in === 'query');
      expect.soft(read, sample.name).toEqual(new Set(declared?.map(({ name }) => name)));
    }
  });
});
