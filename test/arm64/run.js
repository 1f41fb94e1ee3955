/** `npm run test:arm64`: the V4L2 structs, koffi, the decoders and the command line on an emulated arm64. */
import { join } from 'node:path';
import { ensureBuilt } from '../../build/ensure-built.js';
import { ROOT } from '../../build/paths.js';
import { script, succeeds } from '../../build/run.js';
import { DECODER_PACKAGES, ensurePackages } from '../../build/system-packages.js';
import { prepareMachine, SYSTEM_ROOT } from './machine.js';

await script(async () => {
  ensurePackages(['qemu-user', 'gcc-aarch64-linux-gnu', 'libc6-dev-arm64-cross', ...DECODER_PACKAGES]);
  await ensureBuilt();
  prepareMachine();
  const env = { ...process.env, CC: 'aarch64-linux-gnu-gcc', EMULATOR: 'qemu-aarch64', QEMU_LD_PREFIX: SYSTEM_ROOT };
  const args = ['run', '--config', join(import.meta.dirname, 'vitest.config.js'), ...process.argv.slice(2)];
  process.exitCode = succeeds(join(ROOT, 'node_modules/.bin/vitest'), args, { env, stdio: 'inherit' }) ? 0 : 1;
});
