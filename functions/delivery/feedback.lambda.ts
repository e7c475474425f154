import * as z from 'zod/mini';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { Suppressions } from './outbox/suppressions.ts';

const recipients = z.array(z.object({ emailAddress: z.string() }));
const feedback = z.object({
  detail: z.object({
    bounce: z.optional(z.object({ bounceType: z.string(), bouncedRecipients: recipients })),
    complaint: z.optional(z.object({ complaintFeedbackType: z.nullish(z.string()), complainedRecipients: recipients })),
  }),
});

/** A bounce may give the address as `Name <address>`. */
const bareAddress = (text: string): string => /<([^<>]+)>$/.exec(text.trim())?.[1] ?? text.trim();

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const suppressions = new Suppressions(runtime);

  return createWorker(runtime, async (event, { log }) => {
    const { bounce, complaint } = feedback.parse(event).detail;
    const bounced = bounce?.bounceType === 'Permanent' ? bounce.bouncedRecipients : [];
    const complained =
      complaint && complaint.complaintFeedbackType !== 'not-spam' ? complaint.complainedRecipients : [];
    const cause = bounce ? 'bounce' : 'complaint';

    for (const { emailAddress } of [...bounced, ...complained]) {
      await suppressions.add({ address: bareAddress(emailAddress), cause, at: runtime.now() });
      log.info('address suppressed', { cause });
    }
  });
}
