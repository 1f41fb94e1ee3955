<script lang="ts">
  import type { Component } from 'svelte';
  import { ACTIONS, type Action } from '../../core/bridge/actions';
  import { run } from '../window/actions';

  const {
    action,
    icon: Icon,
    label,
    pressed,
  }: { action: Action; icon?: Component<{ size?: number }>; label?: string; pressed?: boolean } = $props();
  const [, name, shortcut] = $derived(ACTIONS[action]);
</script>

<button
  class="quiet"
  class:icon={!label}
  title="{name} ({shortcut})"
  aria-label={label ? undefined : name}
  aria-pressed={pressed}
  onclick={() => run(action)}
>
  {#if Icon}<Icon size={15} />{/if}{label}
</button>
