/** Finds an Electron to run the window with. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { confirm } from './electron/ask.js';
import { electronsOnPath, flawOf, versionOf } from './electron/installed.js';
import { downloadOfficial, officialElectron, recentFailure } from './electron/official.js';
import { fetchStandIn, STAND_IN } from './electron/stand-in.js';
import { say, SetupError } from './run.js';

/**
 * @typedef {object} Electron
 * @property {string} executable
 * @property {string} [version]
 * @property {'override' | 'official' | 'path' | 'stand-in'} origin
 *
 * @typedef {object} Search
 * @property {Electron} [electron]
 * @property {string[]} flaws What is wrong with the user's own Electrons.
 */

const NETWORK_ADVICE =
  'Behind a proxy, set HTTPS_PROXY, and NODE_EXTRA_CA_CERTS if it has its own certificate. For a mirror, set ELECTRON_MIRROR.';

/** It is used whatever its version, since the user asked for it. @param {string} folder @returns {Search} */
function override(folder) {
  const executable = join(folder, 'electron');
  if (!existsSync(executable))
    return { flaws: [`ELECTRON_OVERRIDE_DIST_PATH is ${folder}, which has no "electron"; correct it or unset it`] };
  const version = executable === STAND_IN.executable ? STAND_IN.version : versionOf(executable);
  const flaw = version && flawOf(version);
  return { electron: { executable, version, origin: 'override' }, flaws: flaw ? [`${executable} ${flaw}`] : [] };
}

/** The best Electron that is here already. It fetches nothing. @returns {Search} */
export function electronAtHand() {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH) return override(process.env.ELECTRON_OVERRIDE_DIST_PATH);
  const official = officialElectron();
  if (official) return { electron: { ...official, origin: 'official' }, flaws: [] };
  const flaws = [];
  for (const executable of electronsOnPath()) {
    const version = versionOf(executable);
    const flaw = flawOf(version);
    if (!flaw) return { electron: { executable, version, origin: 'path' }, flaws };
    flaws.push(`${executable} is passed over: it ${flaw}`);
  }
  const { executable, version } = STAND_IN;
  return { electron: existsSync(executable) ? { executable, version, origin: 'stand-in' } : undefined, flaws };
}

/** @param {boolean} hasOther With another Electron to fall back on, a failed download is not tried again for a day. */
function tryOfficial(hasOther) {
  const reason = (hasOther && recentFailure()?.reason) || downloadOfficial();
  const official = officialElectron();
  if (official) return official;
  const note = hasOther && recentFailure()?.note;
  say(`the official Electron could not be downloaded: ${reason}`);
  console.error(`  ${NETWORK_ADVICE}\n  To try again, ${note ? `delete ${note} and ` : ''}run this again.`);
}

/** @returns {Promise<Electron>} */
async function lastResort() {
  const own = 'put an Electron on the PATH, or set ELECTRON_OVERRIDE_DIST_PATH to its folder';
  if (!STAND_IN.runsHere || (await confirm(`Fetch and run ${STAND_IN.description} instead?`)) === false)
    throw new SetupError(`the window needs Electron, though the commands do not. Try again, or ${own}.`);
  await fetchStandIn();
  return { executable: STAND_IN.executable, version: STAND_IN.version, origin: 'stand-in' };
}

/** @returns {Promise<{ executable: string, isStandIn: boolean }>} */
export async function findElectron() {
  const { electron: atHand, flaws } = electronAtHand();
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH && !atHand) throw new SetupError(`${flaws[0]}.`);
  const isFirstChoice = atHand?.origin === 'override' || atHand?.origin === 'official';
  const official = !isFirstChoice && tryOfficial(!!atHand);
  if (official) return { executable: official.executable, isStandIn: false };
  for (const flaw of flaws) say(`${flaw}.`);
  const { executable, version, origin } = atHand ?? (await lastResort());
  if (origin === 'path') say(`using ${executable}, which is Electron ${version}.`);
  if (origin === 'stand-in') say(`using a stand-in: ${STAND_IN.description}.`);
  return { executable, isStandIn: executable === STAND_IN.executable };
}
