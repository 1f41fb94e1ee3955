<script lang="ts">
  import { Command } from 'bits-ui';
  import { ACTION_NAMES, ACTIONS } from '../../core/bridge/actions';
  import { run } from '../window/actions';

  const { close }: { close: () => void } = $props();
</script>

<Command.Root class="column" label="Commands" loop>
  <Command.Input placeholder="Type a command" style="flex: none; margin-bottom: 8px" />
  <Command.List class="scroll" aria-label="Commands" tabindex={0}>
    <Command.Viewport>
      <Command.Empty class="item muted">No command has that name.</Command.Empty>
      {#each ACTION_NAMES.filter((action) => action !== 'palette') as action (action)}
        {@const [menu, label, shortcut] = ACTIONS[action]}
        <Command.Item
          class="item"
          value="{menu}: {label}"
          onSelect={() => {
            close();
            run(action);
          }}
        >
          <span class="muted menu">{menu}</span>{label}<kbd>{shortcut}</kbd>
        </Command.Item>
      {/each}
    </Command.Viewport>
  </Command.List>
</Command.Root>

<style>
  .menu {
    width: 66px;
  }
</style>
