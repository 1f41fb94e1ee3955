<script lang="ts">
  import { sentence } from '../../core/model/failure';
  import { run } from '../window/actions';
  import { later } from '../window/later.svelte';
  import Scale from './Scale.svelte';
  import Stage from './Stage.svelte';
  import Timeline from './Timeline.svelte';
  import Welcome from './Welcome.svelte';
  import { useWorkspace } from '../workspace/context';

  const { frames, pipeline, playback, source } = useWorkspace();

  const BANNER_CODES = ['file-too-short', 'recording-cut-short', 'lossy'];

  const problem = $derived(source.problem ?? playback.problem);
  const stoppage = $derived(source.hasEnded ? problem?.finding : source.status?.silence);
  const banner = $derived.by(() => {
    if (stoppage) return stoppage.message;
    if (problem) return sentence(problem);
    if (source.hasEnded) return undefined;
    return source.info?.findings.find(({ code }) => BANNER_CODES.includes(code))?.message;
  });
</script>

<div class="column grow">
  {#if source.opened && banner}
    <div class="banner row" role="alert">
      <p class="grow">{banner}</p>
      {#if pipeline.stoppage}<button onclick={() => run('showPipeline')}>Show the pipeline</button>
      {:else if stoppage?.remedies}<button onclick={() => run('showFindings')}>What to do</button>{/if}
      {#if source.problem}<button onclick={() => run('reopen')}>Try again</button>{/if}
    </div>
  {/if}
  <div class="backdrop grow">
    {#if source.opened}
      <Stage />
      {#if !frames.steady && !banner && source.isLive}<p class="waiting floating">Waiting for the first frame…</p>{/if}
    {:else if source.problem?.code === 'needs-reading' && source.intent}
      {#if later.parts}<later.parts.UnknownFile intent={source.intent} />{/if}
    {:else}
      <Welcome />
    {/if}
    {#if later.parts}<later.parts.UsbSheet />{/if}
  </div>
  <Scale />
  {#if playback.count > 1}<Timeline />{/if}
</div>

<style>
  .backdrop {
    position: relative;
    display: grid;
    overflow: hidden;
    background: var(--stage);
  }
  .banner {
    padding: 7px 12px;
    border-left: 3px solid var(--warning);
    background: color-mix(in srgb, var(--warning) 14%, var(--panel));
  }
  .waiting {
    place-self: center;
    padding: 8px 14px;
  }
</style>
