// Lambda's part, in a process of its own: loads the handler from the working folder, and runs it for each message.
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

// A bundle has no seam for the time, so the test's clock takes the place of the real one.
const realNow = Date.now;
let clockLead = 0;
Date.now = () => realNow() + clockLead;

const [file, exported] = process.env._HANDLER.split('.');
const loading = import(pathToFileURL(resolve(`${file}.mjs`)).href);

async function invoke({ id, event, lead, timeoutMs }) {
  clockLead = lead;
  const deadline = realNow() + timeoutMs;
  const context = { awsRequestId: randomUUID(), getRemainingTimeInMillis: () => deadline - realNow() };
  try {
    process.send({ id, result: await (await loading)[exported](event, context) });
  } catch (error) {
    process.send({ id, error: String(error?.stack ?? error) });
  }
}

process.on('disconnect', () => process.exit());
process.on('message', (message) => void invoke(message));
const handler = (await loading)[exported];
// Lambda's Node 24 refuses a handler that declares a third parameter, the callback.
const kind = handler?.length > 2 ? 'callback' : typeof handler;
process.send({ id: 'init', result: { node: process.version, handler: kind } });
