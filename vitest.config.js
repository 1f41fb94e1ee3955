import { defineConfig } from 'vitest/config';
import { assemblyScript } from './build/assemblyscript.js';

export default defineConfig({
  plugins: [assemblyScript()],
  test: {
    include: ['test/{core,native,main,docs,driver,install}/**/*.test.js'],
    globalSetup: 'test/support/unpack-samples.js',
    tags: [{ name: 'slow', description: 'Takes seconds by itself, so `npm run test:quick` leaves it out.' }],
    maxWorkers: 2,
    testTimeout: 90_000,
    hookTimeout: 400_000,
  },
});
