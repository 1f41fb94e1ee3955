/** What each named action does, to the active workspace. */
import type { Action } from '../../core/bridge/actions';
import { channelsOf } from '../../core/decode/raster';
import { Failure } from '../../core/model/failure';
import { VIRTUAL } from '../../core/patterns/virtual-faults';
import { COLORSPACE_SUSPECTS, MATRIX_SUSPECTS, orderSuspects, RANGE_SUSPECTS } from '../../core/guess/suspects';
import { callWindow } from '../bridge';
import { APPLIES, type PanelName } from '../panels/places';
import type { Viewport } from '../pipeline/viewport.svelte';
import { stageImage } from '../stage/snapshot';
import { addReading, keptPicture, layOut, pin } from '../workspace/comparing';
import { LAYOUTS, type Layout } from '../workspace/readings.svelte';
import { ALL_CHANNELS, type View } from '../workspace/view.svelte';
import type { Workspace } from '../workspace/workspace.svelte';
import { desk } from './desk.svelte';
import { notices } from './notices.svelte';
import { ui } from './ui.svelte';

const after = <T>(choices: readonly T[], current: T): T => choices[(choices.indexOf(current) + 1) % choices.length];

export function saved(path: string | undefined): void {
  if (path) notices.say({ text: `Saved ${path}.` });
}

function markRange({ playback }: Workspace, end: 'first' | 'last'): void {
  const { first = 0, last = playback.count - 1 } = playback.range ?? {};
  const here = playback.position;
  playback.range =
    end === 'first' ? { first: here, last: Math.max(here, last) } : { first: Math.min(first, here), last: here };
}

/** Whichever has the stage. */
const zoomed = ({ view, pipeline }: Workspace): Viewport | View => (pipeline.isShown ? pipeline.viewport : view);

function applying({ source }: Workspace, panel: PanelName): PanelName {
  if (APPLIES[panel](source)) return panel;
  throw new Failure('unsupported', 'That panel has nothing to show for this source', 'open a camera');
}

async function recordAll(): Promise<void> {
  const live = desk.all.filter(({ source }) => source.isLive && !source.hasEnded);
  const isAnyOn = live.some(({ recording }) => recording.status);
  if (live.length === 0) throw new Failure('unsupported', 'No live source is open', 'choose a camera');
  await Promise.all(live.map(({ recording }) => recording.setOn(!isAnyOn)));
}

function compareWithNext(workspace: Workspace): void {
  const other = after(desk.all, workspace);
  if (other === workspace) throw new Failure('unsupported', 'Only one source is open', 'add another first');
  const { shown, raster } = other.inspected.need();
  pin(workspace, `frame ${shown.index} of ${other.source.name}`, raster.picture);
}

