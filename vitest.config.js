import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { assemblyScript } from './build/assemblyscript.js';

/** The long files go first, so that no worker is left with one at the end. */
class LongFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(/test\/(driver|install)\//.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  plugins: [assemblyScript()],
  test: {
    include: ['test/{core,native,main,docs,driver,install}/**/*.test.js'],
    globalSetup: 'test/support/unpack-samples.js',
    tags: [{ name: 'slow', description: 'Takes seconds by itself, so `npm run test:quick` leaves it out.' }],
    maxWorkers: 2,
    sequence: { sequencer: LongFirst },
    testTimeout: 90_000,
    hookTimeout: 400_000,
  },
});
