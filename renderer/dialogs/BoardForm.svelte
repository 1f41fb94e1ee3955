<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import { onDestroy } from 'svelte';
  import { attempt, sentence } from '../../core/model/failure';
  import type { NodeEntry } from '../../core/model/nodes';
  import { callWindow } from '../bridge';
  import { boards } from '../window/boards.svelte';
  import { nodeLabel } from '../window/node-choices';
  import { useWorkspace } from '../workspace/context';

  const { close }: { close: () => void } = $props();
  const { source } = useWorkspace();

  let address = $state(boards.offered);
  let recent = $state.raw<string[]>([]);
  let isConnecting = $state(false);
  let trouble = $state<string>();
  let cameras = $state.raw<NodeEntry[]>([]);
  let isClosed = false;

  onDestroy(() => (isClosed = true));
  void callWindow('recentBoards').then((all) => {
    recent = all.map((board) => board.replace('ssh://', ''));
    address ||= recent.at(0) ?? '';
  });
  if (boards.offered) void connect();
  boards.offered = '';

  function open(path: string): void {
    void source.open({ paths: [path] });
    close();
  }

  function whyNone(nodes: readonly NodeEntry[]): string {
    const refused = nodes.find(({ kind }) => kind === 'unavailable')?.problem;
    return refused
      ? sentence(refused)
      : 'The board has no camera node; read "dmesg" there for why its sensor is missing.';
  }

  async function connect(event?: Event): Promise<void> {
    event?.preventDefault();
    isConnecting = true;
    trouble = undefined;
    cameras = [];
    const outcome = await attempt(() => boards.connect(address));
    isConnecting = false;
    if (isClosed) return;
    if ('problem' in outcome) {
      trouble = sentence(outcome.problem);
      return;
    }
    const { nodes, named } = outcome.value;
    cameras = nodes.filter(({ kind }) => kind === 'capture');
    if (named ?? cameras.length === 1) open(named ?? cameras[0].path);
    else if (cameras.length === 0) trouble = whyNone(nodes);
  }
</script>

<form class="column" onsubmit={connect}>
  <p class="muted">
    The board needs only sshd or dropbear, and v4l-utils. Your ssh keys, agent and config apply, and nothing is
    installed there.
  </p>
  <div class="row">
    <input
      class="grow mono"
      aria-label="Board"
      placeholder="pi@raspberrypi.local"
      list="recent-boards"
      spellcheck="false"
      required
      bind:value={address}
    />
    <button class="primary" disabled={isConnecting}>Connect</button>
  </div>
  <datalist id="recent-boards">
    {#each recent as board (board)}<option value={board}></option>{/each}
  </datalist>
</form>
{#if isConnecting}<p class="muted" role="status">Connecting…</p>{/if}
{#if trouble}<p class="error" role="alert">{trouble}</p>{/if}
{#if cameras.length > 0}
  <div class="column scroll" role="group" aria-label="The board's cameras">
    {#each cameras as camera (camera.path)}
      <button class="quiet" onclick={() => open(camera.path)}>
        <Camera size={15} /><span class="clip">{nodeLabel(camera)}</span>
      </button>
    {/each}
  </div>
{/if}

<style>
  form {
    gap: 12px;
  }
  .quiet {
    flex: none;
    justify-content: start;
    gap: 9px;
    height: 30px;
  }
</style>
