<script lang="ts">
  import { commandLineOf } from '../../core/pipeline/commands';
  import { endText, isSameEnd, type Graph, type Link, type LinkEnd, type Pad } from '../../core/pipeline/graph';
  import { enablingSteps, linkStep } from '../../core/pipeline/relink';
  import { copyCommand } from '../widgets/copy-command';
  import { useWorkspace } from '../workspace/context';

  const { pipeline } = useWorkspace();

  const { graph, end, direction }: { graph: Graph; end: LinkEnd; direction: Pad['direction'] } = $props();

  const MOST_LISTED = 6;

  const links = $derived(graph.links.filter((link) => isSameEnd(link[direction], end)));
  const folded = $derived(
    links.length > MOST_LISTED ? links.filter((link) => !link.enabled && !pipeline.emphasis?.way.has(link)) : [],
  );
  const isLive = $derived(pipeline.address !== undefined);
  const farEnd = (link: Link): LinkEnd => (direction === 'sink' ? link.source : link.sink);

  /** The box shows what the driver says, and not what was clicked. */
  function toggle(event: Event, link: Link): void {
    const steps = link.enabled ? [linkStep(link, false)] : enablingSteps(graph, [link]);
    event.preventDefault();
    if (!isLive) void copyCommand(commandLineOf(graph, steps));
    else if (!pipeline.activity) void pipeline.apply(steps);
  }
</script>

{#snippet list(listed: readonly Link[])}
  {#each listed as link (`${farEnd(link).entity}:${farEnd(link).pad}`)}
    {@const fault = pipeline.emphasis?.faults.get(link)}
    <label class="row link" title={isLive || link.immutable ? undefined : 'Copies the command that changes it'}>
      <input
        type="checkbox"
        checked={link.enabled}
        disabled={link.immutable}
        onclick={(event) => toggle(event, link)}
      />
      <span class="clip {fault?.tone}">{direction === 'sink' ? 'From' : 'To'} {endText(farEnd(link))}</span>
      {#if link.immutable}<span class="muted">immutable</span>{/if}
    </label>
  {/each}
{/snippet}

{@render list(links.filter((link) => !folded.includes(link)))}
{#if folded.length > 0}
  <details>
    <summary class="muted">{folded.length} disabled links</summary>
    {@render list(folded)}
  </details>
{/if}

<style>
  .link {
    height: 22px;
  }
</style>
