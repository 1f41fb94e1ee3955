<script lang="ts">
  import { encodingText } from '../../core/model/describe';
  import { typedName } from '../../core/formats/names';
  import { isFlagged } from '../../core/model/frame';
  import { grouped } from '../../core/common/numbers';
  import { totalsText } from '../../core/model/progress-text';
  import { sizeText } from '../../core/model/source';
  import { lacks } from './lacks.svelte';
  import { ui } from './ui.svelte';
  import { useWorkspace } from '../workspace/context';

  const { frames, inspected, playback, probed, recording, source } = useWorkspace();

  const { info, status } = $derived(source);
  const { main } = $derived(inspected);
  const seen = $derived(main && !main.isBytes ? (main.raster?.reading ?? main.reading) : main?.reading);
  const dropped = $derived(status?.pace.dropped ?? info?.totals?.dropped);
  const assumed = $derived(info?.findings.find(({ code }) => code === 'assumed' || code === 'mode-changed'));
</script>

<footer class="row" data-testid="status">
  {#if info?.kind === 'virtual'}<span class="badge" title="These frames are made by Planescope, not by a camera">
      VIRTUAL
    </span>{/if}
  {#if main && seen}
    <span>{typedName(main.reading.format)} {seen.width ? sizeText(seen) : ''}</span>
    {#if !main.isBytes}<span class="muted">{encodingText(seen)}</span>{/if}
  {/if}
  {#if status && !source.hasEnded}<span>{status.pace.fps.toFixed(1)} fps</span>{/if}
  {#if dropped !== undefined}<span class={dropped ? 'warning' : 'muted'}>{grouped(dropped)} dropped</span>{/if}
  {#if source.hasEnded}<span class="warning">Stream ended</span>{:else if source.isLive && playback.isPaused}<span
      class="note"
    >
      Paused
    </span>{/if}
  {#if frames.steady}
    {@const { frame } = frames.steady}
    <span class="muted">sequence {frame.sequence}, {grouped(frame.data.length)} bytes</span>
    {#if isFlagged(frame)}<span class="badge error">ERROR FLAG</span>{/if}
  {/if}
  {#if recording.status}
    <span class="error clip">Recording: {totalsText(recording.status.totals, recording.status.freeBytes)}</span>
  {:else if recording.options.preRoll && source.isLive}
    <span class="note">Holding the last {recording.options.preRoll} s</span>
  {:else if assumed}
    <button class="quiet note" onclick={() => ui.showSide('findings')}>
      <span class="clip">{assumed.message}</span>
    </button>
  {/if}
  {#if lacks.remarks.length > 0}
    <button class="quiet warning" title={lacks.remarks.join('\n')} onclick={() => lacks.repeat()}>Slower mode</button>
  {/if}
  <span class="grow"></span>
  {#if probed.text}<span class="mono">{probed.text}</span>{/if}
</footer>

<style>
  footer {
    flex: none;
    gap: 14px;
    height: 26px;
    padding: 0 12px;
    overflow: hidden;
    border-top: 1px solid var(--line);
    background: var(--panel);
    font-size: 12px;
    white-space: nowrap;
    contain: strict;
  }
  button {
    flex: 0 1 auto;
    height: 20px;
    padding: 0;
  }
</style>