const HANDLERS: Record<Action, (workspace: Workspace) => unknown> = {
  async openFile(workspace) {
    const paths = await callWindow('chooseFiles');
    if (paths.length > 0) await desk.openChosen(paths, workspace);
  },
  openVirtual: ({ source }) => source.open({ paths: [VIRTUAL] }),
  connect: () => (ui.dialog = 'board'),
  reopen: ({ source, pipeline }) => (pipeline.isShown ? pipeline.refresh() : source.retry()),
  closeSource: (workspace) => desk.remove(workspace),
  record: ({ recording }) => recording.setOn(!recording.status),
  recordOptions: () => (ui.dialog = 'recording'),
  export({ frames, inspected }) {
    if (!frames.steady) inspected.need();
    ui.dialog = 'export';
  },
  async exportView(workspace) {
    workspace.inspected.need();
    saved(await callWindow('savePng', await stageImage(workspace)));
  },
  async copyPicture({ inspected, crew }) {
    const png = await crew.analyst.call('png', keptPicture(inspected.need().raster.picture));
    await callWindow('copy', new Uint8Array(await png.arrayBuffer()));
    notices.say({ text: 'The picture is on the clipboard.' });
  },
  doctor: ({ doctor }) => doctor.open(),
  report: () => (ui.dialog = 'report'),

  addSource: () => desk.add(),
  openBeside: async () => desk.openEach(await callWindow('chooseFiles')),
  nextSource: () => desk.activateNext(),
  sideBySide: () => (desk.isSideBySide = !desk.isSideBySide),
  linkZoom: () => desk.linkZoom(!desk.links.aim),
  linkProbe: () => desk.linkProbe(!desk.links.pointing),
  linkTimeline: () => (desk.links.timeline = !desk.links.timeline),
  recordAll,

  pause: ({ playback }) => playback.setPaused(!playback.isPaused),
  stepBack: ({ playback }) => playback.step(-1),
  stepForward: ({ playback }) => playback.step(1),
  loop: ({ playback }) => (playback.loops = !playback.loops),
  markIn: (workspace) => markRange(workspace, 'first'),
  markOut: (workspace) => markRange(workspace, 'last'),

  fit({ view, pipeline }) {
    if (pipeline.isShown) pipeline.viewport.fit();
    else view.focus = undefined;
  },
  actualSize: (workspace) => zoomed(workspace).zoomTo(1),
  zoomIn: (workspace) => zoomed(workspace).stepZoom(1),
  zoomOut: (workspace) => zoomed(workspace).stepZoom(-1),
  rotate: ({ view }) => (view.turns = (view.turns + 1) % 4),
  flipAcross: ({ view }) => (view.flipsAcross = !view.flipsAcross),
  flipDown: ({ view }) => (view.flipsDown = !view.flipsDown),
  nextPlane({ view, inspected }) {
    const names = channelsOf(inspected.need().raster).map(({ name }) => name);
    view.channel = after(['', ...names], view.channel);
  },
  allPlanes: ({ view }) => (view.channel = view.channel === ALL_CHANNELS ? '' : ALL_CHANNELS),
  padding: ({ view }) => (view.showsPadding = !view.showsPadding),
  zebra: ({ view }) => (view.zebra = !view.zebra),
  peaking: ({ view }) => (view.peaking = !view.peaking),
  clearSelection({ view, pipeline }) {
    pipeline.selection = undefined;
    view.pinned = undefined;
    view.region = undefined;
  },
  theme: () => ui.prefer({ theme: ui.preferences.theme === 'dark' ? 'light' : 'dark' }),
  palette: () => (ui.dialog = 'palette'),

  addPane(workspace) {
    addReading(workspace);
    ui.showSide('reading');
  },
  compareMatrices(workspace) {
    const { model } = workspace.inspected.need().raster.format;
    layOut(workspace, model === 'ycbcr' ? MATRIX_SUSPECTS : RANGE_SUSPECTS);
  },
  compareColorspaces(workspace) {
    workspace.inspected.need();
    layOut(workspace, COLORSPACE_SUSPECTS);
  },
  compareOrders(workspace) {
    const { claim } = workspace.inspected.need().shown;
    layOut(workspace, orderSuspects(workspace.readings.of(claim)));
  },
  pinFrame(workspace) {
    const { shown, raster } = workspace.inspected.need();
    pin(workspace, `pinned frame ${shown.index}`, raster.picture);
  },
  async compareFile(workspace) {
    const { claim } = workspace.inspected.need().shown;
    const found = await workspace.call('pictureFromFile', workspace.readings.of(claim));
    if (found) pin(workspace, found.name, found.picture);
  },
  compareSource: compareWithNext,
  nextLayout: ({ readings }) => (readings.layout = after(Object.keys(LAYOUTS) as Layout[], readings.layout)),
  endComparison: ({ readings }) => readings.compare([], true),
  resetReading: ({ readings }) => readings.setOwn({}),

  showReading: () => ui.showSide('reading'),
  showPixel: () => ui.showSide('pixel'),
  showFindings: () => ui.showSide('findings'),
  showCamera: (workspace) => ui.showSide(applying(workspace, 'camera')),
  showHex: () => ui.showBottom('hex'),
  showScopes: () => ui.showBottom('scopes'),
  showTiming: (workspace) => ui.showBottom(applying(workspace, 'timing')),
  showLog: (workspace) => ui.showBottom(applying(workspace, 'log')),
  showUsb: ({ source, usb }) => (APPLIES.usb(source) ? ui.showSide('usb') : usb.showPluggedIn()),
  showPipeline: ({ pipeline }) => (pipeline.isShown ? pipeline.close() : pipeline.show()),
  showMeasure: () => ui.toggleMeasure(),
  findBytes() {
    ui.showBottom('hex');
    ui.wantsSearch = true;
  },
  toggleBottom: () => (ui.showsBottom = !ui.showsBottom),
  toggleSide: () => (ui.showsSide = !ui.showsSide),
};

export const run = (action: Action): Promise<void> => notices.attempt(() => HANDLERS[action](desk.active));
