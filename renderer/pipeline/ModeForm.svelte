<script lang="ts">
  import { parseSize, positiveNumber } from '../../core/model/reading-flags';
  import { sizeText } from '../../core/model/source';
  import { streamAt, type Entity, type Graph } from '../../core/pipeline/graph';
  import { formatFor } from '../../core/pipeline/habits';
  import { pathsTo } from '../../core/pipeline/paths';
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';
  import NodeFormats from './NodeFormats.svelte';

  const { pipeline } = useWorkspace();

  const { graph, node }: { graph: Graph; node: Entity } = $props();

  const isLive = $derived(pipeline.address !== undefined);
  const sent = $derived.by(() => {
    const last = pathsTo(graph, node.id).at(0)?.at(-1);
    return last && streamAt(graph, last.source)?.format;
  });
  // Each follows the node, until the user types something else.
  const ownFormat = $derived(node.video?.format ?? '');
  const ownSize = $derived(node.video ? sizeText(node.video) : '');
  let format = $derived(ownFormat);
  let size = $derived(ownSize);
  let rate = $state('');

  async function submit(): Promise<void> {
    const asked = size.trim() ? parseSize(size.trim()) : undefined;
    if (isLive) {
      const fps = rate.trim() ? positiveNumber(rate.trim(), 'rate') : undefined;
      return pipeline.configure(node.id, { format: format || undefined, ...asked, fps });
    }
    const id = format || (sent && formatFor(graph, sent.code));
    const { width, height } = asked ?? sent ?? {};
    if (id && width && height) pipeline.suppose(node.id, { format: id, width, height });
    else notices.say({ text: 'Give both the format and the size that the node was asked for.' });
  }
</script>

<form
  class="column"
  aria-label="Mode"
  onsubmit={(event) => {
    event.preventDefault();
    void notices.attempt(submit);
  }}
>
  <div class="row">
    <select class="grow" aria-label="Format to give" title="Format" bind:value={format}>
      <option value="">Any format</option>
      <NodeFormats {graph} {node} />
    </select>
    <input
      class="size"
      aria-label="Size to give"
      title="Size, like 1920x1080"
      placeholder="Any size"
      bind:value={size}
    />
    {#if isLive}<input
        class="rate"
        aria-label="Rate to give"
        title="The sensor's rate"
        placeholder="fps"
        bind:value={rate}
      />{/if}
    <button class:primary={isLive} disabled={!!pipeline.activity}>{isLive ? 'Configure' : 'Check'}</button>
  </div>
  <p class="muted">
    {#if isLive}Sets the links and pad formats that this mode needs.{:else}Give the mode that the node was asked for.{/if}
  </p>
</form>

<style>
  form {
    gap: 5px;
  }
  .size {
    width: 90px;
  }
  .rate {
    width: 42px;
  }
</style>
