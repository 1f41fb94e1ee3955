/** Serves the page, and keeps it shut in: no Node, no navigation, no network, no permissions. */
import { BrowserWindow, protocol, screen, session, type Display, type Protocol } from 'electron';
import { readFile } from 'node:fs/promises';
import { extname, join, normalize } from 'node:path';
import { explainFailedLoad, recoverFromCrashes } from './crashes';

const DIST = join(import.meta.dirname, '..');
const PAGE_URL = process.env.PLANESCOPE_DEV_URL ?? 'app://planescope/';

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.woff2': 'font/woff2',
  '.svg': 'image/svg+xml',
};

/** The two cross-origin headers are what allow shared memory. */
const HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; style-src 'self' 'unsafe-inline'; font-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'",
};

/** Before the app is ready. */
export const registerScheme = (): void =>
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, codeCache: true } },
  ]);

export const isOurPage = (url = ''): boolean => url.startsWith(PAGE_URL);

function fileFor(url: string): string {
  const { pathname } = new URL(url);
  return join(DIST, 'renderer', normalize(pathname === '/' ? '/index.html' : pathname));
}

async function respond({ url }: Request): Promise<Response> {
  const path = fileFor(url);
  const body = await readFile(path).catch(() => null);
  return new Response(body, {
    status: body ? 200 : 404,
    headers: { ...HEADERS, 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' },
  });
}

/** The deprecated way starts 0.1 s sooner, since it loads no fetch library and no byte passes through this thread. */
function servePage(): void {
  const older: Partial<Pick<Protocol, 'registerFileProtocol'>> = protocol;
  const isServed = older.registerFileProtocol?.('app', ({ url }, answer) =>
    answer({ path: fileFor(url), headers: HEADERS }),
  );
  if (!isServed) protocol.handle('app', respond);
}

/** Decoding the icon would hold up the window. */
const ICON_MILLISECONDS = 1000;

const USUAL_SIZE = { width: 1360, height: 860 };
const LEAST_SIZE = { width: 900, height: 520 };
/** Room for the title bar and borders, which a window manager adds outside the size that is asked for. */
const FRAME = { width: 16, height: 40 };
const LARGE_SCREEN_SHARE = 0.75;

/** Wayland does not tell where the pointer is, and asking before there is a window crashes Electron 40 and older. */
function likelyScreen(): Display {
  const mayBeWayland = process.env.WAYLAND_DISPLAY || process.env.XDG_SESSION_TYPE === 'wayland';
  return mayBeWayland ? screen.getPrimaryDisplay() : screen.getDisplayNearestPoint(screen.getCursorScreenPoint());
}

function sizeForScreen(): { width: number; height: number; minWidth: number; minHeight: number } {
  const { workAreaSize } = likelyScreen();
  const fitted = (side: 'width' | 'height'): number => {
    const wanted = Math.max(USUAL_SIZE[side], Math.round(LARGE_SCREEN_SHARE * workAreaSize[side]));
    return Math.min(wanted, workAreaSize[side] - FRAME[side]);
  };
  const width = fitted('width');
  const height = fitted('height');
  return { width, height, minWidth: Math.min(LEAST_SIZE.width, width), minHeight: Math.min(LEAST_SIZE.height, height) };
}

export function createWindow(theme: 'dark' | 'light'): BrowserWindow {
  const { defaultSession } = session;
  servePage();
  defaultSession.setPermissionRequestHandler((_, __, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest({ urls: ['http://*/*', 'https://*/*', 'file://*/*'] }, ({ url }, answer) =>
    answer({ cancel: !isOurPage(url) }),
  );
  const window = new BrowserWindow({
    title: 'Planescope',
    ...sizeForScreen(),
    backgroundColor: theme === 'dark' ? '#1c1c1c' : '#f4f4f4',
    // The preload reads the rings with Node, which a sandboxed one lacks.
    webPreferences: {
      preload: join(DIST, 'preload/preload.js'),
      sandbox: false,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  setTimeout(() => window.isDestroyed() || window.setIcon(join(DIST, 'renderer/icon.png')), ICON_MILLISECONDS);
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.url !== PAGE_URL && event.preventDefault());
  recoverFromCrashes(window);
  explainFailedLoad(window);
  return window;
}

export const loadPage = (window: BrowserWindow): Promise<void> => window.loadURL(PAGE_URL).catch(() => undefined);
