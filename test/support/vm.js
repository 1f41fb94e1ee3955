/** Runs scripts in the virtual machine of test/vm, from the host. */
import { execFile } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { CLI, ROOT } from '../../build/paths.js';

export const VM = join(ROOT, 'test/vm');

/** Two vivid nodes, the second multi-planar, and no USB camera. */
export const VIVID = {
  UVC_VM_CAMERAS: '',
  UVC_VM_MODULES: 'vivid',
  UVC_VM_OPTIONS: 'vivid.n_devs=2 vivid.multiplanar=1,2 vivid.node_types=0x1,0x1',
};

/** For a whole boot. Each step has a limit of its own, and a busy machine is ten times as slow as an idle one. */
export const GUEST_MILLISECONDS = 3_600_000;

async function runInGuest(command, folder, machine) {
  const options = {
    cwd: folder,
    env: { ...process.env, UVC_VM_TIMEOUT: String(GUEST_MILLISECONDS / 1000), ...machine },
  };
  const { stdout } = await promisify(execFile)(join(VM, 'uvc-vm'), command, options);
  return stdout;
}

/** Bundles a script that uses guest.js, runs it in `folder`, and gives what its steps saw. */
export async function runScriptInGuest(script, folder, machine = {}) {
  const { build } = await import('vite');
  const { nodeBundle } = await import('../../build/bundles.js');
  await build(nodeBundle(join(folder, 'guest'), { guest: script }));
  for (const name of ['node_modules', 'package.json']) symlinkSync(join(ROOT, name), join(folder, name));
  // The guest caches the host's files, so it gets a copy that no build can change under it.
  cpSync(dirname(CLI), join(folder, 'main'), { recursive: true });
  await runInGuest([process.execPath, 'guest/guest.js', join(folder, 'main/cli.js')], folder, machine);
  return JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'));
}

/** Runs a script that opens the window, and gives the JSON that it prints. */
export async function runWindowInGuest(script, folder, machine = {}) {
  const command = ['xvfb-run', '-a', '-s', '-screen 0 1100x700x24', process.execPath, script];
  return JSON.parse(await runInGuest(command, folder, { UVC_VM_CPUS: '2', UVC_VM_MEMORY: '3072', ...machine }));
}
