/** What is remembered between runs, in one JSON file. */
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { byteSize } from '../../core/common/numbers';
import { Failure } from '../../core/model/failure';
import { decodeText } from '../../core/files/text';
import { preferencesSchema } from '../../core/bridge/preferences';
import type { ReadingChanges } from '../../core/model/reading';
import { changesSchema } from '../../core/model/reading-schema';
import type { DeviceIdentity } from '../../core/model/source';
import { withFile } from './file-errors';
import { settingsPath } from './settings-file';

const VERSION = 1;
const FILES_REMEMBERED = 200;
/** Room for thousands of presets. */
export const LARGEST_SETTINGS = 2 ** 24;

const schema = z.looseObject({
  version: z.literal(VERSION),
  preferences: preferencesSchema.prefault({}),
  /** Newest first. */
  files: z.array(z.object({ path: z.string(), changes: changesSchema })).default([]),
  /** Their addresses, newest first. */
  boards: z.array(z.string()).default([]),
  /** Where the file dialogs last ended. */
  folders: z.object({ open: z.string().optional(), save: z.string().optional() }).default({}),
  presets: z
    .array(
      z.object({
        camera: z.string(),
        name: z.string(),
        values: z.record(z.string(), z.string()),
        automatic: z.boolean().optional(),
      }),
    )
    .default([]),
});

type Stored = z.infer<typeof schema>;
type Preset = Stored['presets'][number];

/** Cameras of one model share their presets, on whichever port. */
export const presetKey = ({ driver, card }: DeviceIdentity): string => `${driver}: ${card}`;

export class Settings {
  /** Says that the file had to be set aside. */
  notice?: string;
  current: Stored;

  constructor(private readonly path = settingsPath()) {
    this.current = this.load();
  }

  /** Reads the file again first, since another instance may have changed it; then replaces it in one step. */
  update(change: (stored: Stored) => Partial<Stored>): void {
    const stored = this.load();
    this.current = { ...stored, ...change(stored) };
    withFile(this.path, 'write', () => {
      const temporary = `${this.path}.${process.pid}.new`;
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(temporary, `${JSON.stringify(this.current, undefined, 2)}\n`, { flush: true });
      renameSync(temporary, this.path);
    });
  }

  rememberFile(path: string, changes: ReadingChanges): void {
    this.update(({ files }) => ({
      files: [{ path, changes }, ...files.filter((file) => file.path !== path)].slice(0, FILES_REMEMBERED),
    }));
  }

  presetNames(camera: string): string[] {
    return this.current.presets.filter((preset) => preset.camera === camera).map(({ name }) => name);
  }

  preset(camera: string, name: string): Record<string, string> {
    const found = this.current.presets.find((preset) => preset.camera === camera && preset.name === name);
    if (found) return found.values;
    const names = this.presetNames(camera).join(', ');
    throw new Failure(
      'not-found',
      `This camera has no preset "${name}"`,
      names ? `choose from ${names}` : 'save one first',
    );
  }

  /** With no values, deletes it. */
  savePreset(camera: string, name: string, values?: Record<string, string>): void {
    const isIt = (preset: Preset): boolean => preset.camera === camera && preset.name === name;
    this.update(({ presets }) => {
      const saved = values ? [{ ...presets.find(isIt), camera, name, values }] : [];
      return { presets: [...presets.filter((preset) => !isIt(preset)), ...saved] };
    });
  }

  /** The name of the one that is applied whenever the camera is opened. */
  automaticPreset(camera: string): string | undefined {
    return this.current.presets.find((preset) => preset.camera === camera && preset.automatic)?.name;
  }

  setAutomaticPreset(camera: string, name: string | undefined): void {
    // This throws if there is no such preset.
    if (name !== undefined) this.preset(camera, name);
    const marked = (preset: Preset): Preset => ({ ...preset, automatic: preset.name === name || undefined });
    this.update(({ presets }) => ({
      presets: presets.map((preset) => (preset.camera === camera ? marked(preset) : preset)),
    }));
  }

  private load(): Stored {
    try {
      if (statSync(this.path).size <= LARGEST_SETTINGS)
        return schema.parse(JSON.parse(decodeText(readFileSync(this.path))));
      this.setAside(`over the limit of ${byteSize(LARGEST_SETTINGS)}`);
    } catch (error) {
      if (!(error as NodeJS.ErrnoException).syscall) this.setAside('damaged or from a newer version');
    }
    return schema.parse({ version: VERSION });
  }

  private setAside(why: string): void {
    const aside = `${this.path}.${Date.now()}.bad`;
    try {
      renameSync(this.path, aside);
      this.notice = `The settings were ${why}, so the defaults apply. The old file is kept as ${aside}.`;
    } catch {
      this.notice = `The settings in ${this.path} could not be read, so the defaults apply.`;
    }
  }
}
