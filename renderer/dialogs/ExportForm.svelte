<script lang="ts">
  import type { ExportIntent } from '../../core/bridge/bridge';
  import { needsEveryFrame } from '../../core/codecs/registry';
  import { EXPORT_KINDS, type ExportKind } from '../../core/export/encoder';
  import { bareFrame } from '../../core/model/frame';
  import { saved } from '../window/actions';
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';

  const workspace = useWorkspace();
  const { frames, inspected, playback, readings, source, call } = workspace;

  const { close }: { close: () => void } = $props();

  let kind = $state<ExportKind>('png');
  let depth = $state<8 | 16>(8);
  let plane = $state<number>();
  let tight = $state(false);
  let which = $state<'one' | 'range' | 'all'>(playback.range ? 'range' : 'one');
  let isBusy = $state(false);

  const kinds = $derived(
    (Object.keys(EXPORT_KINDS) as ExportKind[]).filter((each) =>
      each === 'dng' ? inspected.main?.raster?.bayerOrder : each !== 'timing' || !source.isLive,
    ),
  );
  const range = $derived(
    which === 'one'
      ? { first: playback.position, last: playback.position }
      : (which === 'range' && playback.range) || { first: 0, last: Infinity },
  );
  const total = $derived(Math.min(range.last, playback.count - 1) - range.first + 1);

  /** A live frame exists only here. One that depends on earlier frames goes as its decoded planes. */
  function subject(): Pick<ExportIntent, 'what' | 'changes'> {
    const shown = frames.steady;
    const changes = {
      ...readings.changes,
      ...(inspected.main && workspace.stretch.changesFor(inspected.main.reading)),
    };
    if (!source.isLive || !shown) return { what: range, changes };
    const { frame, claim } = shown;
    if (!EXPORT_KINDS[kind].decodes || !needsEveryFrame(readings.of(claim))) {
      return {
        what: { frame: { ...frame, data: frame.data.slice(), skipped: frame.skipped.slice() }, claim },
        changes,
      };
    }
    const { data, reading } = inspected.need().raster.picture;
    return { what: { frame: bareFrame(data.slice()), claim: reading }, changes: {} };
  }

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    isBusy = true;
    workspace.exported = 0;
    await notices.attempt(async () => saved(await call('exportFrames', { kind, depth, plane, tight, ...subject() })));
    close();
  }
</script>

<form class="column" onsubmit={submit}>
  <div class="fields">
    <label>
      <span>As</span>
      <select aria-label="As" bind:value={kind}>
        {#each kinds as each (each)}<option value={each}>{EXPORT_KINDS[each].label}</option>{/each}
      </select>
    </label>
    {#if EXPORT_KINDS[kind].isRendered}
      <label>
        <span>Depth</span><select bind:value={depth}>
          <option value={8}>8 bits</option><option value={16}>16 bits</option>
        </select>
      </label>
    {:else if kind === 'raw'}
      <label>
        <span>Planes</span>
        <select bind:value={plane}>
          <option value={undefined}>All</option>
          {#each { length: inspected.main?.raster?.layout.planes.length ?? 1 }, index}<option value={index}>
              Plane {index}
            </option>{/each}
        </select>
      </label>
      <label><span>Without padding</span><input type="checkbox" bind:checked={tight} /></label>
    {/if}
    {#if playback.count > 1}
      <label>
        <span>Frames</span>
        <select aria-label="Frames" bind:value={which}>
          <option value="one">This one ({playback.position})</option>
          {#if playback.range}<option value="range">
              The range {playback.range.first} to {playback.range.last}
            </option>{/if}
          <option value="all">All {playback.count}</option>
        </select>
      </label>
    {/if}
  </div>
  <div class="row buttons">
    {#if isBusy}<progress class="grow" aria-label="Frames exported" max={Math.max(1, total)} value={workspace.exported}
      ></progress>{/if}
    <button type="button" onclick={() => (isBusy ? call('cancelExport') : close())}>Cancel</button>
    <button class="primary" disabled={isBusy}>Export…</button>
  </div>
</form>

<style>
  form {
    gap: 14px;
  }
</style>
