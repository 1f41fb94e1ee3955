import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  timeout: 180_000,
  expect: { timeout: 30_000 },
  workers: 2,
  // One that passes only at the second try is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  reporter: 'list',
  // Each project runs one test at a time: Electron's windows share a display and its clipboard, and a guest needs both cores.
  projects: [
    { name: 'electron', grepInvert: /@guest/, workers: 1 },
    { name: 'chromium', use: { inChromium: true }, grep: /@chromium/, workers: 1 },
    { name: 'guest', grep: /@guest/, workers: 1 },
  ],
});
