<script lang="ts">
  import { Pane, PaneGroup, PaneResizer } from 'paneforge';
  import { untrack } from 'svelte';
  import { codecNameOf } from '../core/codecs/registry';
  import { layoutKey } from '../core/model/reading';
  import { actionFor, run } from './actions';
  import { bridge } from './bridge';
  import Dialogs from './dialogs/Dialogs.svelte';
  import HexPanel from './hex/HexPanel.svelte';
  import CameraPanel from './panels/CameraPanel.svelte';
  import FindingsPanel from './panels/FindingsPanel.svelte';
  import HistogramPanel from './panels/HistogramPanel.svelte';
  import LogPanel from './panels/LogPanel.svelte';
  import PixelPanel from './panels/PixelPanel.svelte';
  import ReadingPanel from './panels/ReadingPanel.svelte';
  import ScopesPanel from './panels/ScopesPanel.svelte';
  import TimingPanel from './panels/TimingPanel.svelte';
  import StageArea from './stage/StageArea.svelte';
  import { banding } from './state/banding.svelte';
  import { decodingKey } from './state/decoding';
  import { findings } from './state/findings.svelte';
  import { frames } from './state/frames.svelte';
  import { playback } from './state/playback.svelte';
  import { readings } from './state/readings.svelte';
  import { source } from './state/source.svelte';
  import { ui } from './state/ui.svelte';
  import StatusBar from './StatusBar.svelte';
  import Toolbar from './Toolbar.svelte';
  import UsbPanel from './usb/UsbPanel.svelte';
  import PanelTabs from './widgets/PanelTabs.svelte';

  const SIDE = {
    reading: ['Reading', ReadingPanel],
    pixel: ['Pixel', PixelPanel],
    findings: ['Findings', FindingsPanel],
    camera: ['Camera', CameraPanel],
    usb: ['USB', UsbPanel],
  } as const;
  const BOTTOM = {
    hex: ['Hex', HexPanel],
    scopes: ['Scopes', ScopesPanel],
    timing: ['Timing', TimingPanel],
    log: ['Ioctl log', LogPanel],
  } as const;

  const storage = {
    getItem: (name: string): string | null => untrack(() => ui.preferences.panels[name]) ?? null,
    setItem: (name: string, value: string): void => ui.prefer({ panels: { ...ui.preferences.panels, [name]: value } }),
  };
  const reading = $derived(source.info && readings.of(source.info.claim));
  const slicing = $derived(reading && source.info?.isHeaderless ? layoutKey(reading) : '');
  const decoding = $derived(reading && codecNameOf(reading) ? decodingKey(reading) : '');
  const faults = $derived(findings.list.filter(({ severity }) => severity !== 'note'));

  // Before the plots, which read the theme's colours as they draw.
  $effect.pre(() => void (document.documentElement.dataset.theme = ui.preferences.theme));
  $effect(() => void (document.title = source.info ? `${source.info.name} – Planescope` : 'Planescope'));
  $effect(() => findings.examine());
  $effect(() => banding.follow());
  $effect(() => void (slicing && untrack(() => playback.seek(playback.position))));
  $effect(() => void (decoding && untrack(() => frames.redecode())));

  function keydown(event: KeyboardEvent): void {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    void run(action);
  }

  async function drop(event: DragEvent): Promise<void> {
    event.preventDefault();
    const paths = await bridge.adopt([...(event.dataTransfer?.files ?? [])]);
    if (paths.length > 0) await source.open({ paths });
  }
</script>

<svelte:window onkeydown={keydown} ondragover={(event) => event.preventDefault()} ondrop={drop} />

<div class="app column">
  <Toolbar />
  <PaneGroup direction="horizontal" class="grow" autoSaveId="across" {storage}>
    <Pane order={1} defaultSize={74} minSize={40}>
      <PaneGroup direction="vertical" autoSaveId="down" {storage}>
        <Pane order={1} defaultSize={69} minSize={25} class="column"><StageArea /></Pane>
        {#if ui.showsBottom && source.opened}
          <PaneResizer aria-label="Height of the bottom panel" />
          <Pane order={2} defaultSize={31} minSize={18} class="column panel">
            <PanelTabs
              label="Bytes and timing"
              panels={BOTTOM}
              value={ui.preferences.bottomPanel}
              onchange={(name) => ui.showBottom(name)}
            />
          </Pane>
        {/if}
      </PaneGroup>
    </Pane>
    {#if ui.showsSide && source.opened}
      <PaneResizer aria-label="Width of the side panel" />
      <Pane order={2} defaultSize={26} minSize={18} class="column panel side">
        {#if ui.hasStarted}<HistogramPanel />{/if}
        <PanelTabs
          label="Inspector"
          panels={SIDE}
          value={ui.preferences.sidePanel}
          onchange={(name) => ui.showSide(name)}
        >
          {#snippet badge(name)}
            {#if name === 'findings' && faults.length > 0}
              <span class="badge" class:error={faults.some(({ severity }) => severity === 'error')}>
                {faults.length}
              </span>
            {/if}
          {/snippet}
        </PanelTabs>
      </Pane>
    {/if}
  </PaneGroup>
  <StatusBar />
</div>
<Dialogs />

<style>
  .app {
    height: 100%;
  }
  .app :global(.panel) {
    background: var(--panel);
    contain: strict;
  }
  .app :global(.side) {
    min-width: 310px;
  }
</style>
