/** Starts all that stands behind the page, and ends it when the app quits. */
import { app, type BrowserWindow } from 'electron';
import { watch } from 'node:fs';
import { orNothing } from '../../core/common/or-nothing';
import type { BridgeEvent } from '../../core/bridge/bridge';
import { answerQuestions } from '../remote/ssh/askpass';
import { Settings } from '../storage/settings';
import { ChosenFiles } from './chosen-files';
import { Dialogs } from './dialogs';
import { requestsOf, type Launch } from './launch';
import { answerPage } from './messages';
import { Questions } from './questions';
import { WorkspaceHosts } from './workspace-hosts';

/** udev sets a new node's permissions a moment after it appears. */
const SETTLE_MILLISECONDS = 400;

function watchDevices(onChange: () => void): void {
  let timer: NodeJS.Timeout | undefined;
  try {
    watch('/dev', (_, name) => {
      if (!name?.startsWith('video')) return;
      clearTimeout(timer);
      timer = setTimeout(onChange, SETTLE_MILLISECONDS);
    });
  } catch {
    // Without inotify, F5 still refreshes the list.
  }
}

export function serveWindow(window: BrowserWindow, emit: (event: BridgeEvent) => void): void {
  const settings = new Settings();
  const chosen = new ChosenFiles(settings);
  const hosts = new WorkspaceHosts(emit, settings, chosen);
  const questions = new Questions(() => emit({ type: 'questions' }));
  const stopAnswering = orNothing(() => answerQuestions((...asked) => questions.ask(...asked)));
  const launch = JSON.parse(process.env.PLANESCOPE_OPEN ?? '{"paths":[],"changes":{}}') as Launch;
  for (const request of requestsOf(launch)) hosts.add(request);
  answerPage(window, { settings, chosen, hosts, questions, dialogs: new Dialogs(window, chosen, settings) });
  watchDevices(() => emit({ type: 'devices' }));
  app.on('will-quit', (event) => {
    event.preventDefault();
    for (const { id } of questions.all) questions.answer(id);
    stopAnswering?.();
    void hosts.finishAll().then(() => app.exit());
  });
}
