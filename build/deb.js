/** A .deb from the unpacked folder, with dpkg-deb alone: electron-builder's own target has to download its tools. */
import { load } from 'js-yaml';
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readJson, ROOT } from './paths.js';
import { SetupError, succeeds } from './run.js';

/**
 * @typedef {object} Config What is used here of electron-builder.yml.
 * @property {string} productName
 * @property {{ ext: string, mimeType: string, description: string }[]} fileAssociations
 * @property {Record<'icon' | 'category' | 'synopsis' | 'maintainer', string>} linux
 * @property {{ packageCategory: string, depends: string[], recommends: string[] }} deb
 */

/** @param {Config} config */
export const desktopEntry = ({ productName, linux, fileAssociations }) => `[Desktop Entry]
Type=Application
Name=${productName}
Comment=${linux.synopsis}
Exec=planescope %U
Icon=planescope
Categories=${linux.category};
MimeType=${fileAssociations.map(({ mimeType }) => `${mimeType};`).join('')}
StartupWMClass=planescope
`;

/** @param {Config} config */
const mimeTypes = ({ fileAssociations }) => `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
${fileAssociations
  .map(
    ({ ext, mimeType, description }) =>
      `  <mime-type type="${mimeType}"><comment>${description}</comment><glob pattern="*.${ext}"/></mime-type>`,
  )
  .join('\n')}
</mime-info>
`;

/** @param {Config} config @param {boolean} isStandIn */
function control({ linux, deb }, isStandIn) {
  const { name, version, description } = readJson('package.json');
  return `Package: ${name}
Version: ${version}${isStandIn ? '~standin' : ''}
Architecture: ${process.arch === 'x64' ? 'amd64' : process.arch}
Maintainer: ${linux.maintainer}
Section: ${deb.packageCategory}
Priority: optional
Depends: ${deb.depends.join(', ')}
Recommends: ${deb.recommends.join(', ')}
Description: ${linux.synopsis}
 ${description}
${isStandIn ? ' .\n Built on an older third-party build of Electron; not for distribution.\n' : ''}`;
}

/** @param {{ unpacked: string, completions: string, output: string, isStandIn: boolean }} job */
export function buildDeb({ unpacked, completions, output, isStandIn }) {
  const config = /** @type {Config} */ (load(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8')));
  const tree = `${output}.tree`;
  const installed = `opt/${config.productName}`;
  const place = (/** @type {string} */ path) => {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    return join(tree, path);
  };
  rmSync(tree, { recursive: true, force: true });
  try {
    cpSync(unpacked, place(installed), { recursive: true });
    // Chromium's sandbox needs this where user namespaces are turned off.
    chmodSync(place(`${installed}/chrome-sandbox`), 0o4755);
    symlinkSync(`../../${installed}/planescope`, place('usr/bin/planescope'));
    cpSync(completions, place('usr/share'), { recursive: true });
    cpSync(join(ROOT, config.linux.icon), place('usr/share/icons/hicolor/512x512/apps/planescope.png'));
    cpSync(join(ROOT, 'LICENSE'), place('usr/share/doc/planescope/copyright'));
    writeFileSync(place('usr/share/applications/planescope.desktop'), desktopEntry(config));
    writeFileSync(place('usr/share/mime/packages/planescope.xml'), mimeTypes(config));
    writeFileSync(place('DEBIAN/control'), control(config, isStandIn));
    if (
      !succeeds('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z1', '--build', tree, output], {
        stdio: ['ignore', 'ignore', 2],
      })
    )
      throw new SetupError(`dpkg-deb could not make ${output}; install dpkg, or use the folder ${unpacked}.`);
  } finally {
    rmSync(tree, { recursive: true, force: true });
  }
}
