<script lang="ts">
  import { sentence } from '../../core/model/failure';
  import { run } from '../actions';
  import { frames } from '../state/frames.svelte';
  import { playback } from '../state/playback.svelte';
  import { source } from '../state/source.svelte';
  import UsbSheet from '../usb/UsbSheet.svelte';
  import Notices from '../widgets/Notices.svelte';
  import Stage from './Stage.svelte';
  import StageTools from './StageTools.svelte';
  import Timeline from './Timeline.svelte';
  import UnknownFile from './UnknownFile.svelte';
  import Welcome from './Welcome.svelte';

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

<main class="column grow">
  {#if source.opened}
    <StageTools />
    {#if banner}
      <div class="banner row" role="alert">
        <p class="grow">{banner}</p>
        {#if stoppage?.remedies}<button onclick={() => run('showFindings')}>What to do</button>{/if}
        {#if source.problem}<button onclick={() => run('reopen')}>Try again</button>{/if}
      </div>
    {/if}
  {/if}
  <div class="backdrop grow">
    {#if source.opened}
      <Stage />
      {#if !frames.steady && !banner && source.isLive}<p class="waiting floating">Waiting for the first frame…</p>{/if}
    {:else if source.problem?.code === 'needs-reading' && source.intent}
      <UnknownFile intent={source.intent} />
    {:else}
      <Welcome />
    {/if}
    <UsbSheet />
    <Notices />
  </div>
  {#if playback.count > 1}<Timeline />{/if}
</main>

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
