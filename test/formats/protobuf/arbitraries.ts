import fc from 'fast-check';

const spaced = (parts: fc.Arbitrary<string[]>) => parts.map((list) => list.join(' '));
const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });

const literal = fc.string({ unit: 'grapheme', maxLength: 5 }).map((text) => `"${text.replace(/["\\]/g, '\\$&')}"`);
const scalar = fc.oneof(
  literal,
  fc.constantFrom('true', 'WORD', '-inf', '0x1F', '017', '1e+3', '-0.50', String.raw`'\0\xfe\n'`),
  fc.double({ min: 0, max: 1e30, noNaN: true }).map(String),
);

const { value } = fc.letrec<{ value: string; entry: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    few(tie('value')).map((items) => `[${items.join(',')}]`),
    spaced(few(tie('entry'))).map((entries) => `{${entries}}`),
  ),
  entry: fc.tuple(fc.constantFrom('a', 'b', '__proto__', '[x.y]'), tie('value')).map((pair) => pair.join(':')),
}));

const optionName = fc.constantFrom('(one)', '(p.one).a', '(one).a.b', '(many)', '(many).b', '(other).c', 'unknown');
const option = (meta: string) =>
  fc.oneof(
    fc.tuple(optionName, value).map((pair) => pair.join('=')),
    fc.boolean().map((flag) => `deprecated = ${flag}`),
    fc.tuple(fc.constantFrom('doc', 'tags'), literal).map(([key, text]) => `(confluent.${meta}_meta).${key}=${text}`),
  );
const optionStatements = (meta: string) => spaced(few(option(meta).map((text) => `option ${text};`)));

const type = fc.constantFrom('int32', 'bytes', 'double', 'Top', 'p.Top', '.p.Kind', 'google.protobuf.Timestamp');
const member = fc.record({
  type,
  form: fc.constantFrom('optional', 'repeated', 'map', 'oneof', 'group', 'reserved', 'default'),
  options: few(option('field')).map((list) => (list.length > 0 ? `[${list.join(',')}]` : '')),
  literal,
});
const members = fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 30 }), member), {
  maxLength: 5,
  selector: ([tag]) => tag,
});

const statements = members.map((list) =>
  list.map(([tag, { type, form, options, literal }]) => {
    const field = `f_${tag} = ${tag} ${options};`;
    if (form === 'map') return `map<string, ${type}> ${field}`;
    if (form === 'oneof') return `oneof o${tag} { ${type} ${field} }`;
    if (form === 'group') return `optional group G${tag} = ${tag} { optional ${type} ${field} }`;
    if (form === 'reserved') return `reserved ${tag} to ${tag + (tag % 2)}, ${literal};`;
    if (form === 'default') return `optional ${tag % 2 ? 'bytes' : 'string'} f_${tag} = ${tag} [default=${literal}];`;
    return `${form} ${type} ${field}`;
  }),
);

function body(depth: number): fc.Arbitrary<string> {
  const nested = depth === 0 ? fc.constant([]) : fc.array(body(depth - 1), { maxLength: 2 });
  const messages = nested.map((bodies) => bodies.map((inner, index) => `message N${index} { ${inner} }`));
  return spaced(fc.tuple(spaced(messages), spaced(statements), optionStatements('message')));
}

/** Texts that are valid even as descriptors. */
export const schemaText = fc
  .tuple(fc.constantFrom('', 'syntax = "proto2";', "syntax='proto3';"), body(2), optionStatements('enum'))
  .map(
    ([syntax, top, enumOptions]) => `${syntax} package p; // comment
      import "google/protobuf/timestamp.proto"; import public "google/protobuf/descriptor.proto";
      service S { rpc R (stream Top) returns (p.Top); }
      extend google.protobuf.FieldOptions { repeated Top many = 5001; optional Top one = 5000; }
      enum Kind { B = 1; A = 0; ${enumOptions} } /* comment */ message Top { ${top} }`,
  );
