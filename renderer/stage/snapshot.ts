import { whileHeld } from '../workspace/buffers';
import { isOnlyPreview } from '../workspace/shown';
import type { Workspace } from '../workspace/workspace.svelte';
import { fitOf, layersOf, tilesOf } from './tiles';

const WIDTH = 1920;
const BAR = 30;

/** The panes as a PNG, each with its reading written on it. */
export async function stageImage(workspace: Workspace): Promise<Uint8Array> {
  const { view, inspected, crew } = workspace;
  const { frames } = workspace;
  const shown = isOnlyPreview(frames.shown) ? frames.steady : frames.shown;
  const size = { width: WIDTH, height: Math.round((WIDTH * view.stage.height) / view.stage.width) };
  const tiles = tilesOf(workspace, inspected.panesOf(shown), size);
  const focus = view.focus ? { ...view.focus, zoom: (view.focus.zoom * WIDTH) / view.stage.width } : fitOf(view, tiles);
  const layers = layersOf(view, tiles, focus);
  const bitmap = await whileHeld(shown, () =>
    crew.painter.call('snapshot', { ...size, background: '#121212', layers }),
  );
  const canvas = new OffscreenCanvas(size.width, size.height);
  const context = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.drawImage(bitmap, 0, 0);
  Object.assign(context, { font: '16px "Inter Variable"', textBaseline: 'middle' });
  for (const { clip, label, pane } of tiles) {
    context.fillStyle = '#000000cc';
    context.fillRect(clip.x, clip.y, clip.width, BAR);
    context.fillStyle = '#fff';
    context.fillText(`${label} (${pane.origin})`, clip.x + 10, clip.y + BAR / 2, clip.width - 20);
  }
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
