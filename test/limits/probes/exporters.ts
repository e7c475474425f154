import { connectionOf } from '../../../functions/exporters/connection.ts';
import { add, createExporter, listed, proxyTo, settledStatus } from '../../exporters/support.ts';
import { Client, type Request } from '../../support/http.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { counting, entries, names, padded, type Probes, text } from '../probe.ts';

const LOCAL = { 'schema.registry.url': 'local:///' };
const EXPORTER = { contextType: 'CUSTOM', context: 'copy', config: LOCAL };

/** Creates an exporter, and makes room for the next. */
async function tryExporter(weir: TestWeir, fields: object) {
  const exporter = { ...EXPORTER, name: 'probe', ...fields };
  await weir.put('/weir/v1/settings/exporter.max.exporters', { value: 100 });
  weir.passRealTime(10_000);
  const answer = await weir.post('/exporters', exporter);
  await weir.put(`/exporters/${exporter.name}/pause`);
  await weir.delete(`/exporters/${exporter.name}`);
  return answer;
}

/** The destination pads its answers with spaces. */
async function exportsWithReply(bytes: number) {
  const [source, destination] = [await startWeir(), await startWeir()];
  const send = async (request: Request) => {
    const answer = await destination.send(request);
    return { ...answer, text: answer.text.padEnd(bytes) };
  };
  const { url } = await proxyTo(Object.assign(new Client(destination.url), { send }));
  await add(source, 'a');
  await createExporter(source, url);
  return (await settledStatus(source)).trace === '' && (await listed(destination)).length === 1;
}

export const EXPORTERS: Probes = {
  Exporters: {
    'Exporters, by `exporter.max.exporters`': counting((weir, n) =>
      weir.post('/exporters', { ...EXPORTER, name: `e${n}` }),
    ),
    'A name': (n, weir) => tryExporter(weir, { name: text(n) }),
    'A context or rename format': (n, weir) => tryExporter(weir, { context: text(n) }),
    'Entries in `subjects`': (n, weir) => tryExporter(weir, { subjects: names(n) }),
    '`subjects`, as JSON': (n, weir) =>
      tryExporter(weir, { subjects: padded(n, (x) => [...names(130, text(1000)), x]) }),
    'Properties in `config`': (n, weir) => tryExporter(weir, { config: { ...LOCAL, ...entries(n - 1) } }),
    '`config`, as JSON': (n, weir) => tryExporter(weir, { config: padded(n, (x) => ({ ...LOCAL, secret: x })) }),
    '`config` without its secrets': (n, weir) =>
      tryExporter(weir, { config: padded(n, (x) => ({ ...LOCAL, note: x })) }),
    'URLs of a destination': (n) =>
      connectionOf(new Map([['schema.registry.url', names(n, 'https://example.com/').join()]])),
    "A destination's reply": exportsWithReply,
  },
};
