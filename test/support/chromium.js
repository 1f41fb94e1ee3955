/** Shows the page in the system's Chromium, with its bridge relayed to the real main process. */
import { chromium } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { preview } from 'vite';
import { DIST } from '../../build/paths.js';

const PAGE = join(DIST, 'renderer');
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

function installBridge() {
  const loans = new Map();
  addEventListener('message', ({ data }) => data?.planescopeLoan && loans.set(data.planescopeLoan, data.buffer));
  window.planescope = {
    call: (...args) => window.relayCall(args),
    listen: (listener) => (window.hear = listener),
    attach: async () => true,
    map: async () => false,
    detach: () => undefined,
    async read(workspace, ticket, id) {
      const bytes = await window.relayRead({ workspace, ticket });
      if (bytes) new Uint8Array(loans.get(id)).set(bytes);
      return !!bytes;
    },
  };
}

async function readRing({ workspace, ticket }) {
  const loan = {
    workspace,
    planescopeLoan: (window.loans = (window.loans ?? 0) + 1),
    replaces: window.loans - 4,
    buffer: new SharedArrayBuffer(ticket.length),
  };
  postMessage(loan);
  return (await window.planescope.read(workspace, ticket, loan.planescopeLoan)) && new Uint8Array(loan.buffer).slice();
}

/** `relay` is Electron's own page, which is left with the preload's bridge and nothing else. */
export async function moveToChromium(app, relay, viewport) {
  const inert = `app://planescope/assets/${readdirSync(join(PAGE, 'assets')).find((name) => name.endsWith('.css'))}`;
  await relay.getByRole('banner').waitFor();
  await app.evaluate(({ BrowserWindow }, url) => BrowserWindow.getAllWindows()[0].loadURL(url), inert);
  await relay.waitForURL(inert);

  const server = await preview({
    configFile: false,
    logLevel: 'error',
    build: { outDir: PAGE },
    preview: { host: '127.0.0.1', port: 0, headers: ISOLATION },
  });
  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-gpu'],
  });
  void once(browser, 'disconnected').then(() => server.close());
  const page = await (await browser.newContext({ viewport })).newPage();
  const never = () => new Promise(() => undefined);
  await page.exposeFunction('relayCall', (args) =>
    relay.evaluate((given) => window.planescope.call(...given), args).catch(never),
  );
  await page.exposeFunction('relayRead', (ticket) => relay.evaluate(readRing, ticket).catch(never));
  await relay.exposeFunction('relayEvent', (event) =>
    page.evaluate((given) => void window.hear?.(given), event).catch(never),
  );
  await relay.evaluate(() => window.planescope.listen(window.relayEvent));
  await page.addInitScript(installBridge);
  await page.goto(server.resolvedUrls.local[0]);
  return page;
}
