import { app, dialog, type BrowserWindow } from 'electron';
import { basename, dirname, join } from 'node:path';
import { statSync } from 'node:fs';
import { orNothing } from '../../core/common/or-nothing';
import type { Settings } from '../storage/settings';
import type { ChosenFiles } from './chosen-files';

type Wanted = 'openFile' | 'openDirectory' | 'multiSelections';
type Purpose = keyof Settings['current']['folders'];

function videosFolder(): string {
  try {
    return app.getPath('videos');
  } catch {
    return app.getPath('home');
  }
}

export const recordingFolder = ({ current }: Settings): string =>
  current.preferences.recordingFolder ?? join(videosFolder(), 'Planescope');

const isFolder = (path: string | undefined): boolean => !!path && !!orNothing(() => statSync(path).isDirectory());

/** The system's dialogs for files. From Electron 43 on, they start in Downloads unless they are given a folder. */
export class Dialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly chosen: ChosenFiles,
    private readonly settings: Settings,
  ) {}

  async choose(title: string, ...properties: Wanted[]): Promise<string[]> {
    const isForRecordings = properties.includes('openDirectory');
    const defaultPath = this.startFolder('open', isForRecordings ? recordingFolder(this.settings) : undefined);
    const { filePaths } = await dialog.showOpenDialog(this.window, { title, properties, defaultPath });
    if (filePaths.length > 0 && !isForRecordings) this.remember('open', filePaths[0]);
    return filePaths;
  }

  /** Gives the path, or undefined if it was cancelled. */
  async save(name: string, write: (output: string) => Promise<unknown>): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.startFolder('save'), basename(name)),
      properties: ['showOverwriteConfirmation'],
    });
    if (!filePath) return undefined;
    await write(filePath);
    this.remember('save', filePath);
    this.chosen.allow([filePath]);
    return filePath;
  }

  /** Where the last such dialog ended; or else beside the file that was opened last, or where we were started. */
  private startFolder(purpose: Purpose, preferred?: string): string {
    const { folders, files } = this.settings.current;
    const besideLastFile = files.slice(0, 1).map(({ path }) => dirname(path));
    const choices = [preferred, folders[purpose], ...besideLastFile, orNothing(() => process.cwd())];
    return choices.find(isFolder) ?? app.getPath('home');
  }

  /** A home folder that cannot be written is no reason to fail. */
  private remember(purpose: Purpose, path: string): void {
    orNothing(() => this.settings.update(({ folders }) => ({ folders: { ...folders, [purpose]: dirname(path) } })));
  }
}
