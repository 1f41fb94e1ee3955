/** `npm run build` */
import { ensureBuilt } from './ensure-built.js';
import { script } from './run.js';

await script(ensureBuilt);
