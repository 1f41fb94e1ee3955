/** For scripts that run inside the virtual machine. Each step leaves what it saw in results.json. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export const [cli] = process.argv.slice(2);
const results = {};

const program = (name) => (args) => execFileSync(name, args.split(' '), { encoding: 'utf8', stdio: 'pipe' });

export const ctl = program('v4l2-ctl');
export const cam = program('uvc-cam');

export const planescope = (args, options) =>
  spawnSync(process.execPath, [cli, ...args.split(' ')], { encoding: 'utf8', ...options });

/** A step that waits for ever must not take the later ones with it. */
const LONGEST_STEP_MILLISECONDS = 300_000;

async function givingUp(name) {
  await sleep(LONGEST_STEP_MILLISECONDS, undefined, { ref: false });
  throw new Error(`the step "${name}" never ended`);
}

/** STEPS, a regular expression, runs only some of them. */
export async function step(name, work) {
  if (!new RegExp(process.env.STEPS ?? '').test(name)) return;
  try {
    results[name] = await Promise.race([work(), givingUp(name)]);
  } catch (error) {
    results[name] = { thrown: error.problem ?? error.stack };
  }
  writeFileSync('results.json', JSON.stringify(results));
}
