<script lang="ts">
  import type { Attachment } from 'svelte/attachments';
  import { typedName } from '../../core/formats/names';
  import { sizeText } from '../../core/model/source';
  import { routeTexts } from '../../core/pipeline/drawing/words';
  import { endOf, entityOf, type Graph } from '../../core/pipeline/graph';
  import { captureNodes, inFlowOrder } from '../../core/pipeline/paths';
  import { useWorkspace } from '../workspace/context';
  import PadForm from './PadForm.svelte';
  import PadLinks from './PadLinks.svelte';

  const { pipeline } = useWorkspace();

  const { graph, onfocus }: { graph: Graph; onfocus: (id: number) => void } = $props();

  const entity = $derived(pipeline.selection && entityOf(graph, pipeline.selection.entity));

  const revealed =
    (index: number): Attachment =>
    (section) => {
      if (pipeline.selection?.pad === index) section.scrollIntoView({ block: 'nearest' });
    };
</script>

<div class="column padded scroll grow" data-testid="entity">
  <select
    aria-label="Entity"
    bind:value={() => entity?.id, (id) => (pipeline.selection = id === undefined ? id : { entity: id })}
  >
    <option value={undefined} disabled>Choose one, here or in the drawing</option>
    {#each inFlowOrder(graph) as { id, name, node } (id)}<option value={id}>
        {[name, node].filter(Boolean).join(' · ')}
      </option>{/each}
  </select>
  {#if entity}
    {@const { id, video, problem, pads } = entity}
    {#if problem}<p class="warning">
        {entity.node} could not be opened ({problem}), so its formats are not known.
      </p>{/if}
    {#if captureNodes(graph).includes(entity)}
      <div class="row">
        <p class="grow mono">{video ? `${typedName(video.format)} ${sizeText(video)}` : ''}</p>
        <button onclick={() => onfocus(id)}>Show its path and mode</button>
      </div>
    {/if}
    {#each pads as pad (`${id}:${pad.index}`)}
      {@const end = endOf(entity, pad.index)}
      <section
        class="column"
        aria-label="Pad {pad.index}"
        class:chosen={pipeline.selection?.pad === pad.index}
        {@attach revealed(pad.index)}
      >
        <h3>Pad {pad.index} · {pad.direction}{pad.mustConnect ? ' · must connect' : ''}</h3>
        {#each pad.streams as present (present.stream)}
          {#if pad.streams.length > 1 || present.stream > 0}<p class="muted">Stream {present.stream}</p>{/if}
          <PadForm {graph} {end} {pad} {present} />
        {/each}
        <div><PadLinks {graph} {end} direction={pad.direction} /></div>
      </section>
    {:else}
      <p class="muted">It has no pads.</p>
    {/each}
    {#if entity.routes}
      <section class="column">
        <h3>Routes, as pad/stream</h3>
        {#each routeTexts(entity) as text, place (place)}<p class="mono">{text}</p>{/each}
      </section>
    {/if}
  {/if}
</div>

<style>
  section {
    gap: 6px;
    margin: 0 -12px;
    padding: 10px 12px 0;
    border-top: 1px solid var(--line);
  }
  .chosen h3 {
    color: var(--accent);
  }
  section :global(summary) {
    cursor: pointer;
  }
</style>
