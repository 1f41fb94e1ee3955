/** Connects the page's state to the main process, and opens the first source. */
import type { BridgeEvent } from '../../core/bridge/bridge';
import { run } from '../actions';
import { bridge, call } from '../bridge';
import { painter } from '../workers/pool';
import { doctor } from './doctor.svelte';
import { findings } from './findings.svelte';
import { frames } from './frames.svelte';
import { notices } from './notices.svelte';
import { playback } from './playback.svelte';
import { readings } from './readings.svelte';
import { recording } from './recording.svelte';
import { source } from './source.svelte';
import { ui } from './ui.svelte';
import { view } from './view.svelte';

type Listeners = { [Type in BridgeEvent['type']]: (event: BridgeEvent & { type: Type }) => unknown };

const LISTENERS: Listeners = {
  frame: ({ notice }) => (!playback.isPaused || !source.opened) && frames.offer(notice),
  opened({ opened }) {
    source.adopt(opened);
    notices.say({ text: `${opened.info.name} is back, as ${opened.paths[0]}.` });
  },
  info: ({ info }) => source.opened && (source.info = info),
  status: ({ status }) => source.isLive && (source.status = status),
  ended: ({ problem }) => ([source.hasEnded, source.problem] = [true, problem]),
  recording: ({ status }) => (recording.status = status),
  recorded: (event) => recording.finished(event),
  controls: () => source.controlsVersion++,
  remark: ({ text }) => notices.say({ text }),
  doctor: ({ progress }) => doctor.advance(progress),
  devices: () => notices.attempt(() => source.refresh()),
  exporting: (event) => (ui.exported = event.frames),
  action: ({ action }) => run(action),
};

async function openFirst(): Promise<void> {
  await source.refresh();
  const camera = source.devices.find(({ kind }) => kind === 'capture');
  const refused = source.devices.find(({ kind }) => kind === 'unavailable');
  if (!camera && refused?.problem)
    notices.say({ text: `${refused.problem.cause}; ${refused.problem.remedy}.`, isError: true });
  await source.open({ paths: [camera?.path ?? 'virtual'] });
}

export async function start(): Promise<void> {
  painter.start();
  setTimeout(() => (ui.hasStarted = true), 1000);
  bridge.listen((event) => (LISTENERS[event.type] as (given: BridgeEvent) => unknown)(event));
  source.onOpened = (opened) => {
    readings.restart(opened?.changes ?? {});
    view.restart();
    frames.clear();
    playback.restart(opened?.frames);
    void findings.surveyStored();
  };
  const { preferences, notice, launch, current } = await call('startup');
  ui.preferences = preferences;
  if (notice) notices.say({ text: notice, isError: true });
  if (current) source.adopt(current);
  const label = launch?.listen === undefined ? launch?.paths[0] : `v4l2-ctl --stream-to-host on ${launch.listen}`;
  void notices.attempt(() => (current ? source.refresh() : launch ? source.open({ paths: [] }, label) : openFirst()));
}
