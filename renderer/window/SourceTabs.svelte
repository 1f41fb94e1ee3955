<script lang="ts">
  import Columns from '@lucide/svelte/icons/columns-2';
  import Link from '@lucide/svelte/icons/link';
  import X from '@lucide/svelte/icons/x';
  import { skewText } from '../../core/analysis/skew';
  import ActionButton from '../widgets/ActionButton.svelte';
  import FaultBadge from '../widgets/FaultBadge.svelte';
  import { desk } from './desk.svelte';
  import { dropInto } from './drop';
  import { notices } from './notices.svelte';

  const { links } = desk;
</script>

<nav class="row" aria-label="Sources" ondrop={(event) => dropInto(event)}>
  {#each desk.all as workspace, place (workspace.id)}
    {@const { source, recording, findings } = workspace}
    {@const skew = desk.skewOf(workspace)}
    <div class="tab row" class:active={workspace === desk.active}>
      <button
        class="name"
        title={source.opened?.paths[0]}
        aria-current={workspace === desk.active}
        onclick={() => desk.activate(workspace)}
      >
        <span class="muted">{place + 1}</span>
        <span class="clip">{source.name}</span>
        {#if recording.status}<span class="error" role="img" aria-label="recording">●</span>{/if}
        {#if source.problem && !source.opened && source.problem.code !== 'needs-reading'}<span class="badge error">
            !
          </span>{:else}<FaultBadge faults={findings.faults} />{/if}
      </button>
      {#if skew && desk.reference}
        {@const reference = desk.all.indexOf(desk.reference) + 1}
        <span
          class="skew muted"
          data-testid="skew"
          title="From each frame's timestamp to the nearest of source {reference}: the median of the last 60 frames. The largest was {skew.worst.toFixed(
            1,
          )} ms."
        >
          {`${skewText(skew)} ${reference}`}
        </span>
      {/if}
      <button
        class="quiet icon"
        aria-label="Close source {place + 1}"
        onclick={() => notices.attempt(() => desk.remove(workspace))}
      >
        <X size={13} />
      </button>
    </div>
  {/each}
  <span class="grow"></span>
  <div class="row switches" role="group" aria-label="Link the sources">
    <Link size={13} class="muted" />
    <ActionButton action="linkZoom" label="Zoom" pressed={!!links.aim} />
    <ActionButton action="linkProbe" label="Probe" pressed={!!links.pointing} />
    <ActionButton action="linkTimeline" label="Timeline" pressed={links.timeline} />
  </div>
  <ActionButton action="sideBySide" icon={Columns} pressed={desk.isSideBySide} />
</nav>

<style>
  nav {
    flex: none;
    gap: 0;
    height: 34px;
    padding-right: 10px;
    border-bottom: 1px solid var(--line);
    background: var(--window);
  }
  .tab {
    gap: 0;
    height: 100%;
    padding-right: 3px;
    border-right: 1px solid var(--line);
  }
  .tab.active {
    background: var(--panel);
    box-shadow: inset 0 -2px var(--accent);
  }
  .name {
    flex: 0 1 auto;
    max-width: 230px;
    height: 100%;
    padding: 0 6px 0 12px;
    border: 0;
    background: none;
  }
  .skew {
    flex: none;
    padding: 0 4px;
    font-size: 11.5px;
  }
  .icon {
    width: 22px;
    height: 22px;
  }
  .switches {
    flex: none;
    gap: 2px;
    margin: 0 10px;
  }
</style>
