import { expect, it } from 'vitest';
import { withoutPasswords } from '../../functions/kafka/worker/configs.ts';

const JAAS = 'listener.name.a.plain.sasl.jaas.config';

it.each([
  ['ssl.key.password', ' hunter2\n', 'Invalid value hunter2 here', 'Invalid value [hidden] here'],
  [JAAS, 'Login required password="hunter2";', 'Bad hunter2', 'Bad [hidden]'],
  [JAAS, 'Login required password=a@hunter;', "Can't read 'hunter' in 'line'", "Can't read '[hidden]' in 'line'"],
  ['retention.ms', 'soon', "Invalid value 'soon'", "Invalid value 'soon'"],
])("a broker's refusal of %s=%j gives no password away", (name, value, message, expected) => {
  expect(withoutPasswords(message, [{ name, value }])).toBe(expected);
});
