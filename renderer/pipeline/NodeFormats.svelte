<script lang="ts">
  import { typedName } from '../../core/formats/names';
  import { FAMILIES } from '../../core/formats/table';
  import { usualFormats } from '../../core/pipeline/codes';
  import { streamAt, type Entity, type Graph } from '../../core/pipeline/graph';
  import { linksInto } from '../../core/pipeline/paths';
  import { useWorkspace } from '../workspace/context';

  const { pipeline, source } = useWorkspace();

  const { graph, node }: { graph: Graph; node: Entity } = $props();

  const feeding = $derived(linksInto(graph, node.id).find(({ enabled }) => enabled));
  const code = $derived(feeding && streamAt(graph, feeding.source)?.format.code);
  const offered = $derived.by(() => {
    const listed = pipeline.isOpen(node) ? source.modes?.formats.map(({ fourcc }) => fourcc) : undefined;
    return listed ?? Object.values(FAMILIES).flatMap((formats) => formats.map(({ id }) => id));
  });
  const suited = $derived(node.suitedFormats ?? usualFormats(code ?? '').filter((id) => offered.includes(id)));
  const others = $derived(
    [...new Set([node.video?.format ?? [], offered].flat())].filter((id) => !suited.includes(id)),
  );
</script>

{#snippet options(ids: readonly string[])}
  {#each new Set(ids) as id (id)}<option value={id}>{typedName(id)}</option>{/each}
{/snippet}

<!-- The options of a list of pixel formats for a video node. -->
{#if suited.length > 0}
  <optgroup label="Available from {code}">{@render options(suited)}</optgroup>
  <optgroup label="Others">{@render options(others)}</optgroup>
{:else}
  {@render options(others)}
{/if}
