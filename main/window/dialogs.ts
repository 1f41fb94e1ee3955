import { app, dialog, type BrowserWindow } from 'electron';
import { join } from 'node:path';
import type { Settings } from '../storage/settings';
import type { ChosenFiles } from './chosen-files';

type Wanted = 'openFile' | 'openDirectory' | 'multiSelections';

function videosFolder(): string {
  try {
    return app.getPath('videos');
  } catch {
    return app.getPath('home');
  }
}

export const recordingFolder = ({ current }: Settings): string =>
  current.preferences.recordingFolder ?? join(videosFolder(), 'Planescope');

/** The system's dialogs for files. */
export class Dialogs {
  constructor(
    private readonly window: BrowserWindow,
    private readonly chosen: ChosenFiles,
  ) {}

  async choose(title: string, ...properties: Wanted[]): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog(this.window, { title, properties });
    return filePaths;
  }

  /** Gives the path, or undefined if it was cancelled. */
  async save(defaultPath: string, write: (output: string) => Promise<unknown>): Promise<string | undefined> {
    const { filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath,
      properties: ['showOverwriteConfirmation'],
    });
    if (!filePath) return undefined;
    await write(filePath);
    this.chosen.allow([filePath]);
    return filePath;
  }
}
