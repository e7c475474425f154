import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, it } from 'vitest';
import { route } from '../../functions/platform/http/index.ts';
import { makeDocument } from '../../scripts/openapi/document.ts';
import { findRoutes } from '../../scripts/openapi/routes.ts';
import { SAMPLES } from '../access/route-walk/samples.ts';
import { startWeir } from '../support/weir.ts';
import { OPERATIONS } from './contract.ts';

describe('the OpenAPI document', () => {
  it('is served, with the address that it was asked at, and is valid OpenAPI 3.1', async () => {
    const weir = await startWeir();
    const { body, text } = await weir.get('/weir/v1/openapi.json');
    expect(body.servers).toEqual([{ url: weir.url }]);

    const validator = new Validator();
    expect(await validator.validate(body)).toEqual({ valid: true });
    expect(validator.version).toBe('3.1');
    expect(text).not.toMatch(/\\p\{/i);
  });

  it('has every route, each under an ID of its own', async () => {
    expect([...OPERATIONS.keys()].sort()).toEqual((await findRoutes()).map(({ name }) => name).sort());
    expect(new Set([...OPERATIONS.values()].map(({ operationId }) => operationId)).size).toBe(OPERATIONS.size);
  });

  it('states the access that the walk over all routes finds', () => {
    for (const { name, who } of SAMPLES) {
      const access = { link: 'public', trigger: 'operator' }[who as string] ?? who;
      const { 'x-access': stated, security } = OPERATIONS.get(name)!;
      expect([stated, security], name).toEqual([access, access === 'public' ? [] : undefined]);
    }
  });

  it('cannot be made with a route that is not described, or a description with no route', async () => {
    const [first, ...rest] = await findRoutes();
    const added = route({ method: 'GET', path: '/new', access: 'reader', handle: () => ({ status: 204, body: '' }) });
    await expect(makeDocument([first!, ...rest, { ...first!, name: 'GET /new', route: added }])).rejects.toThrow(
      "Describe in the feature's openapi.ts: GET /new",
    );
    await expect(makeDocument(rest)).rejects.toThrow(`${first!.name} is described twice, or no function serves it`);
  });
});
