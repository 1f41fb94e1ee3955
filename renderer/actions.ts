/** What each named action does, and the keys that lead to them. */
import { ACTION_NAMES, ACTIONS, type Action } from '../core/bridge/actions';
import { Encoding, Quantization } from '../core/color/colorimetry';
import type { Picture } from '../core/decode/picture';
import { channelsOf } from '../core/decode/raster';
import { colorOf, modelOf } from '../core/model/describe';
import { Failure } from '../core/model/failure';
import type { ReadingChanges } from '../core/model/reading';
import { COLORSPACE_SUSPECTS, MATRIX_SUSPECTS, orderSuspects, RANGE_SUSPECTS } from '../core/guess/suspects';
import { call } from './bridge';
import { stageImage } from './stage/snapshot';
import { doctor } from './state/doctor.svelte';
import { frames } from './state/frames.svelte';
import { notices } from './state/notices.svelte';
import { inspected } from './state/panes.svelte';
import { playback } from './state/playback.svelte';
import { LAYOUTS, readings, type Layout } from './state/readings.svelte';
import { recording } from './state/recording.svelte';
import { source } from './state/source.svelte';
import { ui } from './state/ui.svelte';
import { ALL_CHANNELS, view } from './state/view.svelte';
import { usb } from './usb/usb.svelte';
import { analyst } from './workers/pool';

const after = <T>(choices: readonly T[], current: T): T => choices[(choices.indexOf(current) + 1) % choices.length];

function layOut(suspects: readonly ReadingChanges[]): void {
  if (suspects.length === 0)
    throw new Failure(
      'unsupported',
      'This format has no other order to compare',
      'try another format in the Reading panel',
    );
  view.channel = '';
  readings.compare(
    suspects.map((changes) => ({ changes })),
    false,
  );
}

/** It starts as the other usual matrix and range, so that there is something to see. */
function addPane(): void {
  const { reading } = inspected.need().raster;
  const [{ ycbcrEnc, quantization }, model] = [colorOf(reading), modelOf(reading)];
  const other = { quantization: quantization === Quantization.full ? Quantization.limited : Quantization.full };
  const changes =
    model === 'ycbcr'
      ? { ...other, ycbcrEnc: ycbcrEnc === Encoding.bt709 ? Encoding.bt601 : Encoding.bt709 }
      : model === 'bayer'
        ? { develop: !reading.develop }
        : other;
  readings.add({ changes });
  readings.editing = readings.comparisons.length - 1;
  ui.showSide('reading');
}

function markRange(end: 'first' | 'last'): void {
  const { first = 0, last = playback.count - 1 } = playback.range ?? {};
  const here = playback.position;
  playback.range =
    end === 'first' ? { first: here, last: Math.max(here, last) } : { first: Math.min(first, here), last: here };
}

/** A copy that outlasts the frame, and that workers read in place. */
function inSharedMemory(picture: Picture): Picture {
  const data = new Uint8Array(new SharedArrayBuffer(picture.data.length));
  data.set(picture.data);
  return { ...picture, data };
}

const ownPicture = (): Picture => inSharedMemory(inspected.need().raster.picture);

export const saved = (path: string | undefined): unknown => path && notices.say({ text: `Saved ${path}.` });

