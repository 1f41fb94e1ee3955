/** `npm run build`, which npm also runs before it packs or installs from git. */
import { ensureBuilt } from './ensure-built.js';
import { undoLinkToClone } from './git-install.js';
import { script } from './run.js';

await script(async () => {
  undoLinkToClone();
  await ensureBuilt();
  (await import('./declarations.js')).writeDeclarations();
});
