import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Preferences } from '../../core/bridge/preferences';

export const settingsPath = (): string =>
  join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'planescope', 'settings.json');

/** For the window's first colour, which is needed before the code that checks the settings has loaded. */
export function savedTheme(): Preferences['theme'] {
  try {
    const { preferences } = JSON.parse(readFileSync(settingsPath(), 'utf8')) as { preferences: Preferences };
    return preferences.theme === 'light' ? 'light' : 'dark';
  } catch {
    return 'dark';
  }
}
