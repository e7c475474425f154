import { expect, test } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import { HTML, openConsole } from './browser.ts';

test('signs in by key, stays signed in over a reload, and signs out', async () => {
  const weir = await startWeir({ auth: true });
  const { key } = await weir.withKey({ role: 'reader', owner: HTML });
  const ui = await openConsole(weir);
  await ui.fill('API key', 'wrong:kéy');
  await ui.press('Sign in');
  await ui.sees('That key is not valid');
  await ui.check('sign-in');

  await ui.signIn(key);
  await ui.sees(HTML);
  await ui.go('no/such/page');
  await ui.sees('Page not found');
  await ui.follow('overview');
  await ui.sees('Health');
  await ui.check('signed-in');
  expect(ui.page.url()).toBe(`${weir.url}/ui/`);

  await ui.press('Sign out');
  await ui.sees('Sign in to Weir');
  expect(await ui.page.evaluate('sessionStorage.length + localStorage.length')).toBe(0);
});
