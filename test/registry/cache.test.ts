import { describe, expect, it } from 'vitest';
import { Cache } from '../../functions/registry/store/cache.ts';
import { View } from '../../functions/registry/store/view.ts';

const MB = 1024 * 1024;

describe("the registry's cache", () => {
  it('holds no more than twice its budget for one request, and half of it afterwards', async () => {
    const cache = new Cache(10 * MB);
    const keys = Array.from({ length: 100 }, (_, n) => `parsed ${n}`);
    const held = () => keys.filter((key) => cache.value(key) !== undefined).length;

    await cache.holding(async () => {
      const view = new View(cache);
      expect(keys.map((key) => view.memo(key, MB, () => ({ key })).key)).toEqual(keys);
      expect(held()).toBe(20);
    });
    expect(held()).toBe(5);
  });
});
