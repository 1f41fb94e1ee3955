<script lang="ts">
  import { Tabs } from 'bits-ui';
  import type { Component, Snippet } from 'svelte';
  import { ui } from '../state/ui.svelte';

  interface Props {
    label: string;
    panels: Record<string, readonly [title: string, panel: Component]>;
    value: string;
    onchange: (value: string) => void;
    badge?: Snippet<[string]>;
  }

  const { label, panels, value, onchange, badge }: Props = $props();
  const current = $derived(value in panels ? value : Object.keys(panels)[0]);
</script>

<!-- A panel that is not showing is not there at all, so it costs nothing. -->
<Tabs.Root class="column grow" bind:value={() => current, onchange}>
  <Tabs.List aria-label={label}>
    {#each Object.entries(panels) as [name, [title]] (name)}<Tabs.Trigger value={name}>
        {title}{@render badge?.(name)}
      </Tabs.Trigger>{/each}
  </Tabs.List>
  {#each Object.entries(panels) as [name, [, Panel]] (name)}
    <Tabs.Content class="column grow" value={name} tabindex={-1}>
      {#if name === current && ui.hasStarted}<Panel />{/if}
    </Tabs.Content>
  {/each}
</Tabs.Root>
