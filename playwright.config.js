import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  workers: 2,
  reporter: 'list',
  // Electron's windows share one display and its clipboard, so each project runs one test at a time.
  projects: [
    { name: 'guest', grep: /@guest/, workers: 1 },
    { name: 'electron', grepInvert: /@guest/, workers: 1 },
    { name: 'chromium', use: { inChromium: true }, testMatch: /inspector|codecs/, grepInvert: /axe finds/, workers: 1 },
  ],
});
