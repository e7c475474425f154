import { succeed } from '../../exporters/support.ts';
import { record } from '../../support/schemas.ts';
import type { Prepare, Section } from './table.ts';
import { PREFIX, type World } from './world.ts';

const LEVEL = { compatibility: 'BACKWARD' };
const MODE = { mode: 'READWRITE' };

const newSubject = async ({ make }: World) => ({ params: { subject: await make.subject() } });
const newExporter = async ({ make }: World) => ({ params: { name: await make.exporter() } });
const incompatible = { query: 'verbose=true', body: { schema: '"string"' } };

const havingSet =
  (kind: string, body: object): Prepare =>
  async ({ make, owner }) => {
    const subject = make.name();
    await succeed(owner.put(`/${kind}/${subject}`, body));
    return { params: { subject } };
  };

const PROTOCOL: Section = {
  params: ({ subject, schema: { id, guid } }) => ({ subject, version: 1, id, guid }),
  rows: {
    'GET /': 'reader',
    'POST /': 'reader',
    'GET /v1/metadata/id': 'reader',
    'GET /v1/metadata/version': 'reader',
    'GET /v1/metadata/deployment': 'reader',
    'GET /associations/subjects/{subject}': 'reader',
    'GET /associations/resources/{id}': 'reader',
    'GET /associations/resources/{namespace}/{name}': ['reader', { params: { namespace: '-', name: 'orders' } }],

    'GET /schemas': 'reader',
    'GET /schemas/types': 'reader',
    'GET /schemas/ids/{id}': ['reader', { query: 'fetchMaxId=true' }],
    'GET /schemas/ids/{id}/schema': 'reader',
    'GET /schemas/ids/{id}/subjects': 'reader',
    'GET /schemas/ids/{id}/versions': 'reader',
    'GET /schemas/guids/{guid}': 'reader',
    'GET /schemas/guids/{guid}/ids': 'reader',

    'GET /subjects': 'reader',
    'POST /subjects/{subject}': [
      'reader',
      async (world) => ({ ...(await newSubject(world)), body: { schema: record('Order', 'id') } }),
    ],
    'DELETE /subjects/{subject}': ['writer', newSubject],
    'GET /subjects/{subject}/metadata': ['reader', { query: 'key=team&value=pay' }],
    'GET /subjects/{subject}/versions': 'reader',
    'POST /subjects/{subject}/versions': [
      'writer',
      ({ make }) => ({ params: { subject: make.name() }, body: { schema: '"string"', schemaType: 'AVRO' } }),
    ],
    'GET /subjects/{subject}/versions/{version}': 'reader',
    'DELETE /subjects/{subject}/versions/{version}': ['writer', newSubject],
    'GET /subjects/{subject}/versions/{version}/schema': 'reader',
    'GET /subjects/{subject}/versions/{version}/referencedby': 'reader',
    'POST /subjects/{subject}/versions/{version}/tags': [
      'writer',
      async (world) => ({
        ...(await newSubject(world)),
        body: { tagsToAdd: [{ schemaEntity: { entityPath: 'Order.id', entityType: 'sr_field' }, tags: ['PII'] }] },
      }),
    ],
    'POST /compatibility/subjects/{subject}/versions': ['reader', incompatible],
    'POST /compatibility/subjects/{subject}/versions/{version}': ['reader', incompatible],

    'GET /config': 'reader',
    'PUT /config': ['operator', { body: LEVEL }],
    'DELETE /config': 'operator',
    'GET /config/{subject}': 'reader',
    'PUT /config/{subject}': ['writer', ({ make }) => ({ params: { subject: make.name() }, body: LEVEL })],
    'DELETE /config/{subject}': ['writer', havingSet('config', LEVEL)],
    'GET /mode': 'reader',
    'PUT /mode': ['operator', { body: MODE }],
    'DELETE /mode': 'operator',
    'GET /mode/{subject}': 'reader',
    'PUT /mode/{subject}': ['admin', ({ make }) => ({ params: { subject: make.name() }, body: MODE })],
    'DELETE /mode/{subject}': ['admin', havingSet('mode', MODE)],
    'GET /contexts': 'reader',
    'DELETE /contexts/{context}': ['admin', { params: { context: '.unused' } }],

    'GET /weir/v1/changes': 'reader',
    'GET /weir/v1/maintenance/head': 'operator',
    'GET /weir/v1/maintenance/log': ['operator', { query: 'through=20&indexes=true' }],
    'GET /weir/v1/maintenance/rows': 'operator',
    'POST /weir/v1/maintenance/contents': [
      'operator',
      async ({ weir }) => {
        const { entries } = await succeed(weir.get('/weir/v1/maintenance/log?through=1'));
        const { digest } = entries[0].edits.find(({ kind }) => kind === 'versions').fields;
        return { body: { digests: [digest, 'x'.repeat(43)] } };
      },
    ],
    'POST /weir/v1/maintenance/steps': [
      'operator',
      { body: { origin: 'walk', steps: [{ op: 'reserve-ids', context: '.reserved', maxId: 5 }] } },
    ],
  },
};

const EXPORTERS: Section = {
  params: ({ exporter }) => ({ name: exporter }),
  rows: {
    'GET /exporters': 'reader',
    'POST /exporters': [
      'admin',
      ({ make }) => ({ body: { ...make.exporterFields(), config: { 'schema.registry.url': 'local:///' } } }),
    ],
    'GET /exporters/{name}': 'reader',
    'GET /exporters/{name}/status': 'reader',
    'GET /exporters/{name}/config': 'reader',
    'PUT /exporters/{name}': ['admin', { body: { subjects: [`${PREFIX}nothing`] } }],
    'PUT /exporters/{name}/config': ['admin', { body: { 'schema.registry.url': 'local:///' } }],
    'PUT /exporters/{name}/pause': 'admin',
    'PUT /exporters/{name}/resume': ['admin', newExporter],
    'PUT /exporters/{name}/reset': 'admin',
    'DELETE /exporters/{name}': ['admin', newExporter],
  },
};

export const REGISTRY = [PROTOCOL, EXPORTERS];
