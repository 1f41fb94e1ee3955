<script lang="ts">
  import Repeat from '@lucide/svelte/icons/repeat';
  import StepBack from '@lucide/svelte/icons/step-back';
  import StepForward from '@lucide/svelte/icons/step-forward';
  import ActionButton from '../widgets/ActionButton.svelte';
  import { useWorkspace } from '../workspace/context';

  const { playback, source } = useWorkspace();

  const MOST_MARKS = 300;
  const WORDS = {
    dropped: 'Dropped frames before frame',
    lost: 'Frames lost to the disk before frame',
    error: 'An error in frame',
  };

  const share = (frame: number): string => `${(100 * frame) / (playback.count - 1)}%`;
  /** One for each stretch of the track, however many there are. */
  const marks = $derived([
    ...new Map(
      source.info?.marks
        ?.toReversed()
        .map((mark) => [`${mark.kind} ${Math.round((MOST_MARKS * mark.frame) / playback.count)}`, mark]),
    ).values(),
  ]);
</script>

<div class="row tools" role="group" aria-label="Timeline">
  <ActionButton action="stepBack" icon={StepBack} />
  <ActionButton action="stepForward" icon={StepForward} />
  <div class="track grow">
    <input
      type="range"
      aria-label="Frame"
      min="0"
      max={playback.count - 1}
      bind:value={() => playback.position, (index) => void playback.seek(index)}
    />
    <div class="marks">
      {#if playback.range}<div
          class="range"
          style:left={share(playback.range.first)}
          style:width={share(playback.range.last - playback.range.first)}
        ></div>{/if}
      {#each marks as { frame, kind } (kind + frame)}
        <button
          class="mark {kind}"
          style:left={share(frame)}
          tabindex="-1"
          title="{WORDS[kind]} {frame}"
          aria-label="{WORDS[kind]} {frame}"
          onclick={() => playback.seek(frame)}
        ></button>
      {/each}
    </div>
  </div>
  <span class="mono place" data-testid="position">{playback.position} / {playback.count - 1}</span>
  <ActionButton action="markIn" label="In" />
  <ActionButton action="markOut" label="Out" />
  {#if playback.range}
    <button aria-label="Clear the range" onclick={() => (playback.range = undefined)}>
      {playback.range.first}–{playback.range.last} ✕
    </button>
  {/if}
  <ActionButton action="loop" icon={Repeat} pressed={playback.loops} />
</div>

<style>
  .tools {
    gap: 2px;
  }
  .track {
    position: relative;
    display: flex;
    margin: 0 8px;
  }
  input {
    flex: 1;
  }
  .marks {
    position: absolute;
    top: -7px;
    right: 8px;
    left: 8px;
  }
  .mark,
  .range {
    position: absolute;
  }
  .mark {
    width: 3px;
    height: 8px;
    margin-left: -1px;
    padding: 0;
    border: 0;
    border-radius: 1px;
    background: var(--warning);
  }
  .mark.error {
    background: var(--error);
  }
  .range {
    top: 24px;
    min-width: 2px;
    height: 3px;
    background: var(--accent);
  }
  .place {
    min-width: 72px;
    margin-right: 6px;
    text-align: right;
  }
</style>
