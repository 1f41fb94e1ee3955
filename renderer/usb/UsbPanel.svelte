<script lang="ts">
  import { isRemote } from '../../core/model/board-address';
  import type { UsbSide } from '../../core/model/usb';
  import { carriedSide } from '../../core/usb/facts';
  import { callWindow } from '../bridge';
  import { Job } from '../workspace/job.svelte';
  import { notices } from '../window/notices.svelte';
  import BusBars from './BusBars.svelte';
  import CameraView from './CameraView.svelte';
  import { BusWatch, unitAccess } from './usb.svelte';
  import { devices } from '../window/devices.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source, usb } = useWorkspace();

  const watch = new BusWatch();
  const plugged = new Job<{ path: string; cameras: UsbSide[] }>();
  const device = $derived(source.info?.kind === 'device' ? source.info.device?.path : undefined);
  const live = $derived(plugged.value?.path === device ? plugged.value?.cameras.at(0) : undefined);
  const camera = $derived(live ?? (source.info && carriedSide(source.info)));
  const isHere = $derived(device !== undefined && !isRemote(device));
  const buses = $derived((live && isHere ? watch.buses : camera?.buses) ?? []);
  const isAsking = $derived(device !== undefined && plugged.value?.path !== device);

  $effect(() => (isHere ? watch.start() : undefined));
  $effect(() => {
    const path = device;
    // Each of these may mean another setting, or another camera.
    void [watch.buses, devices.nodes, source.opened];
    if (path)
      plugged.request(undefined, async () => ({ path, cameras: await callWindow('usbSide', path).catch(() => []) }));
  });
</script>

<div class="column padded scroll grow" data-testid="usb">
  {#if isAsking}
    <p class="muted" role="status">Reading its descriptors…</p>
  {:else if camera}
    <CameraView {camera} access={live && isHere ? unitAccess : undefined}>
      {#if buses.length > 0}<BusBars {buses} ownPort={camera.link?.port} />{/if}
    </CameraView>
  {:else}
    <p class="muted">This source has no USB descriptors.</p>
  {/if}
  <p class="muted hint">
    To see someone else's camera, paste the output of <code class="mono">lsusb -v</code> anywhere in this window, or open
    it as a file.
  </p>
  <div class="row">
    <button onclick={() => notices.attempt(() => usb.showPluggedIn())}>Show all USB cameras</button>
  </div>
</div>

<style>
  .hint {
    margin-top: 6px;
  }
</style>
