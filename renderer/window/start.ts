/** Connects the page to the main process, and opens the first sources. */
import type { BridgeEvent, WorkspaceStart } from '../../core/bridge/bridge';
import { boardOf } from '../../core/model/board-address';
import { sentence } from '../../core/model/failure';
import { VIRTUAL } from '../../core/patterns/virtual-faults';
import { bridge, callWindow } from '../bridge';
import { pause } from '../workspace/job.svelte';
import { announceRecording } from '../workspace/recording.svelte';
import type { Workspace } from '../workspace/workspace.svelte';
import { run } from './actions';
import { boards } from './boards.svelte';
import { desk } from './desk.svelte';
import { devices } from './devices.svelte';
import { takeFirstCrew } from './first-crew';
import { lacks } from './lacks.svelte';
import { notices } from './notices.svelte';
import { ui } from './ui.svelte';

/** How long the panels wait for a first picture. */
const PANELS_MILLISECONDS = 700;
/** A source that opens as soon as this is waited for, so that the page is laid out once, with its panels' places. */
const OPENING_MILLISECONDS = 150;

function hear(event: BridgeEvent): void {
  if (event.type === 'action') {
    run(event.action);
    return;
  }
  if (event.type === 'questions') {
    void boards.readQuestions();
    return;
  }
  if (event.type === 'devices') {
    void notices.attempt(() => devices.refresh(desk.active.call));
    return;
  }
  const workspace = desk.all.find(({ id }) => id === event.workspace);
  if (workspace) workspace.hear(event);
  // Closing a source ends its recording, and the user must still learn where that is.
  else if (event.type === 'recorded') announceRecording(event, (path) => desk.openEach([path]));
}

async function openFirstCamera({ source, call }: Workspace): Promise<void> {
  await devices.refresh(call);
  const camera = devices.nodes.find(({ kind }) => kind === 'capture');
  const refused = devices.nodes.find(({ kind }) => kind === 'unavailable');
  if (!camera && refused?.problem) notices.say({ text: sentence(refused.problem), isError: true });
  await source.open({ paths: [camera?.path ?? VIRTUAL] });
}

const isBareBoard = ([path = '']: readonly string[]): boolean =>
  path !== '' && boardOf(path) === path.replace(/\/$/, '');

async function resume(workspace: Workspace, { launch, recordingOptions, isUsed }: WorkspaceStart): Promise<void> {
  const { source, recording, pipeline, call } = workspace;
  const current = isUsed ? await call('opened') : undefined;
  recording.options = recordingOptions;
  if (current) {
    source.adopt(current);
    await devices.refresh(call);
  } else if (launch && isBareBoard(launch.paths)) {
    boards.offered = launch.paths[0];
    ui.dialog = 'board';
  } else if (launch) {
    const label = launch.listen === undefined ? launch.paths[0] : `v4l2-ctl --stream-to-host on ${launch.listen}`;
    await source.open({ paths: [] }, label);
  } else if (desk.all.length === 1) {
    await openFirstCamera(workspace);
  }
  // No picture is on its way.
  if (!source.opened) ui.hasStarted = true;
  await boards.include(source.info?.kind === 'device' ? source.info.device?.path : pipeline.address);
}

export async function start(): Promise<void> {
  setTimeout(() => (ui.hasStarted = true), PANELS_MILLISECONDS);
  const { preferences, notice, workspaces, hasCrashed } = await callWindow('startup');
  ui.preferences = preferences;
  if (notice) notices.say({ text: notice, isError: true });
  lacks.check(hasCrashed);
  const resuming = workspaces.map((each) => {
    const workspace = desk.attach(each.workspace, takeFirstCrew());
    return notices.attempt(() => resume(workspace, each));
  });
  bridge.listen(hear);
  void notices.attempt(() => boards.readQuestions());
  await Promise.race([Promise.all(resuming), pause(OPENING_MILLISECONDS)]);
}
