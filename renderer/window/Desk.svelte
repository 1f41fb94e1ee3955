<script lang="ts">
  import StageArea from '../stage/StageArea.svelte';
  import Notices from '../widgets/Notices.svelte';
  import Scope from '../workspace/Scope.svelte';
  import CellCaption from './CellCaption.svelte';
  import { desk } from './desk.svelte';
  import { dropInto } from './drop';
  import { later } from './later.svelte';

  const isShared = $derived(desk.visible.length > 1);
  const hasTools = $derived(!!desk.active.source.opened && !desk.active.pipeline.isShown);
</script>

<main class="column grow">
  {#key desk.active}
    <Scope workspace={desk.active}>
      {#if hasTools && later.parts}
        <later.parts.StageTools />
      {:else if hasTools || isShared}
        <div class="tools"></div>
      {/if}
    </Scope>
  {/key}
  <div class="cells grow" data-count={desk.visible.length}>
    {#each desk.visible as workspace, place (workspace.id)}
      <section
        class="cell column"
        class:active={isShared && workspace === desk.active}
        aria-label="Source {place + 1}: {workspace.source.name}"
        onpointerdowncapture={() => desk.activate(workspace)}
        onfocusin={() => desk.activate(workspace)}
        ondrop={(event) => dropInto(event, workspace)}
      >
        <Scope {workspace}>
          {#if isShared}<CellCaption />{/if}
          {#if !workspace.pipeline.isShown}<StageArea />{:else if later.parts}<later.parts.PipelineView />{/if}
        </Scope>
      </section>
    {/each}
    <Notices />
  </div>
</main>

<style>
  .cells {
    position: relative;
    display: grid;
    grid-auto-rows: minmax(0, 1fr);
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 1px;
    background: var(--line);
  }
  .cells[data-count='1'] {
    grid-template-columns: minmax(0, 1fr);
  }
  .cells[data-count='3'] .cell:nth-child(3) {
    grid-column: span 2;
  }
  .cell {
    position: relative;
    background: var(--window);
  }
  .active::after {
    position: absolute;
    z-index: 3;
    inset: 0;
    border: 1px solid var(--accent);
    content: '';
    pointer-events: none;
  }
</style>
