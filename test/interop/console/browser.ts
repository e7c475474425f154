import { existsSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';

/** A name that would run a script, and be reported by the content security policy, if it were taken for markup. */
export const HTML = '<img src=x onerror=alert(1)>';

const PHONE = { width: 390, height: 800 };
const DESKTOP = { width: 1280, height: 800 };
const MOST_TABS = 40;
const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

let browser: Promise<Browser> | undefined;
afterAll(async () => (await browser)?.close());

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('The console tests need chromium on PATH, or its path in CHROMIUM.');
  return found;
}

/**
 * Opens a view, such as `schemas?q=pay`, in a fresh profile of the file's one browser. The test fails on any console
 * error, uncaught exception, breach of the content security policy or request to another origin.
 */
export async function openConsole({ url }: { url: string }, view = '', options: BrowserContextOptions = {}) {
  browser ??= chromium.launch({ executablePath: findChromium(), args: QUIET });
  const context = await (
    await browser
  ).newContext({ viewport: DESKTOP, locale: 'en-GB', timezoneId: 'UTC', ...options });
  context.setDefaultTimeout(20_000);
  const ui = new ConsolePage(await context.newPage(), url);
  onTestFinished(async () => {
    const faults = ui.faults();
    await context.close();
    expect(faults).toEqual([]);
  });
  await ui.go(view);
  return ui;
}

export class ConsolePage {
  readonly page: Page;
  readonly #url: string;
  readonly #faults: string[] = [];
  readonly #expected: RegExp[] = [];

  constructor(page: Page, url: string) {
    this.page = page;
    this.#url = url;
    // Chromium reports a breach of the policy, and each failed request, as a console error.
    page.on('console', (message) => {
      if (message.type() === 'error') this.#faults.push(`${message.text()} (${message.location().url})`);
    });
    page.on('pageerror', (error) => this.#faults.push(String(error.stack)));
    page.on('request', (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) this.#faults.push(`Requested ${request.url()}`);
    });
  }

  faults() {
    return this.#faults.filter((fault) => !this.#expected.some((pattern) => pattern.test(fault)));
  }

  /** Excuses the error that Chromium logs for an answer with this status, or for no answer. */
  expectRefusal(status: number | 'no answer') {
    this.#expected.push(new RegExp(`^Failed to load resource: .*${status === 'no answer' ? 'net::' : `of ${status}`}`));
  }

  async go(view: string) {
    await this.page.goto(`${this.#url}/ui/${view}`);
    await this.ready();
  }

  /** Waits until nothing on the page is loading. */
  async ready() {
    await this.page.locator('main:not(:has([aria-busy=true]))').waitFor();
  }

  async signIn({ id, secret }: { id: string; secret: string }) {
    this.expectRefusal(401);
    await this.fill('API key', `${id}:${secret}`);
    await this.press('Sign in');
    await this.button('Sign out').waitFor();
    await this.ready();
  }

  /** The open dialog if there is one, or else the page. */
  get #front() {
    return this.page.locator('dialog[open], body:not(:has(dialog[open]))');
  }

  button(name: string) {
    return this.#front.getByRole('button', { name, exact: true });
  }

  link(name: string) {
    return this.#front.getByRole('link', { name, exact: true });
  }

  field(label: string) {
    return this.#front.getByLabel(label, { exact: true });
  }

  row(text: string) {
    return this.page.getByRole('row').filter({ hasText: text });
  }

  press(name: string) {
    return this.button(name).click();
  }

  follow(name: string) {
    return this.link(name).first().click();
  }

  fill(label: string, value: string) {
    return this.field(label).fill(value);
  }

  async choose(label: string, option: string) {
    await this.field(label).selectOption(option);
  }

  /** Presses Tab until the control has the focus, and fails if it is out of reach or the focus does not show. */
  async tabTo(control: Locator) {
    const focused = control.and(this.page.locator(':focus-visible'));
    await control.waitFor();
    for (let presses = 0; (await focused.count()) === 0; presses++) {
      expect(presses, `Presses of Tab to reach ${String(control)}`).toBeLessThan(MOST_TABS);
      await this.page.keyboard.press('Tab');
    }
  }

  /** Waits for the text to show, and fails if it does not. */
  async sees(text: string | RegExp, within: Page | Locator = this.page) {
    await within.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Fails on serious axe findings and on `HTML` taken for markup. Also takes the screenshots, if they are wanted. */
  async check(name: string) {
    await this.ready();
    if (!(await this.page.evaluate('"axe" in window'))) await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate<axe.AxeResults>(
      'axe.run({ resultTypes: ["violations"], iframes: false, preload: false })',
    );
    const findings = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
    await this.screenshot(name);
    expect(findings, name).toEqual([]);
    expect(await this.page.locator('img[src=x]').count(), name).toBe(0);
  }

  /** With WEIR_SCREENSHOTS set to a folder, saves the page there: light on a desktop, and dark on a phone. */
  async screenshot(name: string) {
    const folder = process.env.WEIR_SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    const viewport = this.page.viewportSize() ?? DESKTOP;
    // Playwright hides the caret with a style that the policy would refuse.
    const save = (file: string) => this.page.screenshot({ path: join(folder, file), fullPage: true, caret: 'initial' });
    await this.page.evaluate('scrollTo(0, 0)');
    await save(`${name}.png`);
    await this.page.setViewportSize(PHONE);
    await this.page.emulateMedia({ colorScheme: 'dark' });
    await save(`${name}.phone.png`);
    await this.page.setViewportSize(viewport);
    await this.page.emulateMedia({ colorScheme: null });
  }
}
