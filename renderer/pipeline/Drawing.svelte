<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Maximize from '@lucide/svelte/icons/maximize';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { onDestroy, untrack } from 'svelte';
  import { sentence } from '../../core/model/failure';
  import type { Emphasis } from '../../core/pipeline/drawing/emphasis';
  import { SMALL_GRAPH } from '../../core/pipeline/drawing/layout';
  import { graphSummary, sheetSvg, type Drawn } from '../../core/pipeline/drawing/sheet';
  import { keyShape } from '../../core/pipeline/drawing/wire-shapes';
  import type { Graph } from '../../core/pipeline/graph';
  import ActionButton from '../widgets/ActionButton.svelte';
  import { saved } from '../window/actions';
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';
  import { Draughtsman } from './draughtsman.svelte';
  import { holding, THEMED_STYLE } from './elements';
  import GraphCanvas from './GraphCanvas.svelte';

  const { pipeline, call } = useWorkspace();

  const { graph, emphasis }: { graph: Graph; emphasis: Emphasis } = $props();

  const { key, width: keyWidth } = keyShape();

  const draughtsman = new Draughtsman();
  const { drawn, problem } = $derived(draughtsman);
  const hasPart = $derived(emphasis.used.size > 0 && emphasis.used.size < graph.entities.length);
  let chosenWhole = $state<boolean>();
  const isWhole = $derived(!hasPart || (chosenWhole ?? graph.entities.length <= SMALL_GRAPH));
  /** An entity that is chosen from the list joins the part. */
  const guest = $derived.by(() => {
    const id = pipeline.selection?.entity;
    return isWhole || id === undefined || emphasis.used.has(id) ? undefined : id;
  });

  $effect(() => {
    const part = guest === undefined ? emphasis.used : new Set([...emphasis.used, guest]);
    void draughtsman.draw(graph, emphasis, isWhole ? undefined : part);
  });
  $effect(() => {
    void isWhole;
    untrack(() => pipeline.viewport.restart());
  });
  onDestroy(() => draughtsman.end());

  const save = (shown: Drawn): Promise<void> =>
    notices.attempt(async () => saved(await call('saveDrawing', sheetSvg([shown]))));
</script>

<div class="column grow">
  <div class="row tools" role="toolbar" aria-label="Drawing">
    {#if hasPart}
      <div class="row segments" role="group" aria-label="Entities">
        <button class="quiet" aria-pressed={!isWhole} onclick={() => (chosenWhole = false)}>In use</button>
        <button class="quiet" aria-pressed={isWhole} onclick={() => (chosenWhole = true)}>All</button>
      </div>
    {/if}
    <span class="grow clip muted">{drawn && graphSummary(drawn)}</span>
    <ActionButton action="zoomOut" icon={ZoomOut} />
    <output class="muted" aria-label="Zoom">{Math.round(100 * pipeline.viewport.current.zoom)}%</output>
    <ActionButton action="zoomIn" icon={ZoomIn} />
    <ActionButton action="fit" icon={Maximize} />
    <button class="quiet" title="Save the drawing as SVG" disabled={!drawn} onclick={() => drawn && save(drawn)}>
      <Download size={15} />SVG
    </button>
  </div>
  {#if drawn}
    <GraphCanvas layout={drawn.layout} />
  {:else}
    <p class="grow waiting" class:muted={!problem}>{problem ? sentence(problem) : 'Drawing…'}</p>
  {/if}
  <svg
    class="media-graph"
    viewBox="-14 -15 {keyWidth + 14} 30"
    style:max-width="{keyWidth + 14}px"
    aria-hidden="true"
    {@attach holding([THEMED_STYLE, key])}
  ></svg>
</div>

<style>
  .tools {
    gap: 2px;
    padding-left: 12px;
  }
  .segments {
    flex: none;
    gap: 0;
    margin-right: 8px;
    border: 1px solid var(--line);
    border-radius: 6px;
  }
  .segments button {
    height: 24px;
  }
  output {
    flex: none;
    width: 38px;
    text-align: center;
  }
  .waiting {
    display: grid;
    place-items: center;
    padding: 20px;
  }
  svg {
    flex: none;
    height: 32px;
  }
</style>
