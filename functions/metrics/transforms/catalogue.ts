import { average, max, min } from '../statistics.ts';
import {
  add,
  againstLast,
  arithmetic,
  countSeries,
  divide,
  multiply,
  percentiles,
  subtract,
  summary,
} from './combining.ts';
import { beyond, byIdentity, cull, DOWN, ranked, UP } from './filtering.ts';
import { groupByTag } from './grouping.ts';
import { moving } from './moving.ts';
import { derivative, downsample, fill, integral, rate, shift } from './over-time.ts';
import { type Definition, eachValue } from './transform.ts';

const UNGROUPED = new Map(
  Object.entries<Definition>({
    SUM: arithmetic(add, 'union'),
    DIFF: arithmetic(subtract, 'intersect'),
    DIVIDE: arithmetic(divide, 'intersect'),
    SCALE: arithmetic(multiply, 'intersect'),
    MULTIPLY: arithmetic(multiply, 'intersect'),
    SUM_V: againstLast(add, 0),
    DIFF_V: againstLast(subtract, 0),
    DIVIDE_V: againstLast(divide, 1),
    SCALE_V: againstLast(multiply, 1),
    AVERAGE: summary(average),
    MIN: summary(min),
    MAX: summary(max),
    COUNT: countSeries,
    PERCENTILE: percentiles,

    DERIVATIVE: derivative,
    RATE: rate,
    INTEGRAL: integral,
    ABSOLUTE: () => eachValue(Math.abs),
    SHIFT: shift,
    MOVING: moving,
    DOWNSAMPLE: downsample,
    FILL: fill,

    CULL_ABOVE: cull(UP),
    CULL_BELOW: cull(DOWN),
    ABOVE: beyond(UP),
    BELOW: beyond(DOWN),
    HIGHEST: ranked(UP),
    LOWEST: ranked(DOWN),
    INCLUDE: byIdentity(true),
    EXCLUDE: byIdentity(false),
  }),
);

const TRANSFORMS = new Map([...UNGROUPED, ['GROUPBYTAG', groupByTag(UNGROUPED)]]);

export const TRANSFORM_NAMES = [...TRANSFORMS.keys()].sort();

export const findTransform = (name: string): Definition | undefined => TRANSFORMS.get(name);
