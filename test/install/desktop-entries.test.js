/** Expected values: desktop-file-validate, on the entries that electron-builder's own code writes. */
import { load } from 'js-yaml';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { desktopEntry } from '../../build/deb.js';
import { readJson, ROOT } from '../../build/paths.js';
import { scratchFolder } from '../support/samples';

const require = createRequire(createRequire(import.meta.url).resolve('electron-builder'));
require('app-builder-lib');
const { LinuxTargetHelper } = require('app-builder-lib/out/targets/LinuxTargetHelper');
const { default: AppImageTarget } = require('app-builder-lib/out/targets/appimage/AppImageTarget');

const config = load(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'));
const metadata = readJson('package.json');
/** What those two read of a packager. A real one would download Electron and its tools. */
const packager = {
  config,
  platformSpecificBuildOptions: config.linux,
  fileAssociations: config.fileAssociations,
  executableName: config.linux.executableName,
  info: { metadata },
  appInfo: { ...metadata, sanitizedProductName: config.productName, buildVersion: metadata.version },
};
const helper = new LinuxTargetHelper(packager);

test.for([
  ['the AppImage', () => new AppImageTarget('', packager, helper, '').desktopEntry.value, 'AppRun'],
  ['the .deb', () => helper.computeDesktopEntry({ ...config.linux, ...config.deb }), '/opt/Planescope/planescope'],
  ['the offline .deb', () => desktopEntry(config), 'planescope'],
])("the desktop entry of %s is valid, and has the window's class", async ([, write, command]) => {
  const entry = await write();
  const path = join(scratchFolder(), metadata.desktopName);
  writeFileSync(path, entry);
  expect(spawnSync('desktop-file-validate', [path], { encoding: 'utf8' })).toMatchObject({ status: 0, stdout: '' });
  expect(entry).toContain(`\nExec=${command} %U\n`);
  expect(entry).toContain(`\nStartupWMClass=${metadata.desktopName.replace('.desktop', '')}\n`);
});
