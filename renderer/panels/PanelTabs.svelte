<script lang="ts">
  import { Tabs } from 'bits-ui';
  import FaultBadge from '../widgets/FaultBadge.svelte';
  import { useWorkspace } from '../workspace/context';
  import { panelsFor } from './panels';

  interface Props {
    label: string;
    place: 'side' | 'bottom';
    value: string;
    onchange: (value: string) => void;
  }

  const { label, place, value, onchange }: Props = $props();
  const { source, findings } = useWorkspace();
  const panels = $derived(panelsFor(place, source));
  const current = $derived(panels.some(({ name }) => name === value) ? value : panels[0].name);
</script>

<!-- A panel that is not showing is not there at all, so it costs nothing. -->
<Tabs.Root class="column grow" bind:value={() => current, onchange}>
  <Tabs.List aria-label={label}>
    {#each new Set(panels.map(({ task }) => task)) as task (task)}
      <div class="task {place}">
        <span class="muted" aria-hidden="true">{task}</span>
        <div class="row">
          {#each panels.filter((panel) => panel.task === task) as { name, title } (name)}
            <Tabs.Trigger value={name}>
              {title}{#if name === 'findings'}<FaultBadge faults={findings.faults} />{/if}
            </Tabs.Trigger>
          {/each}
        </div>
      </div>
    {/each}
  </Tabs.List>
  {#each panels as { name, body: Body } (name)}
    <Tabs.Content class="column grow" value={name} tabindex={-1}>
      {#if name === current}<Body />{/if}
    </Tabs.Content>
  {/each}
</Tabs.Root>

<style>
  .task {
    display: flex;
    align-items: center;
    padding: 0 2px;
  }
  .task + .task {
    border-left: 1px solid var(--line);
  }
  .task > span {
    padding: 0 6px;
    font-size: 9.5px;
    font-weight: 600;
    letter-spacing: 0.06em;
    text-transform: uppercase;
  }
  .row {
    gap: 0;
  }
  .side {
    flex-direction: column;
    align-items: start;
    padding-top: 5px;
  }
  .side :global([data-tabs-trigger]) {
    gap: 4px;
    height: 25px;
    padding: 0 6px 3px;
  }
  .bottom + .bottom {
    margin-left: 6px;
    padding-left: 8px;
  }
</style>
