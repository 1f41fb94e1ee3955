import type { Settings } from '../storage/settings';
import type { ChosenFiles } from './chosen-files';
import type { Dialogs } from './dialogs';
import type { Questions } from './questions';
import type { WorkspaceHosts } from './workspace-hosts';

/** What the handlers of the page's commands work with. */
export interface Services {
  readonly settings: Settings;
  readonly chosen: ChosenFiles;
  readonly dialogs: Dialogs;
  readonly hosts: WorkspaceHosts;
  readonly questions: Questions;
}

/** A function for each command, which is given `Leading` before the command's own arguments. */
export type Handlers<Commands, Leading extends unknown[] = []> = {
  [Name in keyof Commands]: Commands[Name] extends (...args: infer Args) => infer Answer
    ? (...args: [...Leading, ...Args]) => Answer | Promise<Answer>
    : never;
};
