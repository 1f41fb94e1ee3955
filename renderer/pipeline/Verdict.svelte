<script lang="ts">
  import { inOrder } from '../../core/diagnosis/order';
  import type { PipelineSubject } from '../../core/diagnosis/pipeline/subject';
  import { scriptOf } from '../../core/pipeline/commands';
  import { entityOf } from '../../core/pipeline/graph';
  import { captureNodes } from '../../core/pipeline/paths';
  import { useWorkspace } from '../workspace/context';
  import Command from './Command.svelte';
  import ModeForm from './ModeForm.svelte';
  import PipelineFindingCard from './PipelineFindingCard.svelte';

  const { pipeline, source } = useWorkspace();

  const { subject }: { subject: PipelineSubject } = $props();
  const { graph, focus } = $derived(subject);

  const nodes = $derived(captureNodes(graph));
  const node = $derived(focus === undefined ? undefined : entityOf(graph, focus));
  const hasFault = $derived(pipeline.findings.some(({ severity }) => severity !== 'note'));
  /** The reason that a start failed is mostly one of the findings, and is then not given twice. */
  const unexplained = $derived(!hasFault && node && pipeline.isOpen(node) ? pipeline.stoppage : undefined);
  const address = $derived(node && !pipeline.isOpen(node) ? pipeline.addressOf(node) : undefined);
</script>

<div class="column padded scroll grow" data-testid="pipeline-findings">
  {#if nodes.length > 0}
    <label class="row">
      <span class="muted">Path to</span>
      <select class="grow" aria-label="Path to" bind:value={() => focus, (id) => pipeline.setFocus(id)}>
        {#if nodes.length > 1}<option value={undefined}>Every video node</option>{/if}
        {#each nodes as { id, name, node: path } (id)}<option value={id}>
            {[name, path].filter(Boolean).join(' · ')}
          </option>{/each}
      </select>
      {#if address}<button title="Open {address}" onclick={() => source.open({ paths: [address] })}>Open</button>{/if}
    </label>
    {#if node}
      {#key node.id}<ModeForm {graph} {node} />{/key}
    {:else if pipeline.address !== undefined}
      <p class="muted">Choose a video node, to configure the pipeline for it.</p>
    {/if}
    <hr />
  {/if}
  {#if unexplained}
    <PipelineFindingCard found={unexplained} />
  {:else if !hasFault}
    <p class="sound">Nothing wrong found{node ? ` on the way to "${node.name}"` : ''}.</p>
  {/if}
  {#each inOrder(pipeline.findings) as found, index (index)}<PipelineFindingCard {found} />{/each}
  {#if pipeline.done.length > 0}
    <h3>The same as a script</h3>
    <Command text={scriptOf(graph, pipeline.done)} label="Copy the script" />
  {/if}
</div>

<style>
  .padded {
    gap: 12px;
  }
  hr {
    margin: 0 -12px;
    border: 0;
    border-top: 1px solid var(--line);
  }
  .sound {
    color: var(--good);
  }
</style>