const HANDLERS: Record<Action, () => unknown> = {
  async openFile() {
    const paths = await call('chooseFiles');
    if (paths.length > 0) await source.open({ paths });
  },
  openVirtual: () => source.open({ paths: ['virtual'] }),
  reopen: () => source.retry(),
  closeSource: () => source.close(),
  record: () => recording.toggle(),
  recordOptions: () => (ui.dialog = 'recording'),
  export: () => (frames.steady ? (ui.dialog = 'export') : inspected.need()),
  exportView: async () => inspected.need() && saved(await call('savePng', await stageImage())),
  async copyPicture() {
    const png = await analyst.call('png', ownPicture());
    await call('copy', new Uint8Array(await png.arrayBuffer()));
    notices.say({ text: 'The picture is on the clipboard.' });
  },
  doctor: () => doctor.open(),
  report: () => (ui.dialog = 'report'),

  pause: () => playback.setPaused(!playback.isPaused),
  stepBack: () => playback.step(-1),
  stepForward: () => playback.step(1),
  loop: () => (playback.loops = !playback.loops),
  markIn: () => markRange('first'),
  markOut: () => markRange('last'),

  fit: () => (view.focus = undefined),
  actualSize: () => view.zoomTo(1),
  zoomIn: () => view.stepZoom(1),
  zoomOut: () => view.stepZoom(-1),
  rotate: () => (view.turns = (view.turns + 1) % 4),
  flipAcross: () => (view.flipsAcross = !view.flipsAcross),
  flipDown: () => (view.flipsDown = !view.flipsDown),
  nextPlane: () =>
    (view.channel = after(['', ...channelsOf(inspected.need().raster).map(({ name }) => name)], view.channel)),
  allPlanes: () => (view.channel = view.channel === ALL_CHANNELS ? '' : ALL_CHANNELS),
  padding: () => (view.showsPadding = !view.showsPadding),
  zebra: () => (view.zebra = !view.zebra),
  peaking: () => (view.peaking = !view.peaking),
  clearSelection: () => ([view.pinned, view.region] = [undefined, undefined]),
  theme: () => ui.prefer({ theme: ui.preferences.theme === 'dark' ? 'light' : 'dark' }),
  palette: () => (ui.dialog = 'palette'),

  addPane,
  compareMatrices: () => layOut(inspected.need().raster.format.model === 'ycbcr' ? MATRIX_SUSPECTS : RANGE_SUSPECTS),
  compareColorspaces: () => inspected.need() && layOut(COLORSPACE_SUSPECTS),
  compareOrders: () => layOut(orderSuspects(readings.of(inspected.need().shown.claim))),
  pinFrame: () =>
    readings.add({
      changes: {},
      pinned: { name: `pinned frame ${inspected.need().shown.index}`, picture: ownPicture() },
    }),
  async compareFile() {
    const pinned = await call('pictureFromFile', readings.of(inspected.need().shown.claim));
    if (pinned) readings.add({ changes: {}, pinned: { ...pinned, picture: inSharedMemory(pinned.picture) } });
  },
  nextLayout: () => (readings.layout = after(Object.keys(LAYOUTS) as Layout[], readings.layout)),
  endComparison: () => readings.compare([], true),
  resetReading: () => readings.setOwn({}),

  showReading: () => ui.showSide('reading'),
  showPixel: () => ui.showSide('pixel'),
  showFindings: () => ui.showSide('findings'),
  showCamera: () => ui.showSide('camera'),
  showHex: () => ui.showBottom('hex'),
  showScopes: () => ui.showBottom('scopes'),
  showTiming: () => ui.showBottom('timing'),
  showLog: () => ui.showBottom('log'),
  showUsb: () => usb.show(),
  findBytes() {
    ui.showBottom('hex');
    ui.wantsSearch = true;
  },
  toggleBottom: () => (ui.showsBottom = !ui.showsBottom),
  toggleSide: () => (ui.showsSide = !ui.showsSide),
};

export const run = (action: Action): Promise<void> => notices.attempt(HANDLERS[action]);

/** The action that a key press asks for. Plain keys stand aside for whatever has a use of its own for them. */
export function actionFor({
  key,
  code,
  ctrlKey,
  metaKey,
  altKey,
  shiftKey,
  target,
  defaultPrevented,
}: KeyboardEvent): Action | undefined {
  const element = target instanceof Element ? target : document.body;
  if (defaultPrevented || element.closest('[role=dialog], [role=menu]')) return undefined;
  const isPlain = !ctrlKey && !metaKey && !altKey && key !== 'F5';
  if (
    isPlain &&
    element.matches(
      key === ' '
        ? 'button, input:not([type=range]), select, textarea'
        : 'input:not([type=range], [type=checkbox]), select, textarea',
    )
  )
    return undefined;
  // On some layouts digits need Shift, and on others letters are not Latin.
  const name =
    /^Digit(\d)$/.exec(code)?.[1] ??
    (key > '\u00ff'
      ? code.replace('Key', '')
      : ({ ' ': 'Space', '+': '=' }[key] ?? (key.length === 1 ? key.toUpperCase() : key)));
  const pressed = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && /^[A-Z]$/.test(name) && 'Shift', name]
    .filter(Boolean)
    .join('+');
  return ACTION_NAMES.find((action) => ACTIONS[action][2] === pressed);
}
