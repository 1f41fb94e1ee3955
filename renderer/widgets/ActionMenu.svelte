<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { DropdownMenu } from 'bits-ui';
  import { ACTIONS, type Action } from '../../core/bridge/actions';
  import { run } from '../window/actions';

  const { label, actions }: { label: string; actions: Action[] } = $props();
</script>

<DropdownMenu.Root>
  <DropdownMenu.Trigger class="quiet">{label}<ChevronDown size={13} /></DropdownMenu.Trigger>
  <DropdownMenu.Portal>
    <DropdownMenu.Content class="floating" style="padding: 4px" align="start" sideOffset={4}>
      {#each actions as action (action)}
        <DropdownMenu.Item class="item" onSelect={() => run(action)}>
          {ACTIONS[action][1]}<kbd>{ACTIONS[action][2]}</kbd>
        </DropdownMenu.Item>
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>
