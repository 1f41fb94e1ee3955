<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import CircuitBoard from '@lucide/svelte/icons/circuit-board';
  import File from '@lucide/svelte/icons/file';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Usb from '@lucide/svelte/icons/usb';
  import Video from '@lucide/svelte/icons/video';
  import Workflow from '@lucide/svelte/icons/workflow';
  import { fileNameOf } from '../../core/common/paths';
  import { sentence } from '../../core/model/failure';
  import { VIRTUAL_FAULTS, virtualPath } from '../../core/patterns/virtual-faults';
  import { run } from '../window/actions';
  import { devices } from '../window/devices.svelte';
  import { nodeLabel } from '../window/node-choices';
  import { useWorkspace } from '../workspace/context';

  const { source } = useWorkspace();

  const cameras = $derived(devices.nodes.filter(({ kind }) => kind === 'capture'));
</script>

<section class="column floating scroll">
  {#if source.isOpening}
    <p role="status">Waiting for {source.intent?.label === '-' ? 'standard input' : source.intent?.label}…</p>
  {:else}
    {#if source.problem}
      <div class="row">
        <p class="error grow" role="alert">{sentence(source.problem)}</p>
        <button onclick={() => run('reopen')}>Try again</button>
      </div>
    {/if}
    <p class="title">See what a camera really delivered</p>
    <p class="muted">
      Choose a camera, or drop a recording, a raw dump, a picture or a video here. For a file that does not say what it
      holds, Planescope offers its best guesses.
    </p>
    <div class="column">
      {#each cameras as camera (camera.path)}
        <button class="quiet" onclick={() => source.open({ paths: [camera.path] })}>
          <Camera size={15} /><span class="clip">{nodeLabel(camera)}</span>
        </button>
      {/each}
      <button class="quiet" onclick={() => run('openVirtual')}><Video size={15} />Virtual camera</button>
      <button class="quiet" onclick={() => run('connect')}>
        <CircuitBoard size={15} />Connect to a board…<kbd>Ctrl+Shift+B</kbd>
      </button>
      <button class="quiet" onclick={() => run('openFile')}>
        <FolderOpen size={15} />Open files…<kbd>Ctrl+O</kbd>
      </button>
      <button class="quiet" onclick={() => run('showUsb')}>
        <Usb size={15} />USB cameras, or pasted lsusb output<kbd>Alt+9</kbd>
      </button>
      <button class="quiet" onclick={() => run('showPipeline')}>
        <Workflow size={15} />Media pipelines, or pasted media-ctl output<kbd>Alt+0</kbd>
      </button>
      {#each devices.recent.slice(0, 5) as path (path)}
        <button class="quiet" title={path} onclick={() => source.open({ paths: [path] })}>
          <File size={15} /><span class="clip">{fileNameOf(path)}</span>
        </button>
      {/each}
    </div>
    <p class="muted" id="faults">To see a diagnosis, try a simulated fault:</p>
    <div class="faults" role="group" aria-labelledby="faults">
      {#each VIRTUAL_FAULTS as { name, label, symptom } (name)}
        <button title={symptom} onclick={() => source.open({ paths: [virtualPath(name)] })}>{label}</button>
      {/each}
    </div>
  {/if}
</section>

<style>
  section {
    z-index: 1;
    place-self: center;
    gap: 12px;
    width: min(500px, 92%);
    max-height: 94%;
    padding: 22px 24px;
  }
  section > * {
    flex: none;
  }
  .title {
    font-size: 17px;
    font-weight: 600;
  }
  .faults {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(130px, 1fr));
    gap: 6px;
  }
  .faults button {
    justify-content: center;
  }
  .quiet {
    justify-content: start;
    gap: 9px;
    height: 30px;
  }
</style>
