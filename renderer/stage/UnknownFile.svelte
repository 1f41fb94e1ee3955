<script lang="ts">
  import type { OpenIntent } from '../../core/bridge/bridge';
  import { problemOf, sentence } from '../../core/model/failure';
  import { typedName } from '../../core/formats/names';
  import { counted } from '../../core/common/numbers';
  import { parseSize } from '../../core/model/reading-flags';
  import { sizeText } from '../../core/model/source';
  import { notices } from '../window/notices.svelte';
  import FormatPicker from '../widgets/FormatPicker.svelte';
  import Pixels from '../widgets/Pixels.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source, call } = useWorkspace();

  const { intent }: { intent: OpenIntent & { label: string } } = $props();
  let format = $state('YUYV');
  let size = $state('');
  let like = $state('');

  const open = (more: Partial<OpenIntent>): Promise<void> =>
    source.open({ paths: intent.paths, ...more }, intent.label);

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void notices.attempt(() => open(like.trim() ? { like } : { changes: { format, ...(size && parseSize(size)) } }));
  }
</script>

<section class="column floating scroll">
  <p class="title">What does {intent.label.split('/').at(-1)} hold?</p>
  {#await call('guess', intent.label)}
    <p class="muted" role="status">Looking at its bytes…</p>
  {:then guesses}
    <p class="muted">It has no header. These readings fit its bytes, best first; pick the one that looks right.</p>
    <div class="guesses">
      {#each guesses as { reading, frames, image }, index (index)}
        <button class="column" onclick={() => open({ changes: reading })}>
          <span class="thumbnail"><Pixels {image} /></span>
          <b>{typedName(reading.format)} {sizeText(reading)}</b>
          <span class="muted">{reading.strides ? `stride ${reading.strides[0]}, ` : ''}{counted(frames, 'frame')}</span>
        </button>
      {/each}
    </div>
  {:catch error}
    <p class="muted">{sentence(problemOf(error))}</p>
  {/await}
  <form class="row" onsubmit={submit}>
    <FormatPicker value={format} onchange={(id) => (format = id)} />
    <input aria-label="Size" placeholder="1920x1080" size="10" bind:value={size} />
    <textarea
      class="grow"
      aria-label="v4l2-ctl output"
      rows="1"
      placeholder="or paste the output of v4l2-ctl --all"
      bind:value={like}></textarea>
    <button class="primary">Open</button>
  </form>
</section>

<style>
  section {
    z-index: 1;
    place-self: center;
    gap: 10px;
    width: min(820px, 96%);
    max-height: 96%;
    padding: 18px 20px;
  }
  section > * {
    flex: none;
  }
  .title {
    font-size: 15px;
    font-weight: 600;
  }
  .guesses {
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    gap: 8px;
  }
  .guesses button {
    gap: 0;
    height: auto;
    padding: 6px;
  }
  .thumbnail {
    width: 100%;
    height: 104px;
    margin-bottom: 4px;
  }
  .thumbnail :global(canvas) {
    width: 100%;
    height: 100%;
    object-fit: contain;
  }
  form :global(select) {
    max-width: 190px;
  }
  textarea {
    height: 26px;
    padding: 3px 8px;
    resize: none;
  }
</style>
