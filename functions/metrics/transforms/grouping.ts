import { groupBy } from '../../platform/collections.ts';
import { readName } from '../expression/pattern.ts';
import { refuseAsNot, type Token } from '../expression/scanner.ts';
import { MAX_TAGS } from '../limits.ts';
import { type Series, tagOf } from '../series.ts';
import type { Constants } from './constants.ts';
import type { Definition, Transform } from './transform.ts';

/** The constants are tag names, then a transform's name, then that transform's own. */
export function groupByTag(transforms: ReadonlyMap<string, Definition>): Definition {
  const readDefinition = (token: Token): ((constants: Constants) => Transform) => {
    const define = transforms.get(token.text);
    if (!define) throw refuseAsNot(token, 'a transform to run on each group');
    return (constants) => define(constants, token.text);
  };
  const readKey = (token: Token): string => readName(token, 'a tag name');

  return (constants) => {
    const keys = [constants.required(readKey, 'tag names and a transform, such as #host#,#SUM#')];
    while (keys.length < MAX_TAGS && constants.left > 1 && !transforms.has(constants.peek() ?? '')) {
      keys.push(constants.required(readKey, 'a tag name'));
    }
    return perGroup(keys, constants.required(readDefinition, 'a transform, such as #SUM#')(constants));
  };
}

/** Series that have none of the tags form a group too, which keeps the scope that the transform gives it. */
function perGroup(keys: readonly string[], inner: Transform): Transform {
  const valuesIn = ({ tags }: Series): (string | undefined)[] => keys.map((key) => tagOf(tags, key));
  const groupOf = (series: Series): string => JSON.stringify(valuesIn(series));
  return {
    shiftMs: inner.shiftMs,
    apply(operands, context) {
      const grouped = operands.map((operand) => groupBy(operand, groupOf));
      return [...groupBy(operands.flat(), groupOf)].flatMap(([group, [sample]]) => {
        const scope = valuesIn(sample).filter(Boolean).join(',');
        const own = grouped.map((groups) => groups.get(group) ?? []);
        return inner.apply(own, context).map((series) => ({ ...series, scope: scope || series.scope }));
      });
    },
  };
}
