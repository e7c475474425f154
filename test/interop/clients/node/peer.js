import { json } from 'node:stream/consumers';

/** Runs the jobs on standard input and prints their results. `../peers.ts` describes both. */
export async function runPeer(connect) {
  const { url, key, jobs } = await json(process.stdin);
  const results = [];
  for (const job of jobs) {
    try {
      // A new client for each job, so that every schema comes from Weir and not from a cache.
      const { write, read } = connect(url, key, job);
      if (job.bytes === undefined) results.push({ bytes: (await write()).toString('base64') });
      else results.push({ value: await read(Buffer.from(job.bytes, 'base64')) });
    } catch (error) {
      results.push({ error: [error.status, error.message].filter(Boolean).join(' ') });
    }
  }
  console.log(JSON.stringify(results));
}
