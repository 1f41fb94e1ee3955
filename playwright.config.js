import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/window',
  timeout: 120_000,
  expect: { timeout: 10_000 },
  workers: 1,
  reporter: 'list',
  projects: [{ name: 'electron' }, { name: 'chromium', use: { inChromium: true }, testMatch: /inspector|codecs/ }],
});
