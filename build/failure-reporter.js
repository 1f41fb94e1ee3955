/** Leaves what failed in the file that FAILURES names, for `npm test` to try again and to repeat at its end. */
import { writeFileSync } from 'node:fs';

/** @typedef {{ file: string, name: string, message: string }} Failed */

/** @param {readonly { message: string }[]} errors */
const messageOf = (errors) => errors.map(({ message }) => message).join('\n');

/** @param {import('vitest/node').TestModule} module @returns {Failed[]} */
function failuresIn(module) {
  const file = module.moduleId;
  const tests = [...module.children.allTests('failed')];
  if (module.ok()) return [];
  if (tests.length === 0) return [{ file, name: 'its set-up', message: messageOf(module.errors()) }];
  return tests.map((test) => ({ file, name: test.fullName, message: messageOf(test.result().errors ?? []) }));
}

/** @implements {Reporter} */
export default class FailureReporter {
  /** @type {NonNullable<Reporter['onTestRunEnd']>} */
  onTestRunEnd(modules, unhandled) {
    const strays = unhandled.map((error) => ({
      file: String(error.VITEST_TEST_PATH ?? ''),
      name: 'an error outside its tests',
      message: error.message,
    }));
    writeFileSync(process.env.FAILURES ?? '', JSON.stringify([...modules.flatMap(failuresIn), ...strays]));
  }
}

/** @typedef {import('vitest/node').Reporter} Reporter */
