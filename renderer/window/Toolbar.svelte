<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle';
  import CircuitBoard from '@lucide/svelte/icons/circuit-board';
  import Command from '@lucide/svelte/icons/command';
  import Download from '@lucide/svelte/icons/download';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import Ruler from '@lucide/svelte/icons/ruler';
  import Settings from '@lucide/svelte/icons/settings-2';
  import Square from '@lucide/svelte/icons/square';
  import Stethoscope from '@lucide/svelte/icons/stethoscope';
  import Workflow from '@lucide/svelte/icons/workflow';
  import { fileNameOf } from '../../core/common/paths';
  import { boardOf } from '../../core/model/board-address';
  import type { NodeEntry } from '../../core/model/nodes';
  import { VIRTUAL, VIRTUAL_FAULTS, virtualPath } from '../../core/patterns/virtual-faults';
  import { run } from './actions';
  import ActionButton from '../widgets/ActionButton.svelte';
  import { devices } from './devices.svelte';
  import { later } from './later.svelte';
  import { choicesOf } from './node-choices';
  import { ui } from './ui.svelte';
  import { useWorkspace } from '../workspace/context';

  const { pipeline, playback, recording, source } = useWorkspace();

  const current = $derived(source.opened?.paths[0] ?? source.intent?.label ?? '');
  const placeOf = ({ path, bus }: NodeEntry): string => `${boardOf(path)} ${bus}`.trim();
  const cameras = $derived(
    [...new Set(devices.nodes.map(placeOf))].map((place) => devices.nodes.filter((node) => placeOf(node) === place)),
  );
  const VIRTUAL_PATHS = [VIRTUAL, ...VIRTUAL_FAULTS.map(({ name }) => virtualPath(name))];
  const isListed = $derived(
    [...choicesOf(devices.nodes).map(({ path }) => path), ...VIRTUAL_PATHS, ...devices.recent].includes(current),
  );
</script>

<header class="row">
  <select class="source" aria-label="Source" bind:value={() => current, (path) => void source.open({ paths: [path] })}>
    {#if !isListed}<option value={current} disabled>
        {source.info?.name ?? (fileNameOf(current) || 'Choose a source')}
      </option>{/if}
    {#each cameras as nodes (nodes[0].path)}
      <optgroup label={placeOf(nodes[0]) || 'Other nodes'}>
        {#each choicesOf(nodes) as { path, label, stablePath } (path)}
          <option value={path} title={stablePath}>{label}</option>
        {/each}
      </optgroup>
    {/each}
    <option value="virtual">Virtual camera</option>
    <optgroup label="Virtual camera with a fault">
      {#each VIRTUAL_FAULTS as { name, label } (name)}<option value={virtualPath(name)}>Virtual: {label}</option>{/each}
    </optgroup>
    {#if devices.recent.length > 0}
      <optgroup label="Recent files">
        {#each devices.recent as path (path)}<option value={path} title={path}>{fileNameOf(path)}</option>{/each}
      </optgroup>
    {/if}
  </select>
  <ActionButton action="openFile" icon={FolderOpen} />
  <ActionButton action="connect" icon={CircuitBoard} />
  <ActionButton action="addSource" icon={Plus} />
  {#if source.info && source.modes && later.parts}<later.parts.ModePickers
      info={source.info}
      modes={source.modes}
    />{/if}
  <span class="grow"></span>
  {#if source.modes?.hasPipeline}<ActionButton
      action="showPipeline"
      icon={Workflow}
      label="Pipeline"
      pressed={pipeline.isShown}
    />{/if}
  {#if source.opened}<ActionButton action="showMeasure" icon={Ruler} label="Measure" pressed={ui.isMeasuring} />{/if}
  {#if source.isCamera}<ActionButton action="doctor" icon={Stethoscope} label="Doctor" />{/if}
  {#if source.isLive || playback.count > 1}
    <button class="play" title="Space" onclick={() => run('pause')}>
      {#if playback.isPaused}<Play size={14} />Play{:else}<Pause size={14} />Pause{/if}
    </button>
  {/if}
  {#if source.isLive}
    <button
      class="play"
      class:recording={recording.status}
      title="R"
      disabled={source.hasEnded && !recording.status && !recording.options.preRoll}
      onclick={() => run('record')}
    >
      {#if recording.status}<Square size={11} fill="currentColor" />Stop{:else}<Circle
          size={11}
          class="error"
          fill="currentColor"
        />Record{/if}
    </button>
    <ActionButton action="recordOptions" icon={Settings} />
  {/if}
  {#if source.opened}<ActionButton action="export" icon={Download} />{/if}
  <ActionButton action="palette" icon={Command} />
</header>

<style>
  header {
    flex: none;
    height: 44px;
    padding: 0 10px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  .source {
    width: 240px;
  }
  .play {
    width: 82px;
  }
  .recording {
    border-color: var(--error);
    background: var(--error);
    color: var(--window);
    font-weight: 600;
  }
</style>
