<script lang="ts">
  import { Pane, PaneGroup, PaneResizer } from 'paneforge';
  import { untrack, type Snippet } from 'svelte';
  import { mentionsEntities } from '../core/files/media-ctl-text';
  import { run } from './window/actions';
  import Desk from './window/Desk.svelte';
  import { desk } from './window/desk.svelte';
  import { dropInto } from './window/drop';
  import { actionFor } from './window/keys';
  import { later } from './window/later.svelte';
  import { notices } from './window/notices.svelte';
  import SourceTabs from './window/SourceTabs.svelte';
  import StatusBar from './window/StatusBar.svelte';
  import Toolbar from './window/Toolbar.svelte';
  import { ui } from './window/ui.svelte';
  import Scope from './workspace/Scope.svelte';

  const storage = {
    getItem: (name: string): string | null => untrack(() => ui.preferences.panels[name]) ?? null,
    setItem(name: string, value: string): void {
      // The widget also saves as it starts, and each save waits for the disk.
      void ui.complete.then(() => {
        if (ui.preferences.panels[name] !== value) ui.prefer({ panels: { ...ui.preferences.panels, [name]: value } });
      });
    },
  };
  const { source } = $derived(desk.active);
  /** They stay while any source in view is open, so that the pictures do not jump when another is clicked. */
  const hasPanels = $derived(desk.visible.some(({ source, pipeline }) => source.opened && !pipeline.isShown));

  desk.follow();
  $effect(() => {
    if (ui.hasStarted) void notices.attempt(() => later.load());
  });
  // Before the plots, which read the theme's colours as they draw.
  $effect.pre(() => {
    document.documentElement.dataset.theme = ui.preferences.theme;
  });
  $effect(() => {
    document.title = source.info ? `${source.info.name} – Planescope` : 'Planescope';
  });

  function paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (!mentionsEntities(text)) return;
    event.preventDefault();
    void notices.attempt(() => desk.active.pipeline.showText(text));
  }

  function keydown(event: KeyboardEvent): void {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    void run(action);
  }
</script>

<svelte:window
  onkeydown={keydown}
  onpaste={paste}
  ondragover={(event) => event.preventDefault()}
  ondrop={(event) => dropInto(event, desk.active)}
/>

{#snippet ofActive(children: Snippet)}
  {#key desk.active}<Scope workspace={desk.active} {children} />{/key}
{/snippet}

{#snippet toolbar()}<Toolbar />{/snippet}

{#snippet bottomPanels()}
  {#if source.opened && later.parts}
    <later.parts.PanelTabs
      label="Bytes and timing"
      place="bottom"
      value={ui.preferences.bottomPanel}
      onchange={(name) => ui.showBottom(name)}
    />
  {/if}
{/snippet}

{#snippet measureView()}
  {#if source.opened && later.parts}<later.parts.MeasureView />{/if}
{/snippet}

{#snippet sidePanels()}
  {#if source.opened && later.parts}
    <later.parts.HistogramPanel />
    <later.parts.PanelTabs
      label="Inspector"
      place="side"
      value={ui.preferences.sidePanel}
      onchange={(name) => ui.showSide(name)}
    />
  {/if}
{/snippet}

{#snippet statusAndDialogs()}
  <StatusBar />
  {#if later.parts}<later.parts.Dialogs />{/if}
{/snippet}

<div class="app column">
  {#if desk.all.length > 1}<SourceTabs />{/if}
  {@render ofActive(toolbar)}
  <PaneGroup direction="horizontal" class="grow" autoSaveId="across" {storage}>
    <Pane order={1} defaultSize={74} minSize={40}>
      <PaneGroup direction="vertical" autoSaveId="down" {storage}>
        <Pane order={1} defaultSize={ui.isMeasuring ? 52 : 69} minSize={25} class="column"><Desk /></Pane>
        {#if ui.isMeasuring && hasPanels}
          <PaneResizer aria-label="Height of the Measure view" />
          <Pane order={3} defaultSize={48} minSize={30} class="column panel">{@render ofActive(measureView)}</Pane>
        {:else if ui.showsBottom && hasPanels}
          <PaneResizer aria-label="Height of the bottom panel" />
          <Pane order={2} defaultSize={31} minSize={18} class="column panel">{@render ofActive(bottomPanels)}</Pane>
        {/if}
      </PaneGroup>
    </Pane>
    {#if ui.showsSide && hasPanels}
      <PaneResizer aria-label="Width of the side panel" />
      <Pane order={2} defaultSize={26} minSize={18} class="column panel side">{@render ofActive(sidePanels)}</Pane>
    {/if}
  </PaneGroup>
  {@render ofActive(statusAndDialogs)}
</div>

<style>
  .app {
    height: 100%;
  }
  .app :global(.panel) {
    background: var(--panel);
    contain: strict;
  }
  .app :global(.panel.side) {
    min-width: 320px;
  }
</style>
