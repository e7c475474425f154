import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEFINITIONS, findSetting, nearestName } from '../../functions/overrides/catalogue/names.ts';
import { findValueProblem, isSameValue } from '../../functions/overrides/catalogue/values.ts';
import { seeded } from '../support/seeds.ts';

const definitions = [...DEFINITIONS.broker.values(), ...DEFINITIONS.topic.values()];

describe("Kafka's catalogue", () => {
  it('accepts every default', () => {
    const refused = definitions.filter((each) => each.default !== undefined && findValueProblem(each, each.default));
    expect(refused).toEqual([]);
  });

  it('holds a long to its bounds exactly', () => {
    const retention = DEFINITIONS.topic.get('retention.ms')!;
    const nearAnEnd = fc.tuple(fc.constantFrom(-1n, 2n ** 63n), fc.bigInt(-3n, 3n)).map(([end, by]) => end + by);
    const holds = fc.property(nearAnEnd, (value) => {
      expect(findValueProblem(retention, `${value}`) === undefined).toBe(value >= -1n && value < 2n ** 63n);
    });
    fc.assert(holds, seeded());
  });

  it('judges any text without throwing, and finds it the same as itself', () => {
    const judges = fc.property(fc.constantFrom(...definitions), fc.string(), (definition, text) => {
      expect(findValueProblem(definition, text) ?? '').toBeTypeOf('string');
      expect(isSameValue(definition, text, ` ${text} `)).toBe(true);
    });
    fc.assert(judges, seeded(500));
  });

  it('finds the name from which a letter was dropped', () => {
    const finds = fc.property(fc.constantFrom(...DEFINITIONS.broker.keys()), fc.nat(), (name, at) => {
      const misspelt = name.slice(0, at % name.length) + name.slice((at % name.length) + 1);
      fc.pre(!findSetting('broker', misspelt));
      expect(nearestName('broker', misspelt)).toBe(name);
    });
    fc.assert(finds, seeded(30));
  });
});
