<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import { MEASUREMENTS, type ListedMeasurement } from '../../core/measure/measurements';
  import { SAVED_KINDS } from '../../core/measure/saved';
  import { findingOf } from '../../core/model/failure';
  import FindingCard from '../widgets/FindingCard.svelte';
  import { saved } from '../window/actions';
  import { notices } from '../window/notices.svelte';
  import { ui } from '../window/ui.svelte';
  import { useWorkspace } from '../workspace/context';
  import MeasureStatus from './MeasureStatus.svelte';
  import SheetView from './SheetView.svelte';

  const { measuring, playback, source } = useWorkspace();

  const { chosen, outcome, report, problem, isStale } = $derived(measuring);
  const needsPlaying = $derived(
    source.isLive && playback.isPaused && measuring.gathered.frames < (measuring.traits?.frames.fewest ?? 0),
  );
  let element: HTMLElement;

  const choose = (listed: ListedMeasurement): Promise<void> => notices.attempt(() => measuring.choose(listed));

  // Tests and the benchmark look for this.
  $effect(() => {
    if (outcome)
      element.dispatchEvent(new CustomEvent('measured', { bubbles: true, detail: untrack(() => report?.frames) }));
  });
</script>

<section class="column grow" aria-label="Measure" data-testid="measure" bind:this={element}>
  <div class="row tools">
    <div class="choices row grow" role="group" aria-label="Measurement">
      {#each MEASUREMENTS as listed (listed.name)}
        <button class="quiet" value={listed.name} aria-pressed={listed === chosen} onclick={() => choose(listed)}>
          {listed.title}
        </button>
      {/each}
    </div>
    {#if chosen}
      <button class="quiet icon" aria-label="Reset" title="Start again" onclick={() => measuring.reset()}>
        <RotateCcw size={14} />
      </button>
      {#each SAVED_KINDS as kind (kind)}
        <button
          class="quiet"
          aria-label="Save as {kind.toUpperCase()}"
          disabled={!report || isStale}
          onclick={() => notices.attempt(async () => saved(await measuring.save(kind)))}
        >
          <Download size={13} />{kind.toUpperCase()}
        </button>
      {/each}
    {/if}
    <button class="quiet icon" aria-label="Close the Measure view" onclick={() => (ui.showsMeasure = false)}>
      <X size={15} />
    </button>
  </div>
  {#if chosen}
    <p class="needs"><span class="muted">Needs:</span> {chosen.needs}</p>
    <div class="outcome column grow" class:stale={isStale} aria-busy={isStale}>
      {#if report}
        <SheetView {report} method={chosen.method} />
      {:else}
        <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
        <div class="empty column padded scroll" role="region" aria-label="No result" tabindex="0">
          {#if problem && needsPlaying}
            <div class="row">
              <p>This needs more frames than a paused camera has.</p>
              <button class="primary" onclick={() => playback.setPaused(false)}>Play</button>
            </div>
          {:else if problem}<FindingCard found={findingOf(problem)} heading="Not measured" />{/if}
          <p class="muted">{chosen.method}</p>
        </div>
      {/if}
    </div>
    <MeasureStatus />
  {:else}
    <div class="cards scroll grow">
      {#each MEASUREMENTS as listed (listed.name)}
        <button class="card" onclick={() => choose(listed)}>
          <b>{listed.title}</b>
          <span class="muted">{listed.needs}</span>
        </button>
      {/each}
    </div>
  {/if}
</section>

<style>
  .tools {
    gap: 0;
    padding: 0 6px;
    border-bottom: 1px solid var(--line);
  }
  .choices {
    gap: 0;
    overflow: auto hidden;
  }
  .tools button:not(.icon) {
    gap: 4px;
    padding: 0 6px;
  }
  .needs {
    padding: 5px 12px;
    border-bottom: 1px solid var(--line);
    font-size: 11.5px;
  }
  /* Not at once, or every step of a drag would make it blink. */
  .stale {
    opacity: 0.5;
    transition: opacity 0s 0.6s;
  }
  .empty {
    max-width: min(560px, 100%);
    margin: auto;
  }
  .cards {
    display: grid;
    grid-auto-rows: minmax(min-content, 1fr);
    grid-template-columns: repeat(auto-fill, minmax(max(230px, 30%), 1fr));
    gap: 8px;
    padding: 10px 12px;
  }
  .card {
    flex-direction: column;
    align-items: start;
    justify-content: start;
    gap: 2px;
    height: auto;
    padding: 8px 11px;
    border-radius: 8px;
    background: var(--window);
    text-align: left;
    white-space: normal;
  }
  .card span {
    font-size: 11.5px;
  }
</style>
