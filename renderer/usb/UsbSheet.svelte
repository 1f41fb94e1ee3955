<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import { mentionsDescriptors } from '../../core/files/lsusb/recognize';
  import { notices } from '../window/notices.svelte';
  import BusBars from './BusBars.svelte';
  import CameraView from './CameraView.svelte';
  import { BusWatch, unitAccess } from './usb.svelte';
  import { desk } from '../window/desk.svelte';
  import { devices } from '../window/devices.svelte';
  import { useWorkspace } from '../workspace/context';

  const workspace = useWorkspace();
  const { pipeline, source, usb } = workspace;

  const watch = new BusWatch();
  const isLive = $derived(usb.sheet?.isLive);
  const unopened = $derived(source.problem && !source.opened && !pipeline.isShown ? source.intent?.label : undefined);

  // Whatever is opened next takes the stage.
  $effect(() => {
    void source.intent;
    usb.sheet = undefined;
  });
  $effect(() => {
    if (unopened && !/^(\/dev\/|ssh:)/.test(unopened)) void untrack(() => usb.tryFile(unopened));
  });
  $effect(() => (isLive ? watch.start() : undefined));
  $effect(() => {
    void devices.nodes;
    if (untrack(() => isLive)) void notices.attempt(() => usb.refresh());
  });

  function paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (workspace !== desk.active || !mentionsDescriptors(text)) return;
    event.preventDefault();
    void notices.attempt(() => usb.showText(text));
  }

  async function close(): Promise<void> {
    usb.sheet = undefined;
    if (unopened) await source.close();
  }
</script>

<svelte:window onpaste={paste} />

{#if usb.sheet}
  <section class="sheet column" aria-label="USB side" data-testid="usb-sheet">
    <div class="row tools">
      <h2 class="grow clip">{usb.sheet.title}</h2>
      <button class="quiet icon" aria-label="Close" title="Close" onclick={close}><X size={15} /></button>
    </div>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div class="cards column scroll grow" role="region" aria-label="Cameras" tabindex="0">
      {#each usb.sheet.cameras as camera, index (index)}
        <div class="card"><CameraView {camera} access={isLive ? unitAccess : undefined} /></div>
      {:else}
        <p class="card">
          No USB camera is plugged in. To see someone else's, paste the output of <code class="mono">lsusb -v</code> here.
        </p>
      {/each}
      {#if isLive && watch.buses.length > 0}<div class="card"><BusBars buses={watch.buses} /></div>{/if}
    </div>
  </section>
{/if}

<style>
  .sheet {
    position: absolute;
    z-index: 2;
    inset: 0;
    background: var(--window);
  }
  .tools {
    padding-left: 14px;
    border-bottom: 1px solid var(--line);
  }
  h2 {
    font-size: 12.5px;
    letter-spacing: 0;
    text-transform: none;
  }
  .cards {
    align-items: center;
    gap: 14px;
    padding: 16px;
  }
  .card {
    flex: none;
    width: min(860px, 100%);
    padding: 18px 22px;
    border: 1px solid var(--line);
    border-radius: 8px;
    background: var(--panel);
  }
</style>
